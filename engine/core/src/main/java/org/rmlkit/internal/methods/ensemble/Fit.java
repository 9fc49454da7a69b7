package org.rmlkit.internal.methods.ensemble;

import java.util.Arrays;
import java.util.List;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.Products;
import org.rmlkit.internal.methods.Slopes;
import org.rmlkit.internal.problem.prior.GaussianMap;
import org.rmlkit.internal.search.solve.Perturbation;

/** What the runs so far say of the model, and so where members should be run next. */
final class Fit {
  /**
   * A fresh member takes this share of the regression's unexplained variance as further error. With
   * none it overshoots, and with all it leaves too much to the corrections.
   */
  private static final double CAUTION = 0.3;

  /** Caution grows by this factor, which halves a step, while the step leaves known ground. */
  private static final double CAUTION_STEP = 4;

  /** A guard only: growing ends as soon as it no longer shortens the step. */
  private static final int MOST_CAUTION_STEPS = 12;

  private final Scoring scoring;
  private final List<Run> runs;
  private final GaussianMap map;
  private final Directions directions;
  private final MemberSolver solver;

  Fit(Regression regression, Scoring scoring, List<Run> runs) {
    this.scoring = scoring;
    this.runs = runs;
    map = scoring.map();
    directions = Directions.of(regression, map, 0);
    solver = new MemberSolver(directions.lengthened(), map);
  }

  Directions directions() {
    return directions;
  }

  /**
   * Returns z for fresh members.
   *
   * @param setbacks how many rounds in a row have overshot
   */
  double[][] place(List<Perturbation> members, int setbacks) {
    return new MemberSolver(cautiousDirections(setbacks), map).place(members);
  }

  /** Inflates the errors by the regression's own, as large as that is where the members will go. */
  private Directions cautiousDirections(int setbacks) {
    double factor = Math.pow(CAUTION_STEP, 2.0 * setbacks);
    Directions chosen = Directions.of(directions.regression(), map, CAUTION * factor);
    double growth = errorGrowth(chosen);
    for (int i = 0; i < MOST_CAUTION_STEPS && growth > CAUTION_STEP * factor; i++) {
      factor *= CAUTION_STEP;
      Directions shorter = Directions.of(directions.regression(), map, CAUTION * factor);
      double shorterGrowth = errorGrowth(shorter);
      if (shorterGrowth >= growth) {
        break;
      }
      chosen = shorter;
      growth = shorterGrowth;
    }
    return chosen;
  }

  /** Returns the bend's variance around the members' next centre, over that around the present. */
  private double errorGrowth(Directions along) {
    Perturbation none = Perturbation.none(map.dimension(), scoring.residualCount());
    double[] next = map.apply(MemberSolver.solveLinear(along, map, List.of(none))[0]);
    return RunKernel.bend(1 + along.regression().kernel().squaredDistance(next))
        / RunKernel.bend(1);
  }

  /** Returns the next z of each member of a cohort. */
  double[][] correct(Cohort cohort) {
    // The first correction follows the largest fresh round, and so the last great gain in slopes.
    return solver.correct(
        cohort.perturbations(),
        cohort.positions(),
        scoring.residuals(cohort.runs()),
        cohort.members().stream().mapToDouble(Member::stepShare).toArray(),
        cohort.corrections() == 0);
  }

  /** Returns each member's squared distance from its own minimum, in posterior sds. */
  double[] distances(Cohort cohort) {
    return solver.distances(
        cohort.perturbations(), cohort.positions(), scoring.residuals(cohort.runs()));
  }

  /** Compares the regression with members that it has not been fitted to. */
  FreshTest test(Cohort fresh) {
    Components components = directions.regression().components();
    double[][] expected =
        Arrays.stream(solver.predict(fresh.positions()))
            .map(components::residualAt)
            .toArray(double[][]::new);
    return FreshTest.of(expected, scoring.residuals(fresh.runs()), scoring.dataCount());
  }

  /** Returns the linear part, from which the drivers of forecasts and the data's worth follow. */
  Slopes slopes() {
    Regression regression = directions.regression();
    double[][] changes =
        Products.combinations(
            directions.componentChanges(), regression.components().axes(), scoring.dataCount());
    return new Slopes(
        List.of(directions.leading(directions.count())),
        Matrix.ofColumns(
            scoring.target().residualCount(),
            Arrays.stream(changes)
                .map(change -> Arrays.copyOf(change, scoring.target().residualCount()))
                .toList()),
        row ->
            map.applyTransposed(
                regression.slopeOf(
                    runs.stream().mapToDouble(run -> run.predicted()[row]).toArray())));
  }
}
