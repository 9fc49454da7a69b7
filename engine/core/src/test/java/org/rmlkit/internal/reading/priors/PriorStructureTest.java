package org.rmlkit.internal.reading.priors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.prior.GaussianMap;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.reading.ProblemFiles;
import org.rmlkit.spi.InvalidInputException;

class PriorStructureTest {
  private static final String PROBLEM =
      """
      parameters:
        - {name: twice, tied: {to: minus, ratio: -1}}
        - {name: a, prior: {type: lognormal, median: 3, sigma: 1}}
        - {name: k, prior: {type: fixed, value: 7}}
        - {name: w, size: 3, prior: {type: normal, mean: 0, sd: 1}}
        - {name: minus, tied: {to: a, ratio: -2}}
      observations: {value: 1, sd: 1}
      model: {type: formula, expression: a}
      """;

  private ProblemFiles files;

  @BeforeEach
  void writeMatrices(@TempDir Path folder) {
    files = new ProblemFiles(folder);
    files.write("named.csv", ",w[2],a,w[0]\nw[2],1,0.3,-0.5\na,0.3,1,0\nw[0],-0.5,0,1\n");
    files.write("bare.csv", "1,0.3,-0.5\n0.3,1,0\n-0.5,0,1\n");
    files.write("all.csv", "1 0 0 0.3\n0 1 0 -0.5\n0 0 1 0\n0.3 -0.5 0 1\n");
    files.write("skew.csv", "a,w[0]\n1,0.3\n0,1\n");
    files.write("covariance.csv", "a,w[0]\n4,0.3\n0.3,1\n");
    files.write("impossible.csv", "1 .1 .1 .1\n.1 1 .9 .9\n.1 .9 1 -.9\n.1 .9 -.9 1\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[{between: [a, 'w[2]'], value: 0.3}, {between: ['w[2]', 'w[0]'], value: -0.5}]",
        "{file: named.csv}",
        "[{file: bare.csv, between: ['w[2]', a, 'w[0]']}]",
        "{file: all.csv}"
      })
  void everyFormGivesTheStatedCorrelation(String correlation) {
    GaussianMap mixing = files.read(PROBLEM, "correlation=" + correlation).prior().gaussianMap();
    assertThat(mixing.dimension()).isEqualTo(4);
    double[][] expected = {
      {1, 1, 0, 0, 0, 0.3, -1},
      {1, 1, 0, 0, 0, 0.3, -1},
      {0, 0, 0, 0, 0, 0, 0},
      {0, 0, 0, 1, 0, -0.5, 0},
      {0, 0, 0, 0, 1, 0, 0},
      {0.3, 0.3, 0, -0.5, 0, 1, -0.3},
      {-1, -1, 0, 0, 0, -0.3, 1}
    };
    RealMatrix identity = MatrixUtils.createRealIdentityMatrix(expected.length);
    for (int i = 0; i < expected.length; i++) {
      assertThat(mixing.apply(mixing.applyTransposed(identity.getRow(i))))
          .containsExactly(expected[i], within(1e-15));
    }
  }

  @Test
  void tiedParametersAreMultiplesWithMatchingDerivatives() {
    Prior prior = files.read(PROBLEM).prior();
    double[] z = {0.7, 0, 0, 0};
    double a = 3 * Math.exp(0.7);
    assertThat(prior.toPhysical(z))
        .containsExactly(new double[] {2 * a, a, 7, 0, 0, 0, -2 * a}, within(1e-12));
    double[] direction = prior.gaussianMap().apply(new double[] {1, 0, 0, 0});
    assertThat(prior.slopes(z)[6] * direction[6]).isCloseTo(-2 * a, within(1e-12));
    assertThat(prior.slopesAt(z).secondDerivatives(Vectors.unit(7, 6), new double[49])[0])
        .isCloseTo(-2 * a, within(1e-12));
    assertThat(prior.followTies(new double[] {0, 5, 7, 0, 0, 0, 0}))
        .containsExactly(10, 5, 7, 0, 0, 0, -10);
  }

  @Test
  void onlyTheCorrelatedEntriesOfALargeParameterAreDense() {
    Prior prior =
        files
            .read(
                PROBLEM,
                "parameters.w.size=200000",
                "correlation={between: ['w[0]', 'w[199999]'], value: 0.5}")
            .prior();
    assertThat(prior.toPhysical(new double[200_001])).hasSize(200_004);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          correlation={file: impossible.csv}                 | among w[0], w[1], w[2] cannot
          correlation={between: [a, 'w[0]'], value: 1}       | not positive definite
          correlation={between: [a, k], value: 0.1}          | 'k' is fixed
          correlation={between: [a, minus], value: 0.1}      | 'minus' is tied
          correlation={between: [a, a], value: 0.1}          | named twice
          correlation={between: [a, w], value: 0.1}          | exactly two
          correlation={between: [a, 'w[3]'], value: 0.1}     | counted from 0
          correlation={file: skew.csv}                       | not symmetric
          correlation={file: covariance.csv}                 | not covariances
          correlation={file: bare.csv}                       | 3 rows for 4 parameters
          correlation={file: nmaed.csv}                      | Did you mean 'named.csv'?
          correlation=[{file: all.csv}, {between: [a, 'w[0]'], value: 0.1}] | already given
          parameters.minus.tied.to=twice                     | lead back
          parameters.minus.tied.to=w                         | same size
          parameters.minus.tied.ratio=0                      | fixed
          parameters.k.name=w[1]                             | duplicate
          """)
  void refusesWhatCannotHold(String override, String cause) {
    assertThatThrownBy(() -> files.read(PROBLEM, override))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(cause);
  }
}
