package org.rmlkit.internal.reading.priors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.reading.ProblemFiles;
import org.rmlkit.spi.InvalidInputException;

/** Discrete, periodic and ensemble priors, starts, and the way back from x to z. */
class ParameterKeysTest {
  private static final double UNKNOWN = Double.NaN;

  @TempDir Path folder;

  @BeforeEach
  void writeEnsembles() {
    ProblemFiles files = new ProblemFiles(folder);
    files.write(
        "e.csv", "real_name,A,w[0],w[1],k,same\nr0,1,5,2,10,7\nr1,2,3,2.5,100,7\nbase,6,4,1,1,7\n");
    files.write("gap.csv", "a,b\n1,0\n,2\n");
    files.write("one.csv", "a,b\n1,2\n");
  }

  private Prior prior(String parameters, String... overrides) {
    return LinkedPriorTest.prior(folder, parameters, overrides);
  }

  @Test
  void theInverseUndoesCorrelationsTiesAndFields() {
    Prior prior =
        prior(
            "a gamma, shape: 2, scale: 1; b uniform, min: 0, max: 1; c tied: {to: a, ratio: -2};"
                + " d fixed, value: 3; f lognormal, median: 1, sigma: 1"
                + " & field: {cells: [12, 9], extent: 1, covariance: gaussian, range: 0.3}",
            "correlation={between: [a, b], value: 0.8}");
    double[] z = RandomStream.of(1, "inverse", 0).normals(prior.dimension());
    double[] x = prior.toPhysical(z);
    double[] back = prior.toGaussian(x).orElseThrow();
    assertThat(prior.toPhysical(back)).containsExactly(x, within(1e-4));
    assertThat(Vectors.norm(back)).isLessThanOrEqualTo(Vectors.norm(z) + 1e-6);
    for (int entry = 1; entry <= 3; entry++) {
      double[] other = x.clone();
      other[entry] += 1;
      assertThat(prior.toGaussian(other)).as("entry %s", entry).isEmpty();
    }
  }

  @Test
  void anUnknownEntryTakesItsLikeliestValue() {
    Prior prior =
        prior(
            "a normal, mean: 0, sd: 1; b normal, mean: 0, sd: 1; c normal, mean: 5, sd: 1",
            "correlation={between: [a, b], value: 0.8}");
    double[] z = prior.toGaussian(new double[] {UNKNOWN, 2, UNKNOWN}).orElseThrow();
    assertThat(prior.toPhysical(z)).containsExactly(new double[] {1.6, 2, 5}, within(1e-9));
  }

  @Test
  void aStartIsAPositionThatGivesIt() {
    Prior prior =
        prior(
            "m normal, mean: 1, sd: 1; w normal, mean: m, sd: 1 & size: 2, start: [3, 4];"
                + " soil categorical, values: [sand, clay, silt] & start: silt;"
                + " turn uniform, min: 0, max: 360 & periodic: true, start: -30;"
                + " edge uniform, min: 0, max: 1 & start: 1; n fixed, value: 2 & start: 9");
    assertThat(prior.toPhysical(prior.start().orElseThrow()))
        .containsExactly(new double[] {1, 3, 4, 2, 330, 1, 2}, within(2e-3));
    assertThat(prior("m normal, mean: 1, sd: 1").start()).isEmpty();
  }

  @Test
  void theModelLearnsOfWholeNumbersAndNames() {
    Prior prior =
        prior(
            "n integer, min: 1, max: 9; half tied: {to: n, ratio: 0.5}; m integer, min: n, max: 9;"
                + " soil categorical, values: [sand, clay]; c categorical, values: [0.5, 1]");
    assertThat(prior.parameters().stream().map(each -> each.isWholeNumber()))
        .containsExactly(true, false, true, true, false);
    assertThat(prior.parameters().get(3).labels()).containsExactly("sand", "clay");
    assertThat(prior.isDiscrete(2)).isTrue();
    assertThat(prior.toGaussian(new double[] {2.5, UNKNOWN, 5, 0, 1})).isEmpty();
  }

  @Test
  void aCutKeepsTheValuesOnItsBounds() {
    Prior prior =
        prior("c categorical, values: [1, 2, 3, 4], weights: [9, 1, 3, 9], min: 2, max: 3");
    double quartile = -0.6744897501960817;
    assertThat(prior.toPhysical(new double[] {quartile - 1e-6})).containsExactly(2);
    assertThat(prior.toPhysical(new double[] {quartile + 1e-6})).containsExactly(3);
  }

  @Test
  void neighboursCrossEachStepAndSeam() {
    Prior prior =
        prior(
            "n integer, min: 1, max: 3; turn uniform, min: 0, max: 360 & periodic: true; a half-normal, sd: 1");
    double[] z = prior.toGaussian(new double[] {2, 4, 0.5}).orElseThrow();
    List<double[]> found = prior.neighbours(z).stream().map(prior::toPhysical).toList();
    double[][] expected = {{1, 4, 0.5}, {3, 4, 0.5}, {2, 356, 0.5}};
    assertThat(found).hasSameSizeAs(expected);
    for (int i = 0; i < expected.length; i++) {
      assertThat(found.get(i)).containsExactly(expected[i], within(1e-9));
    }
  }

  @Test
  void anEnsembleGivesItsMeanAndCovariance() {
    Prior prior =
        prior(
            "a ensemble: {file: e.csv}; w ensemble: {file: e.csv} & size: 2;"
                + " k ensemble: {file: ./e.csv, log: true}; same ensemble: {file: e.csv, log: true}");
    double log = Math.log(10);
    double[][] members = {{1, 5, 2, log}, {2, 3, 2.5, 2 * log}, {6, 4, 1, 0}};
    assertThat(prior.dimension()).isEqualTo(2);
    double[] centre = prior.toPhysical(new double[2]);
    assertThat(centre).containsExactly(new double[] {3, 4, 5.5 / 3, 10, 7}, within(1e-12));
    double[][] covariance = new Covariance(members).getCovarianceMatrix().getData();
    for (int axis = 0; axis < 2; axis++) {
      double[] x = prior.toPhysical(Vectors.unit(2, axis));
      double[] move = {x[0] - 3, x[1] - 4, x[2] - centre[2], Math.log(x[3] / 10)};
      for (int i = 0; i < move.length; i++) {
        Vectors.addScaled(covariance[i], -move[i], move);
      }
    }
    assertThat(List.of(covariance))
        .allSatisfy(rest -> assertThat(Vectors.norm(rest)).isLessThan(1e-10));
    assertThat(prior.toGaussian(new double[] {2, 3, 2.5, 100, 7})).isPresent();
    assertThat(prior.toGaussian(new double[] {2, 4, 2.5, 100, 7})).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          a uniform, min: 0, max: 1 & start: 2                     | lies outside the prior
          a normal, mean: 0, sd: 1 & start: 99                     | between -2.326 and 2.326
          a integer, min: 0, max: 5 & start: 2.5                   | never takes the value 2.5
          a categorical, values: [sand, clay] & start: snad        | Did you mean 'sand'?
          a half-normal, sd: 1 & size: 3, start: [1, 2]            | lists 2 values for 3
          a half-normal, sd: 1; b tied: {to: a} & start: 1         | Give the 'start' to that one
          a uniform, min: 0, max: 1; b uniform, min: a, max: 2 & start: 0.1 | at the start of the parameters
          a normal, mean: 0, sd: 1 & periodic: true                | one period apart
          a integer, min: 0, max: 5 & periodic: true               | a continuous prior
          a integer, min: 0.5, max: 5                              | not a whole number
          a categorical, values: [1, two]                          | a name among numbers
          b ensemble: {file: e.csv}                                | has no column 'b'
          a ensemble: {file: gap.csv}                              | line 3
          b ensemble: {file: gap.csv, log: true}                   | has no logarithm
          a ensemble: {file: one.csv}                              | has 1 member
          a half-normal, sd: 1 & ensemble: {file: e.csv}           | Keep either
          """)
  void faultIsExplained(String parameters, String message) {
    assertThatThrownBy(() -> prior(parameters))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }
}
