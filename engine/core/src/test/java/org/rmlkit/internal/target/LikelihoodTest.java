package org.rmlkit.internal.target;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.MultivariateNormalDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.reading.ProblemFiles;

/** Compares the likelihood with textbook densities from a library. */
class LikelihoodTest {
  private static final double[] TIMES = {3, 0, 1.5, 1, 4};
  private static final double[] VALUES = {2.5, 1.2, 3.1, 2, 0.7};
  private static final double[] PREDICTED = {2, 1.5, 2.4, 2.6, 1};

  /** a, sigma and length. */
  private static final double[] PARAMETERS = {1, 0.4, 2};

  private static final String LOG_SERIES =
      "{file: series.csv, errors: {type: lognormal, sigma: sigma}, correlation: {along: t, length: length}}";

  private ProblemFiles files;

  @BeforeEach
  void writeSeries(@TempDir Path folder) {
    files = new ProblemFiles(folder);
    files.write("series.csv", "t,value\n" + lines(TIMES.length, i -> TIMES[i], i -> VALUES[i]));
    files.write(
        "covariance.csv",
        Arrays.stream(covariance(0, 1, 2, 3, 4))
            .map(
                row ->
                    Arrays.stream(row).mapToObj(Double::toString).collect(Collectors.joining(",")))
            .collect(Collectors.joining("\n")));
  }

  private static String lines(int count, IntToDoubleFunction first, IntToDoubleFunction second) {
    return IntStream.range(0, count)
        .mapToObj(i -> first.applyAsDouble(i) + "," + second.applyAsDouble(i) + "\n")
        .collect(Collectors.joining());
  }

  private Likelihood of(String observations) {
    return Likelihood.of(
        files.read(
            """
            parameters:
              - {name: a, prior: {type: normal, mean: 0, sd: 1}}
              - {name: sigma, prior: {type: lognormal, median: 1, sigma: 1}}
              - {name: length, prior: {type: lognormal, median: 1, sigma: 1}}
            model: {type: formula, expression: a}
            observations: %s
            """
                .formatted(observations)));
  }

  private static double[][] covariance(int... rows) {
    return Arrays.stream(rows)
        .mapToObj(
            i ->
                Arrays.stream(rows)
                    .mapToDouble(j -> 0.16 * Math.exp(-Math.abs(TIMES[i] - TIMES[j]) / 2))
                    .toArray())
        .toArray(double[][]::new);
  }

  private static double seriesDensity(boolean inLogarithms, int... rows) {
    double[] errors =
        Arrays.stream(rows)
            .mapToDouble(
                i -> inLogarithms ? Math.log(VALUES[i] / PREDICTED[i]) : VALUES[i] - PREDICTED[i])
            .toArray();
    double stretch =
        inLogarithms ? Arrays.stream(rows).mapToDouble(i -> Math.log(VALUES[i])).sum() : 0;
    return Math.log(
            new MultivariateNormalDistribution(new double[rows.length], covariance(rows))
                .density(errors))
        - stretch;
  }

  private static String[] correlatedForms() {
    return new String[] {
      LOG_SERIES,
      "{file: series.csv, errors: {type: normal, sd: sigma, correlation: {along: t, length: 2}}}",
      "{file: series.csv, sd: 0.4, correlation: {along: t, length: length}}",
      "{file: series.csv, sd: 0.4, correlation: {along: t, length: 2}}",
      "{file: series.csv, covariance: covariance.csv}"
    };
  }

  @Test
  void mixedRowsAddUpToTheirNormalisedDensities() {
    Likelihood likelihood =
        of(
            """
            [{value: 1, sd: 2}, {value: <0.5, sd: 0.3}, {name: forecast},
               {value: 4, errors: {type: poisson}}, {value: '>=3', errors: {type: poisson}},
               {value: 7, errors: {type: student-t, df: 3, scale: sigma}},
               {value: 2, share: 0.1, errors: {type: normal, sd: sigma, proportional: share}}]""");
    double[] predicted = {0, 0.8, Double.NaN, 2.5, 1.5, 5, 3};
    double[] expected = {
      new NormalDistribution(0, 2).logDensity(1),
      Math.log(new NormalDistribution(0.8, 0.3).cumulativeProbability(0.5)),
      0,
      new PoissonDistribution(2.5).logProbability(4),
      Math.log(1 - new PoissonDistribution(1.5).cumulativeProbability(2)),
      new TDistribution(3).logDensity(2 / 0.4) - Math.log(0.4),
      new NormalDistribution(3, 0.5).logDensity(2)
    };
    assertThat(likelihood.logDensities(PARAMETERS, predicted))
        .containsExactly(expected, within(1e-9));
    assertThat(likelihood.logDensity(PARAMETERS, predicted))
        .isCloseTo(Vectors.sum(expected), within(1e-9));

    predicted[3] = -1;
    Point impossible = likelihood.point(new double[3], PARAMETERS, predicted);
    assertThat(impossible.isUsable() || impossible.hasFailed()).isFalse();
    assertThat(likelihood.whyImpossible(PARAMETERS, predicted).orElseThrow())
        .contains("'obs4'", "poisson");
  }

  @Test
  void correlatedRowsAreJointlyNormalWithAnyRowsLeftOut() {
    for (String form : correlatedForms()) {
      boolean inLogarithms = form.equals(LOG_SERIES);
      Likelihood likelihood = of(form);
      double whole = seriesDensity(inLogarithms, 0, 1, 2, 3, 4);
      assertThat(likelihood.logDensity(PARAMETERS, PREDICTED))
          .as(form)
          .isCloseTo(whole, within(1e-9));
      assertThat(likelihood.logDensities(PARAMETERS, PREDICTED)[2])
          .as(form)
          .isCloseTo(whole - seriesDensity(inLogarithms, 0, 1, 3, 4), within(1e-9));
      BitSet leftOut = BitSet.valueOf(new long[] {0b00110});
      assertThat(likelihood.without(leftOut).logDensity(PARAMETERS, PREDICTED))
          .as(form)
          .isCloseTo(seriesDensity(inLogarithms, 0, 3, 4), within(1e-9));
    }
  }

  /** A covariance has an sd of at most 0.16 √(2 / n); 5.2 of those fail 1 in 30,000 over all. */
  @Test
  void simulatedDataHaveTheErrorsCovariance() {
    int draws = 10_000;
    double[][] expected = covariance(0, 1, 2, 3, 4);
    for (String form : correlatedForms()) {
      Likelihood likelihood = of(form);
      RandomStream random = RandomStream.of(1, "test", 0);
      double[][] found = new double[5][5];
      for (int draw = 0; draw < draws; draw++) {
        double[] errors = likelihood.draw(PARAMETERS, PREDICTED, random);
        Arrays.setAll(
            errors,
            i ->
                form.equals(LOG_SERIES)
                    ? Math.log(errors[i] / PREDICTED[i])
                    : errors[i] - PREDICTED[i]);
        for (int i = 0; i < errors.length; i++) {
          Vectors.addScaled(found[i], errors[i] / draws, errors);
        }
      }
      for (int i = 0; i < found.length; i++) {
        assertThat(found[i])
            .as(form)
            .containsExactly(expected[i], within(5.2 * 0.16 * Math.sqrt(2.0 / draws)));
      }
    }
  }

  @Test
  void errorBarsFollowTheParameters() {
    Likelihood likelihood =
        of(
            "[{value: 1e6, errors: {type: normal, sd: sigma}}, {value: 400, errors: {type: poisson}}]");
    assertThat(likelihood.deviations(PARAMETERS))
        .containsExactly(new double[] {0.4, 20}, within(0.02));
  }

  /** The test is built to fail a sound fit once in a million times. */
  @Test
  void aFitIsPoorByItsOwnErrorModel() {
    int count = 5000;
    double[] truth = new double[count];
    Arrays.fill(truth, 1.3);
    double[] wrong = Vectors.scaled(3, truth);
    for (String errors :
        new String[] {"poisson", "student-t, df: 1, scale: 0.3", "laplace, scale: 1"}) {
      String observations = "{file: many.csv, errors: {type: " + errors + "}}";
      files.write("many.csv", "t,value\n" + lines(count, i -> i, i -> 1));
      double[] data = of(observations).draw(PARAMETERS, truth, RandomStream.of(1, errors, 0));
      files.write("many.csv", "t,value\n" + lines(count, i -> i, i -> data[i]));
      Likelihood likelihood = of(observations);
      assertThat(
              likelihood.isPoorFit(likelihood.point(new double[3], PARAMETERS, truth).lackOfFit()))
          .as(errors)
          .isFalse();
      assertThat(
              likelihood.isPoorFit(likelihood.point(new double[3], PARAMETERS, wrong).lackOfFit()))
          .as(errors)
          .isTrue();
    }
  }
}
