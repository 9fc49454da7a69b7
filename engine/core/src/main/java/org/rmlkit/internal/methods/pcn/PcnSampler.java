package org.rmlkit.internal.methods.pcn;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.methods.chain.Chains;
import org.rmlkit.internal.methods.chain.Kernel;
import org.rmlkit.internal.methods.chain.StepCounts;
import org.rmlkit.internal.problem.SamplerSettings;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.search.SearchFindings;
import org.rmlkit.internal.target.ModelAccess;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/** Preconditioned Crank-Nicolson, the paper's baseline. It needs no derivatives. */
public final class PcnSampler implements Sampler {
  /** Small steps do not leave a mode, so only chains that start in others can show that. */
  private static final int MOST_CHAINS = 32;

  private static final int FEWEST_CHAINS = 8;
  private static final int WARM_UP_ROUNDS = 20;
  private static final int PATIENCE = 15_000;
  private static final double BEST_ACCEPTANCE = 0.25;
  private static final int FEWEST_JUMPS = 8;

  /** Proposes z′ = √(1 − β²) z + βξ, which keeps the prior, so the likelihoods decide. */
  private record PcnKernel(double beta) implements Kernel<Point> {
    @Override
    public Step<Point> step(Point current, RandomStream random, ModelAccess model) {
      double[] position = Vectors.scaled(Math.sqrt(1 - beta * beta), current.position());
      Vectors.addScaled(position, beta, random.normals(position.length));
      Point proposed = model.evaluate(position);
      boolean accepted = random.accepts(current.misfit() - proposed.misfit());
      return new Step<>(
          accepted ? proposed : current,
          new Proposal(proposed.parameters(), -proposed.misfit(), accepted, false),
          proposed.hasFailed() ? Probe.FAILED : Probe.WORKED);
    }

    @Override
    public Point point(Point state) {
      return state;
    }

    @Override
    public long worstCaseRuns() {
      return 1;
    }
  }

  private final Target target;
  private final SamplerSettings settings;
  private final Point working;
  private @Nullable Chains<Point> chains;
  private double beta;

  /**
   * Makes the sampler.
   *
   * @param working where a chain starts if the model fails at its prior draw
   */
  public PcnSampler(Target target, SamplerSettings settings, Point working) {
    this.target = target;
    this.settings = settings;
    this.working = working;
    beta = settings.methodSetting(PcnMethod.BETA.key()).orElse(0.5);
  }

  @Override
  public void advance(Goal goal) {
    if (chains == null) {
      chains = warmedUp(goal);
    } else {
      chains.advance(new PcnKernel(beta), goal);
    }
  }

  private @Nullable Chains<Point> warmedUp(Goal goal) {
    long most = Math.min(goal.maxRuns(), goal.countsProposals() ? goal.samples() : Long.MAX_VALUE);
    int count = (int) Math.max(FEWEST_CHAINS, Math.min(MOST_CHAINS, most / 100));
    List<Point> starts =
        target.each(
            Phase.TUNING,
            count,
            1,
            (chain, model) -> {
              RandomStream random = RandomStream.of(settings.seed(), "chain start", chain);
              Point start = model.evaluate(random.normals(target.dimension()));
              return start.isUsable() ? start : working;
            });
    if (starts.isEmpty()) {
      return null;
    }
    Chains<Point> started =
        new Chains<>(target, settings.seed(), starts, PATIENCE, Double.MAX_VALUE);
    long runs =
        goal.countsProposals()
            ? goal.scale() / 10
            : Math.min(12L * goal.scale(), goal.maxRuns() / 5);
    int steps = (int) Math.max(1, runs / count / WARM_UP_ROUNDS);
    for (int round = 0; round < WARM_UP_ROUNDS && !target.isExhausted(); round++) {
      double acceptance = started.warmUp(new PcnKernel(beta), steps).acceptance();
      if (settings.methodSetting(PcnMethod.BETA.key()).isEmpty()) {
        double gain = round < WARM_UP_ROUNDS * 3 / 4 ? 3 : 1;
        beta = Math.min(1, beta * Math.exp(gain * (acceptance - BEST_ACCEPTANCE)));
      }
    }
    if (settings.methodSetting(PcnMethod.BETA.key()).isEmpty() && beta < 1) {
      // Fresh prior draws are seldom accepted, but may still move farther, and they cross modes.
      StepCounts jumps = started.warmUp(new PcnKernel(1), steps * WARM_UP_ROUNDS / 4);
      double smallSteps = BEST_ACCEPTANCE * (1 - Math.sqrt(1 - beta * beta));
      beta = jumps.accepted() >= FEWEST_JUMPS && jumps.acceptance() > smallSteps ? 1 : beta;
    }
    return started;
  }

  @Override
  public boolean isFinished(Goal goal) {
    return chains != null && chains.isFinished(goal);
  }

  @Override
  public double ess() {
    return chains == null ? 0 : chains.ess();
  }

  @Override
  public OptionalDouble runsLeft(Goal goal) {
    return chains == null ? OptionalDouble.empty() : chains.runsLeft(goal);
  }

  @Override
  public Sample sample() {
    return new Sample(
        new PcnMethod(),
        Map.of("beta", beta),
        chains == null ? Sample.Body.empty(target.prior().entryCount()) : chains.body(),
        SearchFindings.unlisted(0, 0, chains == null ? working.misfit() : chains.bestMisfit()));
  }
}
