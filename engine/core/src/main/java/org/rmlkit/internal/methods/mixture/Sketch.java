package org.rmlkit.internal.methods.mixture;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.answer.Draws;
import org.rmlkit.internal.methods.DrawOutputs;
import org.rmlkit.internal.methods.EntryFigures;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.methods.proposal.Component;
import org.rmlkit.internal.methods.proposal.Mixture;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.search.Explorer;
import org.rmlkit.internal.search.ModeCatalogue;
import org.rmlkit.internal.target.Target;

/** The best answer while the draws say next to nothing: Gaussians at the modes found so far. */
final class Sketch {
  /** Their own error, a twentieth of an sd, is far below that of the Gaussians. */
  private static final int ROWS = 400;

  private Sketch() {}

  /** Tells whether every factor has a mode. */
  static boolean isPossible(Explorer explorer) {
    List<ModeCatalogue> catalogues = explorer.catalogues();
    return !catalogues.isEmpty() && catalogues.stream().noneMatch(each -> each.modes().isEmpty());
  }

  /** Puts such draws, which cost no run and count as one, in the place of those that were run. */
  static Sample.Body of(Explorer explorer, Target target, long seed, Sample.Body run) {
    List<Mixture> mixtures = explorer.catalogues().stream().map(Sketch::laplace).toList();
    double[][] rows = new double[ROWS][];
    for (int row = 0; row < ROWS; row++) {
      RandomStream random = RandomStream.of(seed, "sketch", row);
      double[] position = random.normals(target.dimension());
      for (int f = 0; f < mixtures.size(); f++) {
        explorer.factors().get(f).assign(position, mixtures.get(f).draw(random));
      }
      rows[row] = target.prior().toPhysical(position);
    }
    double[] essByEntry = EntryFigures.alike(target.prior(), 1);
    double[][] possible = Arrays.stream(rows).filter(Prior::isPossible).toArray(double[][]::new);
    Draws draws =
        new Draws(possible, 1, false).approximatedBy("Gaussians at the modes found so far");
    return new Sample.Body(
        draws,
        run.proposals(),
        DrawOutputs.NONE,
        essByEntry,
        Optional.empty(),
        Optional.empty(),
        run.failedShare(),
        run.stalled());
  }

  private static Mixture laplace(ModeCatalogue catalogue) {
    double logTotal = catalogue.logMass();
    List<Component> components =
        catalogue.modes().stream()
            .map(mode -> new Component(mode.shape(), Math.exp(mode.logMass() - logTotal), 0))
            .toList();
    return new Mixture(components.get(0).shape().mean().length, components, 0, 0);
  }
}
