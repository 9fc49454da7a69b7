package org.rmlkit.internal.reading.observations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.problem.observations.Censoring;
import org.rmlkit.internal.problem.observations.Observations;
import org.rmlkit.internal.reading.ProblemFiles;
import org.rmlkit.internal.target.Likelihood;
import org.rmlkit.spi.InvalidInputException;

class ErrorModelReaderTest {
  private static final String PARAMETERS =
      """
      parameters:
        - {name: sigma, prior: {type: lognormal, median: 1, sigma: 1}}
        - {name: a, prior: {type: normal, mean: 0, sd: 1}}
        - {name: each, size: 2, prior: {type: half-normal, sd: 1}}
      model: {type: formula, expression: a}
      """;

  private ProblemFiles files;

  @BeforeEach
  void makeFolder(@TempDir Path folder) {
    files = new ProblemFiles(folder);
  }

  private ProblemDefinition read(String keys, String table, String... overrides) {
    files.write("d.csv", table);
    return files.read(PARAMETERS + "observations: {file: d.csv, " + keys + "}", overrides);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          errors: {type: poisson}                          | 2,2.5,1 | d.csv, line 3 | whole number
          errors: {type: poisson}                          | 2,-1,1  | d.csv, line 3 | 0 or more
          errors: {type: lognormal, sigma: 1}              | 2,0,1   | d.csv, line 3 | <LIMIT
          errors: {type: laplace, scale: -1}               | 2,1,1   | errors.scale  | above zero
          errors: {type: laplace, scale: w}                | 2,1,-2  | line 3, column 'w' | above zero
          errors: {type: laplace, scale: w}                | 2,1,    | line 3, column 'w' | no value here
          errors: {type: laplace, scale: a}                | 2,1,1   | prior of 'a'  | min: 0
          errors: {type: laplace, scale: sigm}             | 2,1,1   | errors.scale  | Did you mean 'sigma'
          errors: {type: laplace, scale: each}             | 2,1,1   | errors.scale  | each[0]
          errors: {type: laplace, scale: 'each[2]'}        | 2,1,1   | errors.scale  | from 0 to 1
          errors: {type: laplace, scale: 'each[w]'}        | 2,1,2   | line 3, column 'w' | from 0 to 1
          errors: {type: laplace}                          | 2,1,1   | errors        | 'scale' is missing
          errors: {type: laplase, scale: 1}                | 2,1,1   | errors.type   | Did you mean 'laplace'
          errors: {type: normal, proportional: 5%}         | 2,1,1   | proportional  | 0.05
          errors: {type: normal, proportional: 0}          | 2,1,1   | proportional  | above zero
          errors: poisson                                  | 2,1,1   | errors        | {type: poisson}
          errors: {type: poisson}, sd: 1                   | 2,1,1   | sd            | Keep one
          errors: {type: poisson}, covariance: d.csv       | 2,1,1   | covariance    | Keep one
          sd: sigma                                        | 2,1,1   | observations.sd | errors: {type: normal, sd: sigma}
          sd: 1                                            | 2,<LOD,1 | d.csv, line 3 | as a number
          sd: 1                                            | 2,<,1   | d.csv, line 3 | as a number
          sd: 1, correlation: {along: t, length: 1}        | 2,<1,1  | d.csv, line 3 | file of their own
          sd: 1, correlation: {along: t, length: a}        | 2,1,1   | prior of 'a'  | min: 0
          sd: 1, correlation: {along: t, length: sigma}    | 1,1,1   | d.csv, line 3 | the same 't'
          errors: {type: poisson}, correlation: {along: t, length: 1} | 2,1,1 | correlation | cannot be correlated
          """)
  void namesThePlaceAndTheRemedy(String keys, String row, String place, String remedy) {
    assertThatThrownBy(() -> read(keys, "t,value,w\n1,1,1\n" + row + "\n"))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(place, remedy);
  }

  @Test
  void readsLimitsAsPeopleWriteThem() {
    Observations data =
        read("sd: 1", "t;value\n1;<0,05\n2;> 3\n3;≤-1\n4;1,5\n5;<NA>\n").observations();
    assertThat(data.values()).containsExactly(0.05, 3, -1, 1.5, Double.NaN);
    assertThat(data.censorings())
        .containsExactly(
            Censoring.BELOW, Censoring.ABOVE, Censoring.BELOW, Censoring.NONE, Censoring.NONE);
    assertThat(read("sd: 1, value: [P1, P2]", "t,P1,P2\n1,<2,3\n").observations().censorings())
        .containsExactly(Censoring.BELOW, Censoring.NONE);
  }

  @Test
  void anUnquotedLimitIsNotTakenForAnEmptyBlockOfText() {
    Observations data =
        files
            .read(PARAMETERS + "observations:\n- value: >3\n  sd: 1\n- sd: 1\n  value: >-2\n")
            .observations();
    assertThat(data.values()).containsExactly(3, -2);
    assertThat(data.censorings()).containsOnly(Censoring.ABOVE);
  }

  @Test
  void eachRowTakesItsOwnNumberOrParameter() {
    double[] parameters = {3, 0, 5, 7};
    String table = "value,site,w\n1,1,0.5\n1,0,sigma\n1,1,each[0]\n";
    assertThat(
            Likelihood.of(read("errors: {type: normal, sd: w}", table))
                .residuals(parameters, new double[3]))
        .containsExactly(-1 / 0.5, -1 / 3.0, -1 / 5.0);
    assertThat(
            Likelihood.of(read("errors: {type: normal, sd: 'each[site]'}", table))
                .residuals(parameters, new double[3]))
        .containsExactly(-1 / 7.0, -1 / 5.0, -1 / 7.0);
  }

  @Test
  void knownNormalErrorsArePlainOnes() {
    ProblemDefinition problem =
        read(
            "errors: {type: normal, sd: sigma}",
            "value\n1\n2\n",
            "parameters.sigma.prior={type: fixed, value: 2}");
    assertThat(Likelihood.of(problem).isKnownGaussian()).isTrue();
    assertThat(problem.observations().noise().standardDeviations()).containsExactly(2, 2);
  }

  @Test
  void theModelGetsOnlyWhatItNeeds() {
    String keys = "errors: {type: normal, sd: sigma, proportional: 'each[t]'}";
    String table = "t,value\n0,1\n";
    assertThat(read(keys, table).inputs().entryNames()).containsExactly("a");
    assertThat(read(keys, table, "model={type: sinusoid}").inputs().entryNames())
        .containsExactly("a");
    assertThat(read(keys, table, "model.expression=a*sigma").inputs().entryNames())
        .containsExactly("sigma", "a");
    assertThat(read(keys, table, "parameters.each.to_model=true").inputs().entryNames())
        .containsExactly("a", "each[0]", "each[1]");
    assertThat(read("sd: 1", table, "parameters.a.prior.sd=sigma").inputs().entryNames())
        .containsExactly("a", "each[0]", "each[1]");
    assertThatThrownBy(() -> read(keys, table, "parameters.a.to_model=false"))
        .hasMessageContaining("'a' does not go to the model");
  }

  @Test
  void aRowMayStillHaveCovariatesCalledErrorAndErrors() {
    ProblemDefinition problem =
        files.read(ProblemFiles.SIMPLE.replace("variance: 0.01", "sd: 1, error: 2, errors: 3"));
    assertThat(problem.observations().covariates().columnNames())
        .containsExactly("error", "errors");
  }

  @Test
  void warnsOfARelativeSdOnlyWhereItsBiasMatters() {
    String table =
        IntStream.range(0, 40)
            .mapToObj(i -> 5 + i + "\n")
            .collect(Collectors.joining("", "value\n", ""));
    assertThat(read("relative_sd: 0.3", table).observations().warnings())
        .singleElement()
        .asString()
        .contains("relative_sd", "3.8 posterior standard deviations", "proportional: 0.3");
    assertThat(read("relative_sd: 0.02", table).observations().warnings()).isEmpty();
    assertThat(read("relative_sd: 0.3, sd: 100", table).observations().warnings()).isEmpty();
  }
}
