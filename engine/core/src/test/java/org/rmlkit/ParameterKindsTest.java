package org.rmlkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rmlkit.spi.Outcome;

/**
 * Linked, discrete and periodic parameters from the problem to the results. Each tolerance is five
 * standard errors at the ESS asked for, so all of them together fail about one seed in 100,000.
 */
class ParameterKindsTest {
  private static final int ESS = 1000;
  private static final double ERROR_PER_SD = 5 / Math.sqrt(ESS);

  @TempDir Path folder;

  /** With m ~ N(0, 1), w ~ N(m, 1) and unit noise, m is N(1.5, ½) and w_i has the variance ⅝. */
  @Test
  void aFilesHierarchyTakesALambda() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("problem.yaml"),
            """
            parameters:
              - {name: m, prior: {type: normal, mean: 0, sd: 1}}
              - {name: w, size: 2, prior: {type: normal, mean: m, sd: 1}}
            observations: [{value: 1, sd: 1}, {value: 5, sd: 1}]
            """);
    Problem problem = Problem.read(file, x -> Outcome.success(x), "sampler.ess=" + ESS);
    assertThat(problem.modelInputNames()).containsExactly("w[0]", "w[1]");
    Posterior posterior = problem.run();

    assertThat(posterior.verdict()).isEqualTo(Posterior.Verdict.TRUSTED);
    assertThat(posterior.mean("m")).isCloseTo(1.5, within(ERROR_PER_SD * Math.sqrt(0.5)));
    assertThat(posterior.mean("w[1]")).isCloseTo(3.25, within(ERROR_PER_SD * Math.sqrt(0.625)));
    double[] second = posterior.draws("w[1]");
    assertThat(posterior.draws("w")).hasSize(2 * second.length);
    assertThat(posterior.draws("w")[7]).isEqualTo(second[3]);
    assertThat(posterior.arrayDraws("w")[3]).containsExactly(posterior.draws("w[0]")[3], second[3]);
    assertThatThrownBy(() -> posterior.probabilities("m")).hasMessageContaining("continuous");
  }

  /** With a ~ N(0, 1) and 0.6² of noise, the datum a·n + shift is N(shift, n² + 0.36). */
  @Test
  void discreteParametersHaveTheirExactProbabilities() throws IOException {
    Posterior posterior =
        Problem.builder()
            .parameter("n", "integer", Map.of("min", 0, "max", 3))
            .parameter(
                "soil",
                "categorical",
                Map.of("values", List.of("sand", "=clay"), "weights", List.of(3, 1)))
            .parameter("a", "normal", Map.of("mean", 0, "sd", 1))
            .observation("d", 2.5, 0.6)
            .model(x -> Outcome.success(x[2] * x[0] + 2 * x[1]))
            .sampler("ess", ESS)
            .build()
            .run();
    double[] byCount = new double[4];
    double clay = 0;
    double total = 0;
    for (int n = 0; n < byCount.length; n++) {
      for (int soil = 0; soil < 2; soil++) {
        double variance = n * n + 0.36;
        double mass =
            (3 - 2 * soil)
                * Math.exp(-Math.pow(2.5 - 2 * soil, 2) / 2 / variance)
                / Math.sqrt(variance);
        byCount[n] += mass;
        clay += soil * mass;
        total += mass;
      }
    }
    assertThat(posterior.verdict()).isEqualTo(Posterior.Verdict.TRUSTED);
    assertThat(posterior.probabilities("n")).containsOnlyKeys("0", "1", "2", "3");
    for (int n = 0; n < byCount.length; n++) {
      assertThat(posterior.probabilities("n").get("" + n))
          .isCloseTo(byCount[n] / total, within(ERROR_PER_SD / 2));
    }
    assertThat(posterior.probabilities("soil").get("=clay"))
        .isCloseTo(clay / total, within(ERROR_PER_SD / 2));

    posterior.save(folder);
    assertThat(Files.readAllLines(folder.resolve("draws.csv")).stream().skip(1))
        .allMatch(line -> line.matches("[0-3],(sand|\"?'=clay\"?),.+"));
    assertThat(folder.resolve("summary.json")).content().contains("\"probabilities\"", "\"=clay\"");
    assertThat(folder.resolve("report.html")).content().contains("Probabilities", "=clay");
  }

  /** The datum a·n to 0.01 leaves an island for each n, whose mass is that of N(0, n² + 1e-4). */
  @Test
  void valuesThatEachNeedTheirOwnFitTakeFewRuns() {
    Posterior posterior =
        Problem.builder()
            .parameter("n", "integer", Map.of("min", 1, "max", 12))
            .parameter("a", "normal", Map.of("mean", 0, "sd", 1))
            .observation("d", 3, 0.01)
            .model(x -> Outcome.success(x[0] * x[1]))
            .sampler("ess", ESS)
            .build()
            .run();
    double[] masses =
        IntStream.rangeClosed(1, 12).mapToDouble(n -> Math.exp(-4.5 / n / n) / n).toArray();
    double upToFour = Arrays.stream(masses, 0, 4).sum() / Arrays.stream(masses).sum();
    assertThat(posterior.verdict()).isEqualTo(Posterior.Verdict.TRUSTED);
    assertThat(Arrays.stream(posterior.draws("n")).map(n -> n <= 4 ? 1 : 0).average().orElseThrow())
        .isCloseTo(upToFour, within(ERROR_PER_SD / 2));
    assertThat(posterior.modelRuns())
        .as("a population takes hundreds for each draw")
        .isLessThan(10 * ESS);
  }

  /** Two unit vectors measured to 0.1 give a von Mises distribution of concentration 100. */
  @Test
  void aDirectionOnTheSeamIsOneMode() throws IOException {
    Posterior posterior = direction(1);
    double sd = Math.toDegrees(0.1);
    double mean = posterior.mean("azimuth");
    assertThat(Math.IEEEremainder(mean, 360)).isCloseTo(0, within(ERROR_PER_SD * sd));
    assertThat(posterior.sd("azimuth")).isCloseTo(sd, within(ERROR_PER_SD * sd / Math.sqrt(2)));
    assertThat(posterior.quantile("azimuth", 0.1587))
        .isCloseTo(mean - sd, within(2.5 * ERROR_PER_SD * sd));
    assertThat(posterior.warnings()).isEmpty();
    posterior.save(folder);
    assertThat(folder.resolve("summary.json"))
        .content()
        .contains("\"mode_count\": 1,", "\"period\": 360");
  }

  @Test
  void separateDirectionsStaySeparate() throws IOException {
    direction(3).save(folder);
    assertThat(folder.resolve("summary.json")).content().contains("\"mode_count\": 3,");
  }

  private static Posterior direction(int symmetry) {
    return Problem.builder()
        .parameter(
            Map.of(
                "name",
                "azimuth",
                "periodic",
                true,
                "prior",
                Map.of("type", "uniform", "min", 0, "max", 360)))
        .observations(new double[] {1, 0}, 0.1)
        .model(
            x ->
                Outcome.success(
                    Math.cos(Math.toRadians(symmetry * x[0])),
                    Math.sin(Math.toRadians(symmetry * x[0]))))
        .sampler("ess", ESS)
        .build()
        .run();
  }
}
