package org.rmlkit.internal.methods.randomized;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.answer.Proposals;
import org.rmlkit.internal.methods.EntryFigures;
import org.rmlkit.internal.methods.OutputKeeper;
import org.rmlkit.internal.methods.Resampled;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.search.SearchFindings;
import org.rmlkit.internal.search.solve.Perturbation;
import org.rmlkit.internal.search.solve.Solution;
import org.rmlkit.internal.search.solve.TrustRegionSolver;
import org.rmlkit.internal.target.ModelAccess;
import org.rmlkit.internal.target.Target;

/** Independent randomized solves, each kept as its x and what a method needs to weigh it. */
public final class Solves<W> {
  /** Solves are independent, so the first stand for all; keeping a million would add seconds. */
  private static final int MOST_WITH_OUTPUTS = 50_000;

  /** How a method solves and weighs. */
  public interface Recipe<W> {
    W weigh(Perturbation perturbation, Solution solution, ModelAccess model);

    default Solution solve(Perturbation perturbation, ModelAccess model) {
      return TrustRegionSolver.TIGHT.solve(perturbation, model);
    }
  }

  /** Returns the recipe that solves and weighs in these ways. */
  public static <W> Recipe<W> recipe(
      BiFunction<Perturbation, ModelAccess, Solution> solver, Recipe<W> scales) {
    return new Recipe<>() {
      @Override
      public W weigh(Perturbation perturbation, Solution solution, ModelAccess model) {
        return scales.weigh(perturbation, solution, model);
      }

      @Override
      public Solution solve(Perturbation perturbation, ModelAccess model) {
        return solver.apply(perturbation, model);
      }
    };
  }

  private record Solved<W>(double[] parameters, W weight, Solution.Stop stop) {}

  public final List<double[]> parameters = new ArrayList<>();
  public final List<W> weights = new ArrayList<>();
  final OutputKeeper keeper;

  private final Target target;
  private final long seed;
  private final long worstCaseRuns;
  private final Recipe<W> recipe;
  private long stalled;
  private long blocked;

  public Solves(Target target, long seed, long worstCaseRuns, Recipe<W> recipe) {
    this.target = target;
    this.seed = seed;
    this.worstCaseRuns = worstCaseRuns;
    this.recipe = recipe;
    keeper = new OutputKeeper(target);
  }

  /** Returns the most model runs for one tight solve and its second derivatives. */
  public static long worstCaseRuns(Target target) {
    return TrustRegionSolver.TIGHT.worstCaseRuns(target.derivatives())
        + target.derivatives().runsPerSecondDerivatives();
  }

  public static Perturbation perturbation(Target target, RandomStream random) {
    return Perturbation.draw(target.dimension(), target.residualCount(), random);
  }

  /** Makes more solves, and returns how many the budget allowed. */
  public int add(int count) {
    int first = size();
    List<Solved<W>> round =
        target.each(Phase.STEPPING, count, worstCaseRuns, (i, model) -> solve(first + i, model));
    for (Solved<W> solved : round) {
      parameters.add(solved.parameters);
      weights.add(solved.weight);
      stalled += solved.stop == Solution.Stop.STALLED ? 1 : 0;
      blocked += solved.stop == Solution.Stop.BLOCKED ? 1 : 0;
    }
    return round.size();
  }

  private Solved<W> solve(int index, ModelAccess model) {
    Perturbation perturbation = perturbation(target, RandomStream.of(seed, "solve", index));
    Solution solution = recipe.solve(perturbation, model);
    if (keepsOutputs(index)) {
      keeper.keep(solution.point());
    }
    return new Solved<>(
        solution.point().parameters(),
        recipe.weigh(perturbation, solution, model),
        solution.stop());
  }

  boolean keepsOutputs(int index) {
    return index < MOST_WITH_OUTPUTS || target.forecastRows().length > 0;
  }

  public int size() {
    return parameters.size();
  }

  /** Returns the share of the solves whose minimum lay where the model fails. */
  double blockedShare() {
    return blocked / Math.max(1.0, size());
  }

  /** Returns the sample that these log weights, one for each solve, have given. */
  public Sample.Body body(
      Resampled draws,
      double[] logWeights,
      Optional<Sample.WeightHealth> health,
      boolean hasStalled) {
    List<Proposals.Row> proposals =
        IntStream.range(0, size())
            .mapToObj(
                i ->
                    new Proposals.Row(
                        EntryFigures.listed(parameters.get(i)), logWeights[i], true, 0))
            .toList();
    return new Sample.Body(
        draws.draws(),
        new Proposals(proposals, false),
        keeper.at(draws.draws()),
        draws.essByEntry(),
        Optional.empty(),
        health,
        blockedShare(),
        hasStalled);
  }

  public SearchFindings search() {
    return SearchFindings.unlisted(size(), stalled / Math.max(1.0, size()));
  }
}
