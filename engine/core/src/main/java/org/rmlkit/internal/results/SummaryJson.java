package org.rmlkit.internal.results;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Assessment;
import org.rmlkit.internal.answer.Exhibit;
import org.rmlkit.internal.answer.Explanation;
import org.rmlkit.internal.answer.Explanation.Estimate;
import org.rmlkit.internal.answer.Mode;
import org.rmlkit.internal.answer.RunTally;
import org.rmlkit.internal.results.content.Chance;
import org.rmlkit.internal.results.content.ForecastSummary;
import org.rmlkit.internal.results.content.GroupMisfit;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.internal.results.content.Statistics;
import org.rmlkit.internal.results.content.ValueKind;

/** Writes summary.json. A number that is missing or not finite is {@code null}. */
public final class SummaryJson {
  private static final int FORMAT = 2;

  /** The most coordinates in a list of points, each of which may be a whole field. */
  private static final int MOST_COORDINATES = 50_000;

  private final Results results;
  private final JsonGenerator json;

  private SummaryJson(Results results, JsonGenerator json) {
    this.results = results;
    this.json = json;
  }

  public static void write(Results results, Path file) throws IOException {
    JsonFactory factory =
        JsonFactory.builder().enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER).build();
    try (OutputStream out = Files.newOutputStream(file);
        JsonGenerator json = factory.createGenerator(out)) {
      DefaultIndenter indenter = new DefaultIndenter("  ", "\n");
      Separators separators =
          Separators.createDefaultInstance()
              .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
              .withObjectEmptySeparator("")
              .withArrayEmptySeparator("");
      json.setPrettyPrinter(
          new DefaultPrettyPrinter(separators)
              .withObjectIndenter(indenter)
              .withArrayIndenter(indenter));
      new SummaryJson(results, json).writeSummary();
      json.writeRaw('\n');
    }
  }

  private void writeSummary() throws IOException {
    Answer answer = results.answer();
    Assessment assessment = answer.assessment();
    json.writeStartObject();
    json.writeNumberField("format", FORMAT);
    json.writeStringField("name", results.problem().name());
    json.writeStringField("method", answer.method());
    json.writeStringField(
        "method_reason", answer.methodReason().isEmpty() ? null : answer.methodReason());
    json.writeNumberField("seed", results.problem().seed());
    json.writeBooleanField("finished", results.finished());
    json.writeStringField("verdict", assessment.verdict().key());
    writeTexts("reasons", assessment.reasons());
    writeTexts("warnings", assessment.warnings());
    json.writeStringField("caveat", results.worth().caveat().orElse(null));
    writeNumber("ess", assessment.ess());
    writeNumber("acceptance", answer.acceptance());
    writeNumber("log_evidence", answer.logEvidence());
    writeRuns(answer.runs());
    writeNumber("seconds", answer.seconds());
    json.writeNumberField("draws", results.drawCount());
    json.writeNumberField("chains", answer.draws().chains());
    json.writeBooleanField("resampled", answer.draws().resampled());
    json.writeNumberField("proposals", answer.proposals().rows().size());
    writeDiagnostics(assessment);
    json.writeObjectFieldStart("tuning");
    for (Map.Entry<String, Double> setting : answer.tuning().entrySet()) {
      writeNumber(setting.getKey(), setting.getValue());
    }
    json.writeEndObject();
    writeForecasts();
    writeParameters();
    writeGroups();
    writeExhibits(answer.exhibits());
    writeModes(answer.modes());
    writeFailures(answer.runs());
    json.writeObjectFieldStart("versions");
    for (Map.Entry<String, String> version : results.recipe().versions().entrySet()) {
      json.writeStringField(version.getKey(), version.getValue());
    }
    json.writeEndObject();
    json.writeEndObject();
  }

  private void writeRuns(RunTally runs) throws IOException {
    json.writeNumberField("model_runs", runs.modelRuns());
    json.writeNumberField("gradient_runs", runs.gradientRuns());
    json.writeNumberField("failed_runs", runs.failedRuns());
    json.writeNumberField("incomplete_runs", runs.incompleteRuns());
    json.writeNumberField("reused_runs", runs.reusedRuns());
    writeCounts("runs_by_phase", runs.runsByPhase());
  }

  private void writeDiagnostics(Assessment assessment) throws IOException {
    json.writeObjectFieldStart("diagnostics");
    writeNumber("r_hat", assessment.rHat());
    writeNumber("pareto_k", assessment.paretoK());
    writeNumber("unseen_mass", assessment.unseenMass());
    writeNumber("missable_basin", assessment.missableBasin());
    json.writeEndObject();
  }

  private void writeParameters() throws IOException {
    json.writeObjectFieldStart("parameters");
    List<Statistics> entries = results.entries();
    for (int entry = 0; entry < entries.size(); entry++) {
      json.writeObjectFieldStart(results.entryNames().get(entry));
      writeStatistics(results.problem().hasNames(entry) ? Statistics.NONE : entries.get(entry));
      writeKind(entry);
      writeNumber("ess", results.ess(entry));
      json.writeBooleanField("fixed", results.problem().priors().get(entry).isFixed());
      json.writeBooleanField("tied", results.problem().tied().get(entry));
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  private void writeKind(int entry) throws IOException {
    if (results.problem().priors().get(entry).kind() instanceof ValueKind.Periodic circle) {
      writeNumber("period", circle.period());
    } else if (results.problem().isDiscrete(entry)) {
      json.writeObjectFieldStart("probabilities");
      for (Chance chance : Chance.of(results, entry)) {
        writeNumber(chance.text(), chance.probability());
      }
      json.writeEndObject();
    }
  }

  private void writeStatistics(Statistics statistics) throws IOException {
    writeNumber("mean", statistics.mean());
    writeNumber("sd", statistics.sd());
    json.writeObjectFieldStart("quantiles");
    writeNumber("0.05", statistics.q05());
    writeNumber("0.5", statistics.q50());
    writeNumber("0.95", statistics.q95());
    json.writeEndObject();
  }

  private void writeForecasts() throws IOException {
    json.writeObjectFieldStart("forecasts");
    for (ForecastSummary forecast : results.forecasts()) {
      json.writeObjectFieldStart(forecast.name());
      writeStatistics(forecast.statistics());
      if (forecast.threshold().isPresent()) {
        writeNumber(forecast.threshold().get().side(), forecast.threshold().get().value());
      }
      writeNumber("probability", forecast.probability());
      writeNumber("probability_error", forecast.probabilityError());
      writeNumber("emulation_error", forecast.emulationError());
      writeExplanation(forecast.explanation());
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  private void writeExplanation(Explanation explanation) throws IOException {
    Optional<Estimate> prior = explanation.priorSd();
    Map<String, Estimate> without = explanation.sdWithout();
    writeNumber("prior_sd", prior.map(Estimate::sd).orElse(Double.NaN));
    writeNumber("prior_sd_error", prior.map(Estimate::error).orElse(Double.NaN));
    writeNumbers("drivers", explanation.driverShares(), Double::doubleValue);
    writeNumbers("sd_without", without, Estimate::sd);
    writeNumbers("sd_without_error", without, Estimate::error);
    json.writeObjectFieldStart("obtained_by");
    json.writeStringField("prior_sd", prior.map(sd -> sd.basis().key()).orElse(null));
    json.writeStringField(
        "drivers", explanation.drivers().map(drivers -> drivers.basis().key()).orElse(null));
    json.writeObjectFieldStart("sd_without");
    for (Map.Entry<String, Estimate> group : without.entrySet()) {
      json.writeStringField(group.getKey(), group.getValue().basis().key());
    }
    json.writeEndObject();
    json.writeEndObject();
  }

  private void writeGroups() throws IOException {
    json.writeObjectFieldStart("groups");
    for (GroupMisfit group : GroupMisfit.of(results, results.problem().groups())) {
      json.writeObjectFieldStart(group.name());
      json.writeNumberField("count", group.count());
      writeNumber("chi_square", group.chiSquare());
      writeNumber("mean_residual", group.meanResidual());
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  private void writeExhibits(List<Exhibit> exhibits) throws IOException {
    json.writeObjectFieldStart("exhibits");
    for (Exhibit exhibit : exhibits) {
      json.writeArrayFieldStart(exhibit.key());
      for (int row = 0; row < exhibit.rows().length; row++) {
        json.writeStartObject();
        if (!exhibit.rowLabels().isEmpty()) {
          json.writeStringField("label", exhibit.rowLabels().get(row));
        }
        for (int column = 0; column < exhibit.columns().size(); column++) {
          writeNumber(exhibit.columns().get(column), exhibit.rows()[row][column]);
        }
        json.writeEndObject();
      }
      json.writeEndArray();
    }
    json.writeEndObject();
  }

  private void writeModes(List<Mode> modes) throws IOException {
    json.writeNumberField("mode_count", modes.size());
    json.writeArrayFieldStart("modes");
    for (Mode mode : listed(modes)) {
      json.writeStartObject();
      writeNumber("mass", mode.mass());
      writePoint(mode.parameters());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private void writeFailures(RunTally runs) throws IOException {
    json.writeObjectFieldStart("failures");
    writeCounts("reasons", runs.failureCounts());
    json.writeArrayFieldStart("runs");
    for (RunTally.FailedRun run : listed(runs.failures())) {
      json.writeStartObject();
      json.writeStringField("reason", run.reason());
      writePoint(run.parameters());
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  private <T> List<T> listed(List<T> points) {
    int most = Math.max(1, MOST_COORDINATES / Math.max(1, results.entryNames().size()));
    return points.subList(0, Math.min(most, points.size()));
  }

  private void writePoint(double[] parameters) throws IOException {
    json.writeObjectFieldStart("parameters");
    for (int entry = 0; entry < parameters.length; entry++) {
      writeNumber(results.entryNames().get(entry), parameters[entry]);
    }
    json.writeEndObject();
  }

  private void writeCounts(String key, Map<String, Long> counts) throws IOException {
    json.writeObjectFieldStart(key);
    for (Map.Entry<String, Long> count : counts.entrySet()) {
      json.writeNumberField(count.getKey(), count.getValue());
    }
    json.writeEndObject();
  }

  private <T> void writeNumbers(String key, Map<String, T> items, ToDoubleFunction<T> number)
      throws IOException {
    json.writeObjectFieldStart(key);
    for (Map.Entry<String, T> item : items.entrySet()) {
      writeNumber(item.getKey(), number.applyAsDouble(item.getValue()));
    }
    json.writeEndObject();
  }

  private void writeTexts(String key, List<String> texts) throws IOException {
    json.writeFieldName(key);
    json.writeArray(texts.toArray(String[]::new), 0, texts.size());
  }

  private void writeNumber(String key, OptionalDouble value) throws IOException {
    writeNumber(key, value.orElse(Double.NaN));
  }

  private void writeNumber(String key, double value) throws IOException {
    if (Double.isFinite(value)) {
      json.writeNumberField(key, value);
    } else {
      json.writeNullField(key);
    }
  }
}
