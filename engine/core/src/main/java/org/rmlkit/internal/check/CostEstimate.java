package org.rmlkit.internal.check;

import java.util.Arrays;
import org.rmlkit.internal.methods.Method;
import org.rmlkit.internal.methods.Workload;
import org.rmlkit.internal.methods.registry.Methods;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.results.content.Digits;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.target.Derivatives;

/** About how long the study will take. The range spans an easy posterior and a hard one. */
final class CostEstimate {
  /**
   * Among the shipped problems of one size, the dearest costs about this many times the easiest.
   */
  private static final double HARD_POSTERIOR_FACTOR = 5;

  private record Range(double low, double high) {}

  private CostEstimate() {}

  static Finding of(Subject subject) {
    Goal goal = subject.problem().sampler().goal();
    Range runs = runs(subject, goal);
    double[] seconds = subject.trial().runSeconds();
    Arrays.sort(seconds);
    double typical = seconds[seconds.length / 2];
    int jobs = subject.trial().slots();
    double low = Math.min(runs.low, (double) goal.maxRuns());
    double high = Math.min(runs.high, (double) goal.maxRuns());
    String text =
        "A run takes "
            + Digits.duration(typical)
            + ". Expect "
            + span(rounded(low), rounded(high))
            + " model calls, or "
            + span(Digits.duration(low * typical / jobs), Digits.duration(high * typical / jobs))
            + " of the model's time with --jobs "
            + jobs
            + ". Many modes or long curved ridges take more.";
    return runs.low > (double) goal.maxRuns()
        ? Finding.warning(text + " max_runs will probably stop the study short of its goal.")
        : Finding.ok(text);
  }

  private static Range runs(Subject subject, Goal goal) {
    ProblemDefinition problem = subject.problem();
    Derivatives derivatives =
        Derivatives.of(problem, subject.likelihood(), subject.trial().model().abilities());
    Workload workload = Workload.beforeAnySolve(problem.prior().dimension(), derivatives);
    boolean expensive = subject.trial().model().fingerprint().isPresent();
    Method method =
        Methods.BUNDLED.suitableFor(problem).likeliest(workload, problem.sampler(), expensive);
    double ordinary = method.cost(workload, goal).total(goal);
    return new Range(ordinary, HARD_POSTERIOR_FACTOR * ordinary);
  }

  private static String rounded(double count) {
    double unit = Math.pow(10, Math.max(0, Digits.placeOf(count) - 1));
    return Digits.count(unit * Math.rint(count / unit));
  }

  private static String span(String low, String high) {
    return low.equals(high) ? low : low + " to " + high;
  }
}
