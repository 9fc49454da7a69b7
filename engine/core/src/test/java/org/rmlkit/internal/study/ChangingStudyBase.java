package org.rmlkit.internal.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.io.TempDir;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.plugin.PluginRegistry;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.reading.ProblemReader;
import org.rmlkit.internal.runs.ModelRuns;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;
import org.rmlkit.spi.Ability;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.Outcome;

/** Studies of a line whose problem, rows and model a test can change between sittings. */
abstract class ChangingStudyBase implements StudyListener {
  private static final PluginRegistry PLUGINS = PluginRegistry.load(List.of());
  static final Map<String, Object> NORMAL = Map.of("type", "normal", "mean", 1, "sd", 1);
  static final String DOUBLES_LATE_VALUES = "doubles late values";

  @TempDir Path folder;
  final AtomicInteger starts = new AtomicInteger();
  final List<String> messages = new CopyOnWriteArrayList<>();
  final List<String> questions = new ArrayList<>();
  final Map<String, String> files = new HashMap<>(Map.of("deck.dat", "1", "run.sh", "1"));
  final List<Map<String, Object>> rows =
      new ArrayList<>(List.of(row("early", 1, 2.1), row("late", 2, 2.9)));
  final Map<String, Object> sampler =
      new HashMap<>(Map.of("method", "pcn", "samples", 40, "seed", 1));
  Map<String, Object> priorOfA = NORMAL;
  List<String> formerFingerprints = List.of();
  Optional<Outcome> fault = Optional.empty();
  double offset;
  String nameOfB = "b";
  boolean isSwapped;
  Set<Ability> abilities = Set.of();
  double slopeByA = 1;
  double lowestWorkingA = Double.NEGATIVE_INFINITY;
  boolean keepsOutputs = true;
  boolean keepRuns;
  boolean agreesToPay = true;

  static Map<String, Object> row(String name, double time, double value) {
    return Map.of("name", name, "t", time, "value", value, "sd", 0.5);
  }

  /** g(t) = a + b t, at the times of the rows. */
  private final class Line implements ForwardModel {
    @Override
    public Outcome evaluate(double[] x) {
      starts.incrementAndGet();
      if (x[0] < lowestWorkingA) {
        return Outcome.failure("crashed");
      }
      return fault.orElseGet(() -> Outcome.success(values(files.toString(), x)));
    }

    private double[] values(String fingerprint, double[] x) {
      double late = fingerprint.contains(DOUBLES_LATE_VALUES) ? 2 : 1;
      return rowKeys().stream()
          .mapToDouble(Double::parseDouble)
          .map(t -> (offset + x[isSwapped ? 1 : 0] + x[isSwapped ? 0 : 1] * t) * (t > 5 ? late : 1))
          .toArray();
    }

    @Override
    public Set<Ability> abilities() {
      return abilities;
    }

    @Override
    public Outcome jacobian(double[] x) {
      return Outcome.success(slopeByA, 1, slopeByA, 2);
    }

    @Override
    public Optional<String> fingerprint() {
      return Optional.of(files.toString());
    }

    @Override
    public Map<String, String> fingerprintParts() {
      return files;
    }

    @Override
    public List<String> formerFingerprints() {
      return formerFingerprints;
    }

    @Override
    public List<String> rowKeys() {
      return rows.stream().map(row -> String.valueOf(row.get("t"))).toList();
    }

    @Override
    public Optional<double[]> reread(String fingerprint, double[] x) {
      return keepsOutputs ? Optional.of(values(fingerprint, x)) : Optional.empty();
    }

    @Override
    public double[] asReceived(double[] x) {
      double[] rounded = x.clone();
      rounded[0] = (float) x[0];
      return rounded;
    }
  }

  @Override
  public void message(String line) {
    messages.add(line);
  }

  @Override
  public boolean confirm(String question) {
    questions.add(question);
    return agreesToPay;
  }

  ProblemDefinition problem(Map<?, ?>... moreParameters) {
    List<Map<?, ?>> parameters = new ArrayList<>(List.of(moreParameters));
    parameters.addAll(
        List.of(Map.of("name", "a", "prior", priorOfA), Map.of("name", nameOfB, "prior", NORMAL)));
    if (isSwapped) {
      Collections.reverse(parameters);
    }
    return ProblemReader.read(
        Map.of(
            "parameters",
            parameters,
            "observations",
            rows,
            "model",
            new Line(),
            "sampler",
            sampler),
        folder,
        PLUGINS);
  }

  StudyOptions options() {
    starts.set(0);
    messages.clear();
    return new StudyOptions(OptionalInt.of(3), Optional.of(folder), this, keepRuns);
  }

  Answer study() {
    return Calibration.run(problem(), options());
  }

  List<Point> earlierRuns(ProblemDefinition problem) {
    ForwardModel model = new Line();
    try (RunReuse reuse = RunReuse.open(problem, model, options());
        ModelRuns runs = problem.runsOf(model, OptionalInt.empty(), reuse.ledger())) {
      return new Target(problem, runs).earlierRuns().stream().toList();
    }
  }

  List<String> earlierParameters() {
    return earlierRuns(problem()).stream()
        .map(point -> Arrays.toString(point.parameters()))
        .toList();
  }

  Path ledger() {
    return folder.resolve("runs.jsonl");
  }
}
