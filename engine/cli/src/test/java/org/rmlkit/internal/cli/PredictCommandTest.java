package org.rmlkit.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.rmlkit.internal.cli.Ending.rmlkit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PredictCommandTest {
  private static final String A = "{name: a, prior: {type: normal, mean: 0, sd: 1}}";
  private static final String B = "{name: b, prior: {type: uniform, min: 4, max: 5}}";

  private static final String SOIL =
      "{name: soil, prior: {type: categorical, values: [sand, clay]}}";

  @TempDir static Path study;
  @TempDir Path scratch;

  @BeforeAll
  static void calibrate() throws IOException {
    Path problem =
        Files.writeString(
            study.resolve("study.yaml"),
            """
            parameters: [%s, %s]
            observations: [{name: d, value: 3, sd: 0.1}]
            model: {type: formula, expression: 2*a}
            sampler: {ess: 200}
            """
                .formatted(A, B));
    assertThat(rmlkit("run", problem.toString(), "--out", from(), "--no-report").status()).isZero();
  }

  private static String from() {
    return study.resolve("out").toString();
  }

  private Ending predict(String parameters, String model, String... options) throws IOException {
    Path scenario =
        Files.writeString(
            scratch.resolve("scenario.yaml"),
            """
            parameters: [%s]
            observations: [{name: head}]
            forecasts: [{name: head, above: 100}]
            model: %s
            """
                .formatted(parameters, model));
    List<String> args = new ArrayList<>(List.of("predict", scenario.toString()));
    args.addAll(List.of(options));
    if (!args.contains("--out")) {
      args.addAll(List.of("--out", scratch.resolve("out").toString()));
    }
    return rmlkit(args.toArray(String[]::new));
  }

  private static String formula(String expression) {
    return "{type: formula, expression: '" + expression + "'}";
  }

  private List<double[]> rows(String file) throws IOException {
    return Files.readAllLines(scratch.resolve("out").resolve(file)).stream()
        .skip(1)
        .map(line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
        .toList();
  }

  @Test
  void aRowThatIsPassedOverIsNamedByEveryCommand() throws IOException {
    Files.writeString(scratch.resolve("d.csv"), "#,t,value\n#1,1,1.5\n3,3,3\n");
    String problem =
        Files.writeString(
                scratch.resolve("p.yaml"),
                "parameters: [%s]\nobservations: {file: d.csv, sd: 1}\nmodel: %s\n"
                    .formatted(A, formula("a*t")))
            .toString();
    assertThat(rmlkit("eval", problem).err()).contains("d.csv, line 2");
    assertThat(rmlkit("predict", problem, "--from", from()).out().replaceAll("\\s+", " "))
        .contains("d.csv, line 2");
  }

  @Test
  void aScenarioRunsAtTheStudysDrawsMatchedByName() throws IOException {
    Ending ending = predict(B + ", " + A, formula("10*a + b"), "--from", from(), "--draws", "50");
    assertThat(ending.out()).contains("head is above 100 with a probability of under", "trusted");
    List<double[]> draws = rows("draws.csv");
    List<double[]> forecasts = rows("forecasts.csv");
    List<String> studied = Files.readAllLines(study.resolve("out/draws.csv"));
    assertThat(forecasts).hasSize(50);
    for (int row = 0; row < 50; row++) {
      double[] draw = draws.get(row);
      assertThat(forecasts.get(row)[0]).isCloseTo(10 * draw[1] + draw[0], within(1e-12));
      assertThat(studied).anyMatch(line -> line.equals(draw[1] + "," + draw[0]));
    }
    assertThat(scratch.resolve("out/predictions.csv")).content(UTF_8).contains("\nhead,,19.");
    assertThat(scratch.resolve("out/report.html"))
        .content(UTF_8)
        .contains("Prediction report", "rmlkit predict scenario.yaml --from");
    assertThat(rmlkit("report", scratch.resolve("out").toString()).out()).isEqualTo(ending.out());
  }

  @Test
  void aParameterThatTheScenarioFixesKeepsThatValue() throws IOException {
    String fixed = "{name: b, prior: {type: fixed, value: 7}}";
    Ending ending = predict(A + ", " + fixed, formula("b"), "--from", from());
    assertThat(ending.out()).contains("in place of the study's draws: b.");
    assertThat(rows("forecasts.csv")).isNotEmpty().allMatch(row -> row[0] == 7);
  }

  @Test
  void thePriorsServeAloneOrForWhatTheStudyLacks() throws IOException {
    predict(A, formula("a"), "--prior");
    // Of 1,000 standard normals 159 ± 11.6 are below −1; 4.5 sds fail 7 times in a million.
    assertThat(rows("forecasts.csv").stream().filter(row -> row[0] < -1).count())
        .isBetween(107L, 211L);

    String rain = B.replace("name: b", "name: rain");
    Ending mixed = predict(A + ", " + rain, formula("a + rain"), "--from", from(), "--prior");
    assertThat(mixed.out()).contains("did not sample them: rain.");
    assertThat(rows("draws.csv")).allMatch(row -> row[0] > 1 && row[1] > 4 && row[1] < 5);
  }

  @Test
  void aNewParameterIsDrawnGivenTheStudysDraws() throws IOException {
    String linked =
        """
        {name: twice, tied: {to: a, ratio: 2}},
         {name: well, prior: {type: normal, mean: twice, sd: 0.01}},
         {name: half, tied: {to: well, ratio: 0.5}},
         {name: last, prior: {type: normal, mean: half, sd: 0.01}}"""
            .replace("\n", "");
    predict(A + ", " + linked, formula("last - a"), "--from", from(), "--prior", "--draws", "100");
    // last − a has the sd 0.0112; one of 100 passes 5.5 sds 4 times in a million.
    assertThat(rows("forecasts.csv")).hasSize(100).allMatch(row -> Math.abs(row[0]) < 5.5 * 0.0112);
  }

  @Test
  void aNewParameterThatCannotFollowTheStudyIsRefused() throws IOException {
    String[] options = {"--from", from(), "--prior"};
    String rain = A.replace("name: a", "name: rain");
    String correlated = formula("a") + "\ncorrelation: [{between: [a, rain], value: 0.9}]";
    assertRefused(predict(A + ", " + rain, correlated, options), "rain cannot be drawn given");
    String child = rain + ", " + A.replace("mean: 0", "mean: rain");
    assertRefused(predict(child, formula("a"), options), "rain cannot be drawn given");
    String above =
        "{name: b, prior: {type: uniform, min: 0, max: 1}},"
            + " {name: c, prior: {type: uniform, min: b, max: 4.5}}";
    assertRefused(predict(above, formula("c"), options), "contradict each other");
  }

  @Test
  void aCategoryIsFixedWithItsMeaningOrRefused() throws IOException {
    Path problem =
        Files.writeString(
            scratch.resolve("soils.yaml"),
            """
            parameters: [%s, %s]
            observations: [{value: 1, sd: 1}]
            model: {type: formula, expression: a + soil}
            sampler: {ess: 50}
            """
                .formatted(A, SOIL));
    String soils = scratch.resolve("soils").toString();
    rmlkit("run", problem.toString(), "--out", soils, "--no-report");
    for (String prior :
        List.of(
            "{type: categorical, values: [clay]}",
            "{type: fixed, value: 1}",
            "{type: fixed, value: clay}")) {
      String changed = A + ", {name: soil, prior: " + prior + "}";
      assertRefused(predict(changed, formula("soil"), "--from", soils), "'weights'");
    }
    String clay = "parameters.soil.prior.weights=[0, 1]";
    predict(A + ", " + SOIL, formula("soil"), "--from", soils, "--set", clay);
    assertThat(rows("forecasts.csv")).isNotEmpty().allMatch(row -> row[0] == 1);
  }

  @Test
  void aMismatchIsExplainedBeforeAnythingIsWritten() throws IOException {
    String renamed = A + ", " + B.replace("name: b", "name: beta");
    assertRefused(
        predict(renamed, formula("a"), "--from", from()), "no draws of beta.", "besides: b.");
    String array = A.replace("name: a", "name: a, size: 2");
    assertRefused(predict(array, formula("a[0]"), "--from", from()), "'a' is of size [2] here");
    String named = "{name: a, prior: {type: categorical, values: [sand, clay]}}";
    assertRefused(predict(named, formula("1"), "--from", from()), "among sand");
    assertRefused(predict(A, formula("a")), "--from", "--prior");
    assertRefused(predict(A, formula("a"), "--from", from(), "--prior"), "nothing to draw");
    assertRefused(predict(A, formula("a"), "--prior", "--draws", "0"), "--draws is 0");
    assertRefused(predict(A, formula("a"), "--prior", "--out", from()), "holds a calibration");
  }

  private void assertRefused(Ending ending, String... words) {
    assertThat(ending.status()).isEqualTo(ExitStatus.BAD_INPUT);
    assertThat(ending.err().replaceAll("\\s+", " ")).contains(words);
    assertThat(scratch.resolve("out")).doesNotExist();
  }

  @Test
  void failedRunsAreLeftOutOfBothFilesAndCastDoubt() throws IOException {
    Ending ending = predict(A, formula("log(a)"), "--prior", "--draws", "100", "--strict");
    assertThat(ending.status()).isEqualTo(ExitStatus.NOT_TRUSTED);
    assertThat(ending.out()).contains("Verdict: doubtful", "The model gave no result at");
    assertThat(rows("draws.csv")).hasSameSizeAs(rows("forecasts.csv")).allMatch(x -> x[0] > 0);

    Ending hopeless = predict(A, formula("log(-1 - a^2)"), "--prior", "--draws", "5");
    assertThat(hopeless.status()).isEqualTo(ExitStatus.FAILED);
    assertThat(hopeless.err()).contains("no result at its first 5 draws");
  }

  @Test
  void moreDrawsPayOnlyForTheNewOnes() throws IOException {
    Files.writeString(scratch.resolve("in.tpl"), "ptf ~\n~ a                      ~\n");
    String simulator =
        "{type: external, command: [cp, in.txt, out.txt], inputs: [{template: in.tpl, file:"
            + " in.txt}], outputs: [{file: out.txt, pattern: '(-?[0-9].*)'}]}";
    assertThat(predict(A, simulator, "--prior", "--draws", "6").out()).contains("6 model runs in");
    assertThat(predict(A, simulator, "--prior", "--draws", "10", "--jobs", "1").out())
        .contains("10 model runs (6 reused)");
  }
}
