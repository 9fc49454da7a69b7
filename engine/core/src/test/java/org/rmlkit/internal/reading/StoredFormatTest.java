package org.rmlkit.internal.reading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.problem.SamplerSettings;
import org.rmlkit.internal.problem.observations.Observations;
import org.rmlkit.internal.problem.prior.Prior;

/** Problem files as users wrote them for each format. Add samples; never change one. */
class StoredFormatTest {
  private static ProblemDefinition read(String sample, String... overrides)
      throws URISyntaxException {
    Path file = Path.of(StoredFormatTest.class.getResource(sample).toURI());
    return ProblemReader.read(file, List.of(overrides), ProblemFiles.PLUGINS);
  }

  @Test
  void format1KeepsItsPriors() throws URISyntaxException {
    Prior prior = read("format-1/problem.yaml").prior();
    assertThat(prior.entryNames())
        .containsExactly("a", "no", "w[0]", "w[1]", "half", "c", "cut", "map[0]", "map[1]");
    double[] gaussians = new double[prior.dimension()];
    assertThat(prior.toPhysical(gaussians))
        .containsExactly(new double[] {1, 10, 0, 0, 0.5, 1e-6, 5, 0, 0}, within(1e-12));
    // The sum over independent directions of the products of two entries' slopes is their
    // covariance.
    double[] covariances = new double[2];
    for (int direction = 0; direction < gaussians.length; direction++) {
      double[] unit = new double[gaussians.length];
      unit[direction] = 1;
      double[] mixed = prior.gaussianMap().apply(unit);
      covariances[0] += mixed[0] * mixed[1];
      covariances[1] += mixed[2] * mixed[3];
    }
    assertThat(covariances).containsExactly(new double[] {0.6, 0.8}, within(1e-12));
    assertThat(prior.transforms().get(0).toPhysical(1)).isEqualTo(3);
    assertThat(prior.transforms().get(6).lowerBound()).isEqualTo(4);
  }

  @Test
  void format1KeepsItsObservations() throws URISyntaxException {
    Observations observations = read("format-1/problem.yaml").observations();
    assertThat(observations.names())
        .containsExactly("one", "obs2", "forecast", "A1", "A2", "B1", "obs7", "obs8");
    assertThat(observations.values())
        .containsExactly(2, 3, Double.NaN, 1.25, 2.5, Double.NaN, 1, 2);
    assertThat(observations.covariates().numbers("t")).containsExactly(1, 2, 3, 1, 3, 3, 4, 5);
    assertThat(IntStream.range(0, 6).mapToDouble(observations.noise()::standardDeviation).toArray())
        .containsExactly(new double[] {0.5, 0.2, 0.5, 0.5, 2, 3}, within(1e-12));
    double determinant = 0.25 * 0.04 * (0.0625 * (1 - Math.exp(-2))) * 35;
    assertThat(observations.noise().logDeterminant())
        .isCloseTo(Math.log(determinant) / 2, within(1e-12));
  }

  @Test
  void format1KeepsItsSampler() throws URISyntaxException {
    SamplerSettings sampler = read("format-1/problem.yaml").sampler();
    assertThat(sampler.method()).isEqualTo("augmented-rml");
    assertThat(List.of(sampler.samples(), sampler.maxRuns()))
        .containsExactly(OptionalLong.of(50), OptionalLong.of(9000));
    assertThat(sampler.finiteDifferences()).isTrue();
    assertThat(sampler.seed()).isEqualTo(7);
    assertThat(
            List.of(
                sampler.methodSetting("rho"),
                sampler.methodSetting("gamma"),
                sampler.methodSetting("beta")))
        .containsExactly(OptionalDouble.of(0.5), OptionalDouble.of(0.25), OptionalDouble.of(1));
  }

  @Test
  void format1ReadsAsJson() throws URISyntaxException {
    ProblemDefinition problem = read("format-1/problem.json");
    assertThat(problem.prior().toPhysical(new double[1])).containsExactly(2);
    assertThat(problem.observations().noise().standardDeviation(1)).isEqualTo(2);
    assertThat(problem.sampler().ess()).isEqualTo(300);
  }

  @Test
  void aNewerFormatIsRefusedBeforeItsNewKeys() {
    assertThatThrownBy(() -> read("format-1/problem.yaml", "format=2", "novelty=1"))
        .hasMessageContaining("Install a newer rmlkit");
  }
}
