package org.rmlkit.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.plugin.PluginRegistry;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.reading.ProblemReader;
import org.rmlkit.internal.runs.ModelRuns;
import org.rmlkit.internal.runs.StudyFailedException;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;
import org.rmlkit.spi.Ability;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Outcome;

/** What becomes of paid runs when the problem, its rows or its model change. */
class PaidRunsTest implements StudyListener {
  private static final PluginRegistry PLUGINS = PluginRegistry.load(List.of());
  private static final Map<String, Object> NORMAL = Map.of("type", "normal", "mean", 1, "sd", 1);
  private static final String DOUBLES_LATE_VALUES = "doubles late values";

  @TempDir Path folder;
  private final AtomicInteger starts = new AtomicInteger();
  private final List<String> messages = new CopyOnWriteArrayList<>();
  private final List<String> questions = new ArrayList<>();
  private final Map<String, String> files = new HashMap<>(Map.of("deck.dat", "1", "run.sh", "1"));
  private final List<Map<String, Object>> rows =
      new ArrayList<>(List.of(row("early", 1, 2.1), row("late", 2, 2.9)));
  private final Map<String, Object> sampler =
      new HashMap<>(Map.of("method", "pcn", "samples", 40, "seed", 1));
  private Map<String, Object> priorOfA = NORMAL;
  private List<String> formerFingerprints = List.of();
  private Optional<Outcome> fault = Optional.empty();
  private double offset;
  private String nameOfB = "b";
  private boolean isSwapped;
  private Set<Ability> abilities = Set.of();
  private double slopeByA = 1;
  private double lowestWorkingA = Double.NEGATIVE_INFINITY;
  private boolean keepsOutputs = true;
  private boolean keepRuns;
  private boolean agreesToPay = true;

  private static Map<String, Object> row(String name, double time, double value) {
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

  private ProblemDefinition problem(Map<?, ?>... moreParameters) {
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

  private StudyOptions options() {
    starts.set(0);
    messages.clear();
    return new StudyOptions(OptionalInt.of(3), Optional.of(folder), this, keepRuns);
  }

  private Answer study() {
    return Calibration.run(problem(), options());
  }

  private List<Point> earlierRuns(ProblemDefinition problem) {
    ForwardModel model = new Line();
    try (RunReuse reuse = RunReuse.open(problem, model, options());
        ModelRuns runs = problem.runsOf(model, OptionalInt.empty(), reuse.ledger())) {
      return new Target(problem, runs).earlierRuns().stream().toList();
    }
  }

  private List<String> earlierParameters() {
    return earlierRuns(problem()).stream()
        .map(point -> Arrays.toString(point.parameters()))
        .toList();
  }

  private Path ledger() {
    return folder.resolve("runs.jsonl");
  }

  @Test
  void earlierRunsAreScoredByTodaysPriorsAndRows() {
    long paid = study().runs().modelRuns();
    priorOfA = Map.of("type", "normal", "mean", 3, "sd", 2);
    rows.set(0, row("new", 5, 6));
    Collections.reverse(rows);

    List<Point> points = earlierRuns(problem());
    assertThat(points).hasSize((int) paid);
    for (Point point : points) {
      double[] x = point.parameters();
      assertThat(point.position())
          .containsExactly(new double[] {(x[0] - 3) / 2, x[1] - 1}, within(1e-9));
      assertThat(point.predicted()).containsExactly(x[0] + 2 * x[1], x[0] + 5 * x[1]);
      assertThat(point.residual()[1]).isCloseTo((x[0] + 5 * x[1] - 6) / 0.5, within(1e-9));
    }
    assertThat(starts).hasValue(0);
  }

  @Test
  void theyAreTheSameWhateverTheOrderOfTheirLinesAndWhateverCameAfter() throws IOException {
    study();
    sampler.put("seed", 2);
    List<String> expected = earlierParameters();
    List<String> lines = new ArrayList<>(Files.readAllLines(ledger()));
    Collections.shuffle(lines, new Random(1));
    Files.write(ledger(), lines);
    assertThat(earlierParameters()).isNotEmpty().isEqualTo(expected);

    study();
    sampler.put("seed", 3);
    study();
    sampler.put("seed", 2);
    assertThat(earlierParameters()).isEqualTo(expected);
    sampler.put("seed", 4);
    assertThat(earlierParameters())
        .containsAll(expected)
        .hasSizeGreaterThan(2 * expected.size())
        .doesNotHaveDuplicates();
  }

  @Test
  void theOpeningMessageCountsOnlyWhatThePriorsAllow() {
    study();
    sampler.put("seed", 2);
    List<Point> all = earlierRuns(problem());
    long inside = all.stream().filter(point -> point.parameters()[0] > 1.2).count();
    assertThat(inside).isBetween(2L, all.size() - 1L);
    priorOfA = Map.of("type", "uniform", "min", 1.2, "max", 50);

    study();
    assertThat(messages)
        .anyMatch(
            line ->
                line.contains(all.size() + " earlier runs")
                    && line.contains(inside + " are usable"));
  }

  @Test
  void aParameterThatTheModelNeverGetsCostsNoRun() {
    long paid = study().runs().modelRuns();
    rows.replaceAll(
        row ->
            Map.of(
                "t",
                row.get("t"),
                "value",
                row.get("value"),
                "errors",
                Map.of("type", "normal", "sd", "sigma")));
    Map<String, ?> sigma =
        Map.of("name", "sigma", "prior", Map.of("type", "lognormal", "median", 0.3, "sigma", 1));

    assertThat(earlierRuns(problem(sigma)))
        .hasSize((int) paid)
        .allSatisfy(point -> assertThat(point.parameters()[0]).isCloseTo(0.3, within(1e-12)));
  }

  @Test
  void theRunsOfASmoothFieldOutliveAChangeOfAnotherPrior() {
    Map<String, ?> grid = Map.of("cells", List.of(25, 25), "covariance", "gaussian", "range", 8);
    Map<String, ?> field = Map.of("name", "k", "prior", NORMAL, "field", grid);
    sampler.put("max_runs", 10);
    long paid = Calibration.run(problem(field), options()).runs().modelRuns();
    priorOfA = Map.of("type", "normal", "mean", 3, "sd", 2);

    ProblemDefinition changed = problem(field);
    assertThat(earlierRuns(changed))
        .hasSize((int) paid)
        .allSatisfy(
            point ->
                assertThat(changed.prior().toPhysical(point.position()))
                    .containsExactly(point.parameters(), within(1e-5)));
    Map<String, ?> wider = Map.of("type", "normal", "mean", 2, "sd", 3);
    assertThat(earlierRuns(problem(Map.of("name", "k", "prior", wider, "field", grid)))).isEmpty();
  }

  @Test
  void aNewForecastRowOrANewNameCostsNoRun() {
    Answer first = study();
    rows.add(0, Map.of("name", "forecast", "t", 10.0));
    rows.set(1, row("renamed", 1, 2.1));

    Answer second = study();
    assertThat(starts).hasValue(0);
    assertThat(second.draws().rows()).isDeepEqualTo(first.draws().rows());
    // g(10) follows from g(1) and g(2).
    assertThat(second.predictions().values()).isNotEmpty();
    for (double[] g : second.predictions().values()) {
      assertThat(g[0]).isCloseTo(g[1] + 9 * (g[2] - g[1]), within(1e-9));
    }
  }

  @Test
  void aRowThatOldRunsCannotGiveIsNamedAndTakingItOutRestoresThem() {
    long paid = study().runs().modelRuns();
    keepsOutputs = false;
    rows.add(Map.of("name", "forecast", "t", 10.0));
    agreesToPay = false;
    assertThatThrownBy(this::study).isInstanceOf(InvalidInputException.class);
    assertThat(messages)
        .anyMatch(line -> line.contains("(forecast)") && line.contains(paid + " runs"));

    rows.remove(2);
    study();
    assertThat(starts).hasValue(0);
  }

  @Test
  void aChangedModelIsNamedAndNothingIsSpentWithoutConsent() throws IOException {
    long paid = study().runs().modelRuns();
    String stored = Files.readString(ledger());
    Map<String, String> original = Map.copyOf(files);
    files.put("deck.dat", "2");
    files.put("grid.inc", "1");
    files.remove("run.sh");
    agreesToPay = false;

    assertThatThrownBy(this::study).isInstanceOf(InvalidInputException.class);
    assertThat(messages)
        .singleElement()
        .asString()
        .contains(
            "changed: deck.dat; new: grid.inc; gone: run.sh",
            paid + " runs",
            "back restores",
            "--keep-runs");
    assertThat(starts).hasValue(0);
    assertThat(ledger()).hasContent(stored);

    agreesToPay = true;
    assertThat(study().runs().reusedRuns()).isZero();
    files.clear();
    files.putAll(original);
    study();
    assertThat(starts).hasValue(0);
    assertThat(questions).hasSize(2);
  }

  @Test
  void runsAreKeptForGoodIfThreeRepeatedOnesAgree() {
    Answer first = study();
    files.put("run.sh", "with a comment");
    keepRuns = true;
    assertThat(study().draws().rows()).isDeepEqualTo(first.draws().rows());
    assertThat(starts).hasValue(3);
    assertThat(questions).isEmpty();

    keepRuns = false;
    rows.add(Map.of("name", "forecast", "t", 10.0));
    study();
    assertThat(starts).hasValue(0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "pcn", "checked-rml"})
  void aMendedCrashLeavesNoTraceInTheKeptStudy(String method) {
    sampler.put("method", method);
    Answer sound =
        Calibration.run(problem(), new StudyOptions(OptionalInt.of(3), Optional.empty(), this));
    lowestWorkingA = 0.9;
    assertThat(study().runs().failedRuns()).isPositive();
    lowestWorkingA = Double.NEGATIVE_INFINITY;
    files.put("run.sh", "mended");
    keepRuns = true;

    Answer mended = study();
    assertThat(mended.runs().failedRuns()).isZero();
    assertThat(mended.runs().reusedRuns()).isPositive();
    assertThat(mended.draws().rows()).isDeepEqualTo(sound.draws().rows());
    assertThat(study().draws().rows()).isDeepEqualTo(sound.draws().rows());
    assertThat(starts).hasValue(0);
  }

  @Test
  void aHarmlessChangeCostsOnlyTheFailuresOnce() {
    lowestWorkingA = 0.9;
    Answer first = study();
    files.put("run.sh", "with a comment");
    keepRuns = true;

    Answer kept = study();
    assertThat(kept.draws().rows()).isDeepEqualTo(first.draws().rows());
    assertThat(kept.runs().modelRuns() - kept.runs().reusedRuns())
        .isPositive()
        .isEqualTo(first.runs().failedRuns());
    study();
    assertThat(starts).hasValue(0);
  }

  @Test
  void theFailuresOfAReleasedLedgerAreNotKeptEither() throws IOException {
    Files.writeString(
        ledger(),
        """
        {"format":1,"model":"old","study":"s"}
        {"at":"0.0.0","model":"old","call":"values","x":[1.0,1.0],"failed":"crashed","attempts":2}
        {"at":"1.0.0","model":"old","call":"values","x":[2.0,1.0],"values":[3.0,4.0],"attempts":1}
        """);
    keepRuns = true;
    assertThat(study().runs().failedRuns()).isZero();
    assertThat(messages).anyMatch(line -> line.startsWith("Keeping the 1 run"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRowThatTheRepeatsDidNotCompareIsNotTakenFromTheOldModel(boolean oldRunsHadIt) {
    Map<String, Object> forecast = Map.of("name", "forecast", "t", 10.0);
    if (oldRunsHadIt) {
      rows.add(forecast);
    }
    study();
    rows.remove(forecast);
    files.put("run.sh", DOUBLES_LATE_VALUES);
    keepRuns = true;
    study();
    keepRuns = false;
    rows.add(forecast);

    assertThat(Arrays.asList(study().predictions().values()))
        .isNotEmpty()
        .allSatisfy(g -> assertThat(g[2]).isCloseTo(2 * (g[0] + 9 * (g[1] - g[0])), within(1e-9)));
    assertThat(messages).anyMatch(line -> line.contains("'forecast' was"));
    study();
    assertThat(starts).hasValue(0);
  }

  @Test
  void reorderedParametersAreMatchedByName() {
    long paid = study().runs().modelRuns();
    isSwapped = true;
    agreesToPay = false;
    assertThatThrownBy(this::study).isInstanceOf(InvalidInputException.class);
    assertThat(messages).anyMatch(line -> line.contains("changed: the order of the parameters"));

    keepRuns = true;
    assertThat(earlierRuns(problem()))
        .hasSize((int) paid)
        .allSatisfy(
            point -> {
              double[] x = point.parameters();
              assertThat(point.predicted()).containsExactly(x[1] + x[0], x[1] + 2 * x[0]);
            });
    assertThat(starts).hasValue(3);
  }

  @Test
  void aRenamedParameterIsMatchedByItsPlace() {
    study();
    nameOfB = "slope";
    keepRuns = true;
    study();
    assertThat(starts).hasValue(3);
  }

  @Test
  void parametersThatMatchNeitherWayAreNotRepeated() {
    study();
    nameOfB = "slope";
    isSwapped = true;
    keepRuns = true;
    assertThat(earlierRuns(problem())).isEmpty();
    assertThat(starts).hasValue(0);
    assertThat(messages).anyMatch(line -> line.contains("other parameters"));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1.01})
  void runsAreKeptOnlyIfTheirDerivativesAgreeToo(double oldSlope) {
    abilities = Set.of(Ability.JACOBIAN);
    sampler.put("method", "rml");
    slopeByA = oldSlope;
    study();
    slopeByA = 1;
    files.put("run.sh", "edited");
    keepRuns = true;

    earlierRuns(problem());
    assertThat(messages.get(0)).contains(oldSlope == 1 ? "Keeping" : "a derivative was 1.01");
  }

  @Test
  void runsAreNotKeptIfTheResultsDiffer() {
    long paid = study().runs().modelRuns();
    files.put("deck.dat", "2");
    offset = 1e-7;
    keepRuns = true;
    sampler.put("seed", 2);

    assertThat(earlierRuns(problem())).hasSize(3);
    assertThat(messages)
        .anyMatch(
            line -> line.startsWith("Cannot keep the " + paid) && line.contains("'early' was"));
    assertThat(questions).hasSize(1);
  }

  @Test
  void aReleasedLedgerOutlivesLaterChangesOfTheRows() throws IOException {
    try (InputStream sample = PaidRunsTest.class.getResourceAsStream("format-1.jsonl")) {
      Files.copy(sample, ledger());
    }
    // Its first line is lost too.
    Files.writeString(ledger(), Files.readString(ledger()).substring(20));
    formerFingerprints = List.of("first");
    rows.set(0, row("sum", 1, 3));
    rows.set(1, row("curve", 2, 2));
    long paid = study().runs().modelRuns() - 1;

    formerFingerprints = List.of();
    rows.remove(1);
    rows.set(0, row("renamed", 1, 3));
    assertThat(earlierRuns(problem()))
        .hasSizeGreaterThanOrEqualTo((int) paid + 19)
        .allSatisfy(
            point ->
                assertThat(point.predicted())
                    .containsExactly(point.parameters()[0] + point.parameters()[1]));
  }

  /** The sample must never be written again. It has two models, two sets of rows and 11 points. */
  @Test
  void aStoredLedgerOfFormatTwoOpensWhole() throws IOException {
    try (InputStream sample = PaidRunsTest.class.getResourceAsStream("format-2.jsonl")) {
      Files.copy(sample, ledger());
    }
    files.remove("run.sh");
    keepsOutputs = false;
    sampler.put("seed", 3);

    assertThat(earlierRuns(problem())).hasSize(11);
    assertThat(messages).isEmpty();
  }

  @Test
  void theLedgerShowsWhatTheModelGot() throws IOException {
    priorOfA = Map.of("type", "normal", "mean", 0.1, "sd", 1);
    study();
    assertThat(Files.readString(ledger()))
        .contains("\"x\":[0.1,1.0],\"received\":[0.10000000149011612,1.0]");
  }

  @Test
  void aFullDiskIsNamedFirstAndAlone() {
    fault = Optional.of(Outcome.incomplete("the disk is full\n/scratch/out/running\ndetails"));
    assertThatThrownBy(this::study)
        .isInstanceOf(StudyFailedException.class)
        .hasMessageStartingWith("Stopped because the disk is full: /scratch/out/running")
        .hasMessageNotContaining("prior");
  }
}
