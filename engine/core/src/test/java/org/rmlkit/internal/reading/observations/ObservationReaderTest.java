package org.rmlkit.internal.reading.observations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rmlkit.internal.problem.observations.Noise;
import org.rmlkit.internal.problem.observations.Observations;
import org.rmlkit.internal.reading.ProblemFiles;
import org.rmlkit.spi.InvalidInputException;

class ObservationReaderTest {
  private ProblemFiles files;

  @BeforeEach
  void writeData(@TempDir Path folder) {
    files = new ProblemFiles(folder);
    files.write("heads.csv", "t,well,h,err\n3,n,4,0.3\n1,n,-2,0.1\n2,n,,\n1,s,0,0.2\n0,n,8,0.4\n");
    files.write("flows.csv", "Name;T;Value;SD\nq1;0,5;3;2\nq2;7;NA;\nq3;9;5;1\n");
  }

  private Observations read(String observations) {
    return files.read(ProblemFiles.SIMPLE, "observations=" + observations).observations();
  }

  private static void assertCovariance(Noise noise, double[][] covariance) {
    RealMatrix matrix = MatrixUtils.createRealMatrix(covariance);
    for (int i = 0; i < covariance.length; i++) {
      double[] unit = new double[covariance.length];
      unit[i] = 1;
      double[] column = matrix.getColumn(i);
      noise.whiten(column);
      noise.whitenTransposed(column);
      assertThat(column).containsExactly(unit, within(1e-12));
      assertThat(noise.standardDeviation(i)).isCloseTo(Math.sqrt(covariance[i][i]), within(1e-12));
    }
    assertThat(2 * noise.logDeterminant())
        .isCloseTo(Math.log(new LUDecomposition(matrix).getDeterminant()), within(1e-12));
  }

  @Test
  void aColumnForEachSiteGivesARowForEachMeasurement() {
    files.write("wide.csv", "t;MW-1;MW-2;sd\n1;1,1;1,2;0,1\n2;2,0;;0,2\n");
    Observations all = read("{file: wide.csv, value: [mw-1, MW-2]}");
    assertThat(all.names()).containsExactly("MW-1_1", "MW-1_2", "MW-2_1", "MW-2_2");
    assertThat(all.values()).containsExactly(1.1, 2, 1.2, Double.NaN);
    assertThat(all.covariates().columnNames()).containsExactly("t", "site");
    assertThat(all.covariates().texts("site")).containsExactly("MW-1", "MW-1", "MW-2", "MW-2");
    assertThat(all.covariates().numbers("t")).containsExactly(1, 2, 1, 2);
    assertCovariance(all.noise(), new double[][] {{0.01, 0, 0}, {0, 0.04, 0}, {0, 0, 0.01}});
  }

  @Test
  void suchATableIsRecognisedAndItsFaultsArePlaced() {
    files.write("wide.csv", "t,MW-1,MW-2\n1,1.1,1.2\n2,2.0,dry\n");
    assertThatThrownBy(() -> read("{file: wide.csv, sd: 1}"))
        .hasMessageContaining("value: [MW-1, MW-2]");
    assertThatThrownBy(() -> read("{file: wide.csv, sd: 1, value: [MW-1, MW-3]}"))
        .hasMessageContaining("no column 'MW-3'");
    assertThatThrownBy(() -> read("{file: wide.csv, sd: 1, value: [MW-1, MW-2]}"))
        .hasMessageContaining("line 3, column 'MW-2'");
  }

  @Test
  void joinsFilesAndRows() {
    Observations all =
        read(
            "[{file: heads.csv, value: H, sd: err, relative_sd: 0.1}, {file: flows.csv},"
                + " {value: -6, relative_sd: 0.5, t: 1970-01-11}, {name: later, t: 1970-02-01}]");
    double none = Double.NaN;
    assertThat(all.names())
        .containsExactly("obs1", "obs2", "obs3", "obs4", "obs5", "q1", "q2", "q3", "obs9", "later");
    assertThat(all.values()).containsExactly(4, -2, none, 0, 8, 3, none, 5, -6, none);
    assertThat(all.covariates().columnNames()).containsExactly("t", "well");
    assertThat(all.covariates().numbers("t")).containsExactly(3, 1, 2, 1, 0, 0.5, 7, 9, 10, 31);
    assertThat(all.covariates().texts("well")).endsWith("n", "", "", "", "", "");
    assertThat(IntStream.range(0, 7).mapToDouble(all.noise()::standardDeviation).toArray())
        .containsExactly(
            new double[] {0.5, Math.sqrt(0.05), 0.2, Math.sqrt(0.8), 2, 1, 3}, within(1e-15));
  }

  @Test
  void whitensAnExponentialCorrelationOfUnsortedSeries() {
    Noise noise =
        read("[{value: 1, sd: 5}, {file: heads.csv, value: h, sd: err,"
                + " correlation: {along: t, length: 2, by: well}}]")
            .noise();
    double[] deviations = {5, 0.3, 0.1, 0.2, 0.4};
    double[] times = {0, 3, 1, 1, 0};
    String series = "xnnsn";
    double[][] covariance = new double[5][5];
    for (int i = 0; i < 5; i++) {
      for (int j = 0; j < 5; j++) {
        if (series.charAt(i) == series.charAt(j)) {
          covariance[i][j] =
              deviations[i] * deviations[j] * Math.exp(-Math.abs(times[i] - times[j]) / 2);
        }
      }
    }
    assertCovariance(noise, covariance);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"4,1/1,9", "4,0,1/0,5,0/1,0,9", "q3,q1/9,1/1,4"})
  void takesTheFittedPartOfACovarianceFile(String matrix) {
    files.write("cov.csv", matrix.replace('/', '\n'));
    assertCovariance(
        read("{file: flows.csv, covariance: cov.csv}").noise(), new double[][] {{4, 1}, {1, 9}});
  }

  @Test
  void correlatesAHundredThousandErrorsWithoutAMatrix() {
    files.write(
        "long.csv",
        IntStream.range(0, 100_000)
            .mapToObj(i -> i + ",1")
            .collect(Collectors.joining("\n", "t,value\n", "")));
    Noise noise = read("{file: long.csv, sd: 1, correlation: {along: t, length: 1}}").noise();
    assertThat(noise.logDeterminant())
        .isCloseTo(99_999 * 0.5 * Math.log(1 - Math.exp(-2)), within(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          {file: heads.csv, value: hh, sd: 1}        | Did you mean 'h'?
          {file: heads.csv, sd: 1}                   | one of: t, well, h, err
          {file: heads.csv, value: h}                | 'sd' is missing
          {file: heads.csv, value: t, sd: err}       | heads.csv, line 4, column 'err': The sd is empty
          {file: heads.csv, value: err, sd: h}       | heads.csv, line 3, column 'h': The sd is -2
          {file: heads.csv, value: h, relative_sd: 1} | heads.csv, line 5: The value is 0
          {file: heads.csv, value: h, sd: 1, name: well} | line 3: The name 'n' is a duplicate
          {path: heads.csv, value: h, sd: 1}         | Did you mean 'file'?
          {file: totals.csv, sd: 1}                  | totals.csv, line 4: The row 'Total' is the sum
          {file: flows.csv, covariance: bad.csv}     | not positive definite: its entries for q1, q3
          {file: heads.csv, value: h, covariance: bad.csv} | 2 rows for 5 observations
          {file: heads.csv, value: h, sd: 1, correlation: {along: t, length: 1}} | 'obs2' and 'obs4'
          {file: heads.csv, value: h, sd: 1, correlation: {along: t, lenght: 1}} | mean 'length'?
          """)
  void namesThePlaceAndTheCause(String observations, String cause) {
    files.write("bad.csv", "1,2\n2,1\n");
    files.write("totals.csv", "name,value\na,1\nb,2\nTotal,3\n");
    assertThatThrownBy(() -> read(observations))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(cause);
  }
}
