package org.rmlkit.examples.paper;

import java.util.List;
import java.util.Objects;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.target.Linearization;
import org.rmlkit.internal.target.ModelAccess;

/**
 * The pseudo-marginal shortcut, for one parameter and one datum. Algorithm 1 needs q(z) = ∫ φ(z₀)
 * φ(e) det H de, and this puts one sampled e in place of the integral. An unbiased estimate may
 * stand for the target of a Metropolis test, but not for the proposal density, which is a divisor.
 */
record Shortcut(double[] draws, double acceptance) {
  private record Proposal(double value, double logWeight) {}

  /** Which e stands for the integral. */
  enum Noise {
    /** The one that made the proposal. */
    OWN,
    FRESH
  }

  static Shortcut run(Example example, Noise noise) {
    List<Proposal> proposals =
        example.each(Example.PROPOSALS, (index, model) -> propose(index, noise, model));
    RandomStream random = RandomStream.of(1, "test", 0);
    double[] draws = new double[proposals.size()];
    Proposal held = proposals.get(0);
    int accepted = 0;
    for (int i = 0; i < draws.length; i++) {
      if (random.accepts(proposals.get(i).logWeight - held.logWeight)) {
        held = proposals.get(i);
        accepted++;
      }
      draws[i] = held.value;
    }
    return new Shortcut(draws, (double) accepted / draws.length);
  }

  private static Proposal propose(int index, Noise noise, ModelAccess model) {
    Solve solve = Solve.of(index, 1, model);
    Linearization at = Objects.requireNonNull(solve.solution().linear());
    double sampled =
        noise == Noise.OWN
            ? solve.perturbation().noise()[0]
            : RandomStream.of(1, "one e", index).normal();
    double slack = at.point().residual()[0] - sampled;
    double[] curvature =
        Objects.requireNonNull(model.secondDerivatives(at)).weightedBy(new double[] {slack}, model);
    double slope = at.jacobian().get(0, 0);
    double anchor = at.point().position()[0] + slope * slack;
    double determinant = 1 + slope * slope + Objects.requireNonNull(curvature)[0];
    double logEstimate = Math.log(Math.abs(determinant)) - anchor * anchor / 2;
    return new Proposal(at.point().parameters()[0], -at.point().objective() - logEstimate);
  }
}
