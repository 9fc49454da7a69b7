package org.rmlkit.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.runs.StudyFailedException;
import org.rmlkit.internal.target.Point;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Outcome;

/** What becomes of paid runs when the problem, its rows or its model change. */
class PaidRunsTest extends ChangingStudyBase {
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
