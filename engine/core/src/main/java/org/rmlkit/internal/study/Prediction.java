package org.rmlkit.internal.study;

import static org.rmlkit.internal.table.Wording.count;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Assessment;
import org.rmlkit.internal.answer.Draws;
import org.rmlkit.internal.answer.Proposals;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.forecast.Explainer;
import org.rmlkit.internal.methods.DrawOutputs;
import org.rmlkit.internal.methods.EntryFigures;
import org.rmlkit.internal.methods.OutputKeeper;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.runs.Account;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.runs.ModelRuns;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.runs.Request;
import org.rmlkit.internal.runs.StudyFailedException;
import org.rmlkit.internal.runs.ledger.Ledger;
import org.rmlkit.internal.target.Target;
import org.rmlkit.spi.ForwardModel;

/** Runs a problem's model at given draws, such as for another scenario. It fits nothing. */
public final class Prediction {
  /** These give a probability to within 1.6 points. */
  private static final int DEFAULT_DRAWS = 1000;

  /** Within 3.5 points, at a cost that a model with a ledger can usually bear. */
  private static final int DEFAULT_DRAWS_IF_EXPENSIVE = 200;

  /** Failures move a probability by up to their share; this much is within its usual error. */
  private static final double TOLERABLE_FAILED_SHARE = 0.01;

  private final ProblemDefinition problem;
  private final DrawSource source;
  private final ModelRuns runs;
  private final Target target;
  private final OutputKeeper keeper;

  /** x for each draw; one that repeats the one before shares its array, and its run. */
  private final double[][] rows;

  private final boolean[] succeeded;

  private Prediction(ProblemDefinition problem, DrawSource source, ModelRuns runs, int count) {
    this.problem = problem;
    this.source = source;
    this.runs = runs;
    target = new Target(problem, runs);
    keeper = new OutputKeeper(target);
    // Linked priors leave a little of their range impossible, which is no part of them.
    rows = Arrays.stream(source.draws(count)).filter(Prior::isPossible).toArray(double[][]::new);
    for (int draw = 1; draw < rows.length; draw++) {
      rows[draw] = Arrays.equals(rows[draw], rows[draw - 1]) ? rows[draw - 1] : rows[draw];
    }
    succeeded = new boolean[rows.length];
  }

  /**
   * Runs the model at some draws.
   *
   * @param wanted how many; if absent, a number that suits the model and {@code max_runs}
   * @throws StudyFailedException if the model works at none of the first ones
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static Answer run(
      ProblemDefinition problem, DrawSource source, OptionalInt wanted, StudyOptions options) {
    StudyListener listener = options.listener();
    try (ForwardModel model = problem.model().open(options.folder(), listener::message);
        RunReuse reuse = RunReuse.open(problem, model, options);
        ModelRuns runs =
            new ModelRuns(
                    model,
                    problem.observations().names(),
                    Goal.UNLIMITED,
                    options.jobs(),
                    reuse.ledger())
                .sharingEqualInputs();
        ProgressTicker ticker = new ProgressTicker(runs, listener)) {
      int usual = runs.isExpensive() ? DEFAULT_DRAWS_IF_EXPENSIVE : DEFAULT_DRAWS;
      int count = wanted.orElse((int) Math.min(usual, problem.sampler().goal().maxRuns()));
      if (count > source.available() && wanted.isPresent()) {
        listener.message("The study has only " + count(source.available(), "draw") + ".");
      }
      Prediction prediction =
          new Prediction(problem, source, runs, Math.min(count, source.available()));
      prediction.runAll(ticker);
      reuse.ledger().ifPresent(Ledger::recordEnd);
      return prediction.answer(ticker);
    }
  }

  private void runAll(ProgressTicker ticker) {
    int[] distinct =
        IntStream.range(0, rows.length)
            .filter(draw -> draw == 0 || rows[draw] != rows[draw - 1])
            .toArray();
    // A broken scenario shows in a first batch that fills the slots once.
    int first = Math.min(distinct.length, Math.max(runs.slots(), runs.startsTried()));
    if (!runEach(Arrays.copyOf(distinct, first)).contains(true)) {
      throw new StudyFailedException(
          "The model gave no result at its first "
              + count(first, "draw")
              + ". Fix it; 'rmlkit eval' tries one run.\nThe first run: "
              + runs.withdrawFailures().result().reason());
    }
    checkRepetition(distinct);
    ticker.update(0, OptionalDouble.of(distinct.length - first), problem.sampler().goal());
    runEach(Arrays.copyOfRange(distinct, first, distinct.length));
    if (runs.hasRunsToRetry()) {
      runs.retryIncomplete((mishap, account) -> runAt((int) mishap.tag()[0], account));
    }
  }

  /** Draws with equal inputs share a run, unless the model is found not to repeat itself. */
  private void checkRepetition(int[] draws) {
    if (runs.isExpensive()
        && Arrays.stream(draws)
                .mapToObj(draw -> Arrays.hashCode(requestAt(draw).parameters()))
                .distinct()
                .count()
            < draws.length) {
      int draw = Arrays.stream(draws).filter(each -> succeeded[each]).findFirst().orElseThrow();
      runs.each(
          Phase.REPEATING,
          1,
          1,
          (i, account) -> account.call(new double[] {draw}, requestAt(draw)) != null);
    }
  }

  private Request requestAt(int draw) {
    return new Request(Request.Call.VALUES, problem.inputs().select(rows[draw]));
  }

  private List<Boolean> runEach(int[] draws) {
    return runs.each(Phase.PREDICTING, draws.length, 1, (i, account) -> runAt(draws[i], account));
  }

  private boolean runAt(int draw, Account account) {
    double @Nullable [] outputs = account.call(new double[] {draw}, requestAt(draw));
    if (outputs == null) {
      return false;
    }
    keeper.keep(target.likelihood().point(new double[0], rows[draw], outputs));
    for (int copy = draw; copy < rows.length && rows[copy] == rows[draw]; copy++) {
      succeeded[copy] = true;
    }
    return true;
  }

  private Answer answer(ProgressTicker ticker) {
    double[][] kept =
        IntStream.range(0, rows.length)
            .filter(draw -> succeeded[draw])
            .mapToObj(draw -> rows[draw])
            .toArray(double[][]::new);
    Draws draws = new Draws(kept, 1, false, source.approximation());
    DrawOutputs outputs = keeper.at(draws);
    return new Answer(
        Answer.PREDICTION,
        source.describe(rows.length),
        Map.of(),
        assess(kept.length),
        OptionalDouble.empty(),
        OptionalDouble.empty(),
        draws,
        new Proposals(List.of(), false),
        outputs.predictions(),
        List.of(),
        runs.tally(tag -> rows[(int) tag[0]]),
        ticker.seconds(),
        List.of(),
        DataFits.of(problem, target.likelihood(), draws, outputs),
        Explainer.driversOf(target, draws, outputs));
  }

  /** A prediction is as good as its draws, unless the model failed at some. */
  private Assessment assess(int successes) {
    Verdict verdict = source.verdict();
    List<String> reasons = new ArrayList<>();
    List<String> warnings = new ArrayList<>(source.notes());
    warnings.addAll(problem.observations().warnings());
    if (verdict != Verdict.TRUSTED) {
      reasons.add(
          "The draws are those of a study that is " + verdict.key() + "; its report says why.");
    }
    int failures = rows.length - successes;
    if (failures > 0) {
      boolean tolerable = failures <= TOLERABLE_FAILED_SHARE * rows.length;
      verdict = tolerable ? verdict : Verdict.DOUBTFUL;
      (tolerable ? warnings : reasons)
          .add(
              "The model gave no result at %d of %s, which are left out. They may be the very cases at risk: see where they lie, and make the model work there."
                  .formatted(failures, count(rows.length, "draw")));
    }
    if (problem.forecasts().isEmpty()) {
      warnings.add(
          "The problem has no forecast. Add a row without a value, or list some under 'forecasts'.");
    }
    double ess = source.ess(successes);
    OptionalDouble none = OptionalDouble.empty();
    return new Assessment(
        verdict,
        reasons,
        warnings,
        ess,
        EntryFigures.alike(problem.prior(), ess),
        none,
        none,
        none,
        none);
  }
}
