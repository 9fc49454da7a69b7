package org.rmlkit.internal.methods.pcn;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.Draws;
import org.rmlkit.internal.methods.EntryFigures;
import org.rmlkit.internal.methods.OutputKeeper;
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

  /** Even a small budget gets enough chains to disagree. */
  private static final int FEWEST_CHAINS = 8;

  /** Each can halve β, so these reach a posterior a hundred thousand times narrower. */
  private static final int WARM_UP_ROUNDS = 20;

  /** Each chain's steps; on a field an effective draw takes over a thousand. */
  private static final int PATIENCE = 15_000;

  /** The usual optimum of a random walk. */
  private static final double BEST_ACCEPTANCE = 0.25;

  /** With fewer accepted, their rate is chance. */
  private static final int FEWEST_JUMPS = 8;

  /** A round or two from both a weak and a moderate likelihood's best. */
  private static final double FIRST_BETA = 0.5;

  /** Shorter chains would not get away from their starts. */
  private static final int RUNS_PER_CHAIN = 100;

  /** A warm-up of a tenth, where the proposals are counted. */
  private static final int PROPOSALS_PER_WARM_UP_RUN = 10;

  /** About one autocorrelation time for each draw wanted, on an easy posterior. */
  private static final long WARM_UP_RUNS_PER_DRAW = 12L;

  /** The warm-up leaves four fifths of a budget. */
  private static final int BUDGET_PER_WARM_UP_RUN = 5;

  /** With it, a round that accepts nothing halves β. */
  private static final int FIRST_GAIN = 3;

  /** The last rounds adapt gently, to average their noise; as many then try fresh prior draws. */
  private static final int SETTLING_ROUNDS = 5;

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
    beta = settings.methodSetting(PcnMethod.BETA.key()).orElse(FIRST_BETA);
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
    int count = (int) Math.max(FEWEST_CHAINS, Math.min(MOST_CHAINS, most / RUNS_PER_CHAIN));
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
            ? goal.scale() / PROPOSALS_PER_WARM_UP_RUN
            : Math.min(
                WARM_UP_RUNS_PER_DRAW * goal.scale(), goal.maxRuns() / BUDGET_PER_WARM_UP_RUN);
    int steps = (int) Math.max(1, runs / count / WARM_UP_ROUNDS);
    for (int round = 0; round < WARM_UP_ROUNDS && !target.isExhausted(); round++) {
      double acceptance = started.warmUp(new PcnKernel(beta), steps).acceptance();
      if (settings.methodSetting(PcnMethod.BETA.key()).isEmpty()) {
        double gain = round < WARM_UP_ROUNDS - SETTLING_ROUNDS ? FIRST_GAIN : 1;
        beta = Math.min(1, beta * Math.exp(gain * (acceptance - BEST_ACCEPTANCE)));
      }
    }
    if (settings.methodSetting(PcnMethod.BETA.key()).isEmpty() && beta < 1) {
      // Fresh prior draws are seldom accepted, but may still move farther, and they cross modes.
      StepCounts jumps = started.warmUp(new PcnKernel(1), steps * SETTLING_ROUNDS);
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
    return new Sample(new PcnMethod(), Map.of("beta", beta), body(), SearchFindings.unlisted(0, 0));
  }

  /** Until the warm-up is over, the chains' last points are the best that there is. */
  private Sample.Body body() {
    Sample.Body kept =
        chains == null ? Sample.Body.empty(target.prior().entryCount()) : chains.body();
    if (kept.draws().rows().length > 0) {
      return kept;
    }
    List<Point> last = chains == null ? List.of(working) : chains.states();
    Draws draws =
        new Draws(last.stream().map(Point::parameters).toArray(double[][]::new), 1, false)
            .approximatedBy("chains on their way from the prior to the posterior");
    OutputKeeper keeper = new OutputKeeper(target);
    last.forEach(keeper::keep);
    return new Sample.Body(
        draws,
        kept.proposals(),
        keeper.at(draws),
        EntryFigures.alike(target.prior(), 1),
        Optional.empty(),
        Optional.empty(),
        kept.failedShare(),
        false);
  }
}
