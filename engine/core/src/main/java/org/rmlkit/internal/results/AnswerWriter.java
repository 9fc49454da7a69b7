package org.rmlkit.internal.results;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Assessment;
import org.rmlkit.internal.answer.DataFit;
import org.rmlkit.internal.answer.Exhibit;
import org.rmlkit.internal.answer.Explanation;
import org.rmlkit.internal.answer.RunTally;
import org.rmlkit.internal.problem.Forecast;
import org.rmlkit.internal.problem.observations.Censoring;
import org.rmlkit.internal.results.content.PriorCurve;
import org.rmlkit.internal.results.content.ProblemOutline;
import org.rmlkit.internal.results.content.Recipe;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.internal.results.content.ValueKind;

/**
 * Stores results whole, so that every file can be written again without the problem or its plugins.
 *
 * <p>The file is {@link #SIGNATURE}, the format's number, the fields in the order written here, and
 * the CRC-32C of all that. Any change needs a new {@link #FORMAT}, and {@link AnswerReader} goes on
 * reading the old.
 */
public final class AnswerWriter extends FieldWriter {
  public static final String SIGNATURE = "rmlkit answer\n";
  static final int FORMAT = 2;

  private AnswerWriter(OutputStream out) {
    super(out, SIGNATURE);
  }

  public static void write(Results results, Path file) throws IOException {
    try (OutputStream out = Files.newOutputStream(file)) {
      new AnswerWriter(out).putResults(results);
    }
  }

  private void putResults(Results results) throws IOException {
    putInt(FORMAT);
    putProblem(results.problem());
    Recipe recipe = results.recipe();
    putText(recipe.command());
    putText(recipe.problemText());
    putMap(recipe.versions(), this::putText);
    putMap(recipe.dataFiles(), this::putText);
    putAnswer(results.answer());
    putFlag(results.finished());
    finish();
  }

  private void putKind(ValueKind kind) throws IOException {
    putFlag(kind instanceof ValueKind.Discrete);
    if (kind instanceof ValueKind.Discrete discrete) {
      putList(discrete.labels(), this::putText);
    } else {
      putNumbers(
          kind instanceof ValueKind.Periodic circle
              ? new double[] {circle.start(), circle.period()}
              : new double[0]);
    }
  }

  private void putProblem(ProblemOutline problem) throws IOException {
    putText(problem.name());
    putLong(problem.seed());
    putMap(problem.settings(), this::putText);
    putList(
        problem.parameters(),
        parameter -> {
          putText(parameter.name());
          putInt(parameter.offset());
          putList(parameter.shape(), this::putInt);
        });
    putMap(problem.extents(), this::putNumbers);
    Map<PriorCurve, Integer> distinct = new LinkedHashMap<>();
    problem.priors().forEach(curve -> distinct.putIfAbsent(curve, distinct.size()));
    putList(
        distinct.keySet(),
        curve -> {
          putFlag(curve.logScale());
          putNumbers(curve.values());
          putNumbers(curve.slopes());
          putKind(curve.kind());
        });
    putList(problem.priors(), curve -> putInt(distinct.getOrDefault(curve, 0)));
    putText(problem.quantity());
    putList(problem.observationNames(), this::putText);
    putNumbers(problem.observed());
    putList(
        problem.censorings(),
        censoring -> putText(censoring == Censoring.NONE ? "" : censoring.name()));
    putList(
        problem.covariates(),
        covariate -> {
          putText(covariate.name());
          putText(covariate.kind().name());
          putNumbers(covariate.values());
          putList(covariate.labels(), this::putText);
        });
    putList(problem.groups().names(), this::putText);
    putInts(problem.groups().ofRow());
    putList(problem.forecasts(), this::putForecast);
    putInts(problem.tied().stream().toArray());
  }

  private void putAnswer(Answer answer) throws IOException {
    putText(answer.method());
    putText(answer.methodReason());
    putMap(answer.tuning(), this::putNumber);
    putAssessment(answer.assessment());
    putOptional(answer.acceptance());
    putOptional(answer.logEvidence());
    putRows(answer.draws().rows());
    putInt(answer.draws().chains());
    putFlag(answer.draws().resampled());
    putText(answer.draws().approximation());
    putList(
        answer.proposals().rows(),
        row -> {
          putNumbers(row.parameters());
          putNumber(row.logWeight());
          putFlag(row.accepted());
          putInt(row.chain());
        });
    putFlag(answer.proposals().hasAcceptance());
    putRows(answer.predictions().values());
    putNumbers(answer.predictions().weights());
    putRows(answer.predictions().forecasts());
    putNumbers(answer.predictions().emulationErrors());
    putList(
        answer.modes(),
        mode -> {
          putNumber(mode.mass());
          putNumbers(mode.parameters());
        });
    putRuns(answer.runs());
    putNumber(answer.seconds());
    putList(answer.exhibits(), this::putExhibit);
    putFit(answer.fit());
    putList(answer.explanations(), this::putExplanation);
  }

  private void putForecast(Forecast forecast) throws IOException {
    putInt(forecast.row());
    putIfPresent(
        forecast.threshold(),
        threshold -> {
          putFlag(threshold.below());
          putNumber(threshold.value());
        });
  }

  private void putExhibit(Exhibit exhibit) throws IOException {
    putText(exhibit.key());
    putText(exhibit.title());
    putText(exhibit.caption());
    putText(exhibit.form().name());
    putList(exhibit.columns(), this::putText);
    putList(exhibit.rowLabels(), this::putText);
    putRows(exhibit.rows());
  }

  private void putFit(DataFit fit) throws IOException {
    putNumbers(fit.residuals());
    putNumbers(fit.squaredResiduals());
    putNumbers(fit.errorSds());
    putInts(fit.steps());
    putRows(fit.replicates());
    putRows(fit.logDensities());
  }

  private void putExplanation(Explanation explanation) throws IOException {
    putIfPresent(
        explanation.before(),
        before -> {
          putNumber(before.mean());
          putIfPresent(before.spread(), this::putEstimate);
          putNumbers(before.values());
        });
    putIfPresent(
        explanation.drivers(),
        drivers -> {
          putMap(drivers.shares(), this::putNumber);
          putText(drivers.basis().name());
        });
    putMap(explanation.sdWithout(), this::putEstimate);
  }

  private void putEstimate(Explanation.Estimate estimate) throws IOException {
    putNumber(estimate.sd());
    putNumber(estimate.error());
    putText(estimate.basis().name());
  }

  private void putAssessment(Assessment assessment) throws IOException {
    putText(assessment.verdict().name());
    putList(assessment.reasons(), this::putText);
    putList(assessment.warnings(), this::putText);
    putNumber(assessment.ess());
    putNumbers(assessment.essByEntry());
    putOptional(assessment.rHat());
    putOptional(assessment.paretoK());
    putOptional(assessment.unseenMass());
    putOptional(assessment.missableBasin());
  }

  private void putRuns(RunTally runs) throws IOException {
    putLong(runs.modelRuns());
    putLong(runs.gradientRuns());
    putLong(runs.failedRuns());
    putLong(runs.incompleteRuns());
    putLong(runs.reusedRuns());
    putMap(runs.runsByPhase(), this::putLong);
    putMap(runs.failureCounts(), this::putLong);
    putList(
        runs.failures(),
        failure -> {
          putNumbers(failure.parameters());
          putText(failure.reason());
        });
  }
}
