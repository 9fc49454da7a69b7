package org.rmlkit.internal.methods.randomized;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.answer.Draws;
import org.rmlkit.internal.answer.Proposals;
import org.rmlkit.internal.methods.Convergence;
import org.rmlkit.internal.methods.Cost;
import org.rmlkit.internal.methods.EntryFigures;
import org.rmlkit.internal.methods.Method;
import org.rmlkit.internal.methods.RoundPlanner;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.methods.Workload;
import org.rmlkit.internal.problem.SamplerSettings;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.target.Target;

/**
 * The paper's two Metropolized samplers. The proposals are independent, so they are all solved at
 * once; the cheap Metropolis tests follow in order.
 */
public final class IndependenceSampler<W> implements Sampler {
  /** The fewest on which R-hat is reliable. */
  private static final int CHAINS = 4;

  /** The settings are tuned on it, which takes a few hundred solves. */
  private static final int FIRST_ROUND = 400;

  /** Proposals; at one move in a hundred they still give an answer. */
  private static final int PATIENCE = 20_000;

  /** What a batch holds while it runs is collected cheaply only if the batch is short. */
  private static final int LARGEST_BATCH = 1 << 13;

  /** An independence chain that accepts two in three, as on the paper's examples. */
  private static final double PROPOSALS_PER_DRAW = 2;

  /** How proposals are weighed, and the settings that stand behind it. */
  public record Weighing<W>(ToDoubleFunction<W> logWeight, Map<String, Double> tuning) {}

  private final Target target;
  private final Method method;
  private final long seed;
  private final Solves<W> solves;
  private final Function<List<W>, Weighing<W>> tuner;
  private final RoundPlanner planner = new RoundPlanner(FIRST_ROUND, PATIENCE);
  private final List<Proposals.Row> proposals = new ArrayList<>();

  /** For each proposal, the one that its chain holds after the test; −1 before the first. */
  private int[] held = {};

  private @Nullable Weighing<W> weighing;
  private @Nullable Convergence convergence;

  /**
   * Makes the sampler.
   *
   * @param tuner chooses the weighing from the first solves
   */
  public IndependenceSampler(
      Method method,
      Target target,
      SamplerSettings settings,
      Solves<W> solves,
      Function<List<W>, Weighing<W>> tuner) {
    this.target = target;
    this.solves = solves;
    this.tuner = tuner;
    this.method = method;
    seed = settings.seed();
  }

  /** Forecasts the cost of such a chain. */
  public static Cost cost(Workload workload) {
    return new Cost(0, 0, workload.callsPerSolve(), PROPOSALS_PER_DRAW * workload.callsPerSolve());
  }

  @Override
  public void advance(Goal goal) {
    measureFor(goal);
    int count = planner.nextRound(goal);
    held = Arrays.copyOf(held, solves.size() + count);
    for (int left = count; left > 0 && !target.isExhausted(); left -= LARGEST_BATCH) {
      long runsBefore = target.modelRuns();
      int made = solves.add(Math.min(left, LARGEST_BATCH));
      planner.add(made, target.modelRuns() - runsBefore);
      if (weighing == null) {
        weighing = tuner.apply(solves.weights);
      }
      for (W weight : solves.weights) {
        test(proposals.size(), weighing.logWeight.applyAsDouble(weight));
      }
      solves.weights.clear();
    }
    held = Arrays.copyOf(held, solves.size());
    convergence = null;
    measureFor(goal);
  }

  /** A count of proposals needs no measure, but the goal may change when a study resumes. */
  private void measureFor(Goal goal) {
    if (!goal.countsProposals()) {
      planner.measured(convergence().ess());
    }
  }

  private void test(int index, double logWeight) {
    int current = index < CHAINS ? -1 : held[index - CHAINS];
    double currentLogWeight =
        current < 0 ? Double.NEGATIVE_INFINITY : proposals.get(current).logWeight();
    boolean accepted = RandomStream.of(seed, "test", index).accepts(logWeight - currentLogWeight);
    held[index] = accepted ? index : current;
    proposals.add(
        new Proposals.Row(
            EntryFigures.listed(solves.parameters.get(index)),
            logWeight,
            accepted,
            index % CHAINS));
  }

  /** Returns the proposals that the draws consist of, chain by chain, once every chain has one. */
  private int[] drawn() {
    int length = held.length / CHAINS;
    int first = 0;
    for (int index = 0; index < length * CHAINS; index++) {
      first = held[index] < 0 ? index / CHAINS + 1 : first;
    }
    int from = first;
    return IntStream.range(0, CHAINS)
        .flatMap(chain -> IntStream.range(from, length).map(step -> held[step * CHAINS + chain]))
        .toArray();
  }

  private Convergence convergence() {
    if (convergence == null) {
      double[][] rows =
          Arrays.stream(drawn()).mapToObj(solves.parameters::get).toArray(double[][]::new);
      convergence = Convergence.of(target.prior(), new Draws(rows, CHAINS, false));
    }
    return convergence;
  }

  @Override
  public boolean isFinished(Goal goal) {
    measureFor(goal);
    return planner.isFinished(goal, goal.countsProposals() || convergence().chainsAgree());
  }

  @Override
  public double ess() {
    return planner.ess();
  }

  @Override
  public OptionalDouble runsLeft(Goal goal) {
    return planner.runsLeft(goal);
  }

  @Override
  public Sample sample() {
    double acceptance =
        proposals.stream().filter(Proposals.Row::accepted).count() / Math.max(1.0, held.length);
    int[] drawn = drawn();
    Sample.Body body =
        new Sample.Body(
            convergence().draws(),
            new Proposals(List.copyOf(proposals), true),
            solves.keeper.at(convergence().draws(), row -> solves.keepsOutputs(drawn[row])),
            convergence().essByEntry(),
            Optional.of(new Sample.ChainHealth(acceptance, convergence().rHat())),
            Optional.empty(),
            solves.blockedShare(),
            planner.ess() > 0 && planner.hasStalled());
    return new Sample(method, weighing == null ? Map.of() : weighing.tuning, body, solves.search());
  }
}
