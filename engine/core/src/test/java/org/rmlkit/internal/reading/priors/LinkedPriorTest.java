package org.rmlkit.internal.reading.priors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.problem.prior.PriorSlopes;
import org.rmlkit.internal.reading.ProblemFiles;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Transform;

class LinkedPriorTest {
  private static final NormalDistribution NORMAL = new NormalDistribution();

  @TempDir Path folder;

  /** Reads parameters that are separated by semicolons, each as "name type, settings [& keys]". */
  static Prior prior(Path folder, String parameters, String... overrides) {
    StringBuilder text = new StringBuilder("parameters:\n");
    for (String parameter : parameters.split("; ", -1)) {
      String[] parts = parameter.split(" ", 2);
      String[] keys = parts[1].split(" & ", 2);
      String prior =
          keys[0].matches("(tied|ensemble):.*") ? keys[0] : "prior: {type: " + keys[0] + "}";
      text.append(
          "- {name: %s, %s%s}\n".formatted(parts[0], prior, keys.length > 1 ? ", " + keys[1] : ""));
    }
    text.append("observations: {value: 0, sd: 1}\nmodel: {type: formula, expression: 0}\n");
    return new ProblemFiles(folder).read(text.toString(), overrides).prior();
  }

  @Test
  void eachEntryIsTheQuantileOfItsPriorGivenTheOthers() {
    Prior prior =
        prior(
            folder,
            "theta normal, mean: mu, sd: tau & size: 2; mu normal, mean: 1, sd: 5; tau lognormal,"
                + " median: 2, sigma: 1; g gamma, shape: tau, scale: 3; twice tied: {to: 'theta[1]', ratio: -2}");
    double[] x = prior.toPhysical(new double[] {0.5, -1, 1, Math.log(2), 0.3});
    double g =
        new GammaDistribution(null, 4, 3, 1e-13)
            .inverseCumulativeProbability(NORMAL.cumulativeProbability(0.3));
    assertThat(x).containsExactly(new double[] {8, 2, 6, 4, g, -4}, within(1e-9));
    assertThat(prior.coordinatesMoving(new int[] {5})).containsExactly(1, 2, 3);
    assertThat(prior.parentsOf(1)).containsExactly(2, 3);
    assertThat(prior.parameters().stream().map(prior::isNamedByPrior))
        .containsExactly(false, true, true, false, false);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "m normal, mean: 1e3, sd: 5; s cauchy, scale: 5, min: 0; t normal, mean: m, sd: s & size: 3",
        "a lognormal, median: 0.3, sigma: 0.6; b uniform, min: a, max: 6; c loguniform, min: a, max: b",
        "m normal, mean: 0, sd: 1 & size: 2; v inverse-gamma, shape: 3, scale: 2;"
            + " t normal, mean: m, variance: v, min: 0 & size: 2; u tied: {to: t, ratio: -3} & size: 2",
        "a gamma, shape: 4, scale: 1; twice tied: {to: a, ratio: 2}; p beta, alpha: a, beta: twice;"
            + " q laplace, location: p, scale: p, max: 2",
        "n integer, min: 2, max: 5; m normal, mean: 0, sd: 1; f normal, mean: m, sd: n"
            + " & field: {cells: [4], extent: 1, covariance: exponential, range: 0.5}"
      })
  void derivativesMatchDifferencesAndTheMapInverts(String parameters) {
    Prior prior = prior(folder, parameters);
    int dimension = prior.dimension();
    RandomStream random = RandomStream.of(1, parameters, 0);
    double[] z = random.normals(dimension);
    double[] x = prior.toPhysical(z);
    assertThat(prior.toPhysical(prior.toGaussian(x).orElseThrow()))
        .containsExactly(x, within(1e-7));

    // The function is w·x + ½(u·(x − x₀))², whose gradient is w and whose Hessian is uuᵀ.
    double[] w = random.normals(x.length);
    double[] u = random.normals(x.length);
    double[] hessian = new double[x.length * x.length];
    Arrays.setAll(hessian, i -> u[i / x.length] * u[i % x.length]);
    PriorSlopes slopes = prior.slopesAt(z);
    double[] second = slopes.secondDerivatives(w, hessian);
    double step = 1e-3;
    for (int j = 0; j < dimension; j++) {
      double[] unit = Vectors.unit(dimension, j);
      List<double[]> sides =
          Stream.of(step, -step).map(h -> Vectors.plusScaled(z, h, unit)).toList();
      double[] change = difference(sides.stream().map(prior::toPhysical), step);
      assertClose(slopes.pushForward(unit), change);
      assertThat(slopes.pullBack(w)[j])
          .isCloseTo(Vectors.dot(w, slopes.pushForward(unit)), within(1e-9));
      Stream<double[]> gradients =
          sides.stream()
              .map(
                  side -> {
                    double along = Vectors.dot(u, Vectors.minus(prior.toPhysical(side), x));
                    return prior.slopesAt(side).pullBack(Vectors.plusScaled(w, along, u));
                  });
      assertClose(
          Arrays.copyOfRange(second, j * dimension, (j + 1) * dimension),
          difference(gradients, step));
    }
  }

  @Test
  void aBoundMuchSharperThanItsParentsSpreadIsResolved() {
    Prior prior = prior(folder, "m normal, mean: 0, sd: 1000; t normal, mean: m, sd: 0.01, min: 0");
    double[] z = {0, 0.4};
    double step = 1e-9;
    Stream<double[]> sides =
        Stream.of(step, -step).map(h -> prior.toPhysical(new double[] {h, 0.4}));
    assertClose(prior.slopesAt(z).pushForward(new double[] {1, 0}), difference(sides, step));
  }

  @Test
  void aMeanFarBeyondItsBoundLeavesAnExponential() {
    Prior prior = prior(folder, "m normal, mean: 0, sd: 100; t normal, mean: m, sd: 1, min: 0");
    for (double mean : new double[] {-29, -31, -500}) {
      double[] x = prior.toPhysical(new double[] {mean / 100, 0});
      assertThat(x[1] * -mean).isCloseTo(Math.log(2), within(2e-3));
      assertThat(prior.toGaussian(x).orElseThrow()[1]).isCloseTo(0, within(1e-6));
    }
  }

  @Test
  void aRareContradictionIsImpossibleAndNotRefused() {
    Prior prior = prior(folder, "k lognormal, median: 0.3, sigma: 0.6; k2 uniform, min: k, max: 6");
    assertThat(Prior.isPossible(prior.toPhysical(new double[] {4.9, 0}))).isTrue();
    assertThat(Prior.isPossible(prior.toPhysical(new double[] {5.1, 0}))).isFalse();
    assertThat(prior.toGaussian(new double[] {1, 0.9})).isEmpty();
  }

  @Test
  void aLinkedParameterIsDescribedByItsOwnDistribution() {
    Prior prior = prior(folder, "m normal, mean: 7, sd: 3; t normal, mean: m, sd: 4 & size: 5");
    Transform marginal = prior.transforms().get(3);
    // 4096 draws place these quantiles with an sd of 0.12; five of those fail once in a million.
    assertThat(marginal.toPhysical(1)).isCloseTo(12, within(0.6));
    assertThat(marginal.toPhysical(-1)).isCloseTo(2, within(0.6));
    assertThat(marginal.toGaussian(marginal.toPhysical(0.7))).isCloseTo(0.7, within(1e-9));
  }

  @Test
  void aTypesOwnComplaintIsQuotedWithoutItsPlace() {
    assertThatThrownBy(() -> prior(folder, "s normal, mean: -2, sd: 1; t normal, mean: s, sd: s"))
        .hasMessageContaining("With s = -2.0: 'sd' is -2.0. Give a value above zero.");
  }

  @Test
  void aFixedParentIsJustANumber() {
    Prior prior = prior(folder, "s fixed, value: 2; t normal, mean: 1, sd: s");
    assertThat(prior.toPhysical(new double[] {1})).containsExactly(2, 3);
    assertThat(prior.links().inOrder()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          a normal, mean: b, sd: 1; b normal, mean: a, sd: 1               | cycle: 'a' -> 'b' -> 'a'
          a normal, mean: a, sd: 1                                         | cycle: 'a' -> 'a'
          a normal, mean: b, sd: 1; b tied: {to: a}                        | cycle: 'a' -> 'b' -> 'a'
          s normal, mean: 0, sd: 1; t normal, mean: 0, sd: s               | 'sd' is the parameter 's'
          s normal, mean: 1, sd: 1; t normal, mean: 0, sd: s               | % of the priors' draws. With s = -
          s normal, mean: 9, sd: 1; t normal, mean: 0, sd: s               | at 0 and below
          k uniform, min: 0, max: 7; t uniform, min: k, max: 6             | 'min' is the parameter 'k'
          k uniform, min: 0, max: 5; t integer, min: k, max: 6             | not a whole number
          tau half-normal, sd: 1; t normal, mean: 0, sd: tua               | Did you mean 'tau'?
          tau half-normal, sd: 1; t normal, mean: 0, sd: 2*tau             | takes no formula
          tau half-normal, sd: 1; t normal, maen: 0, sd: tau               | 'maen' is unknown
          m half-normal, sd: 1 & size: 2; t normal, mean: m, sd: 1         | has the size 2
          m half-normal, sd: 1; t fixed, value: m                          | Use 'tied'
          """)
  void faultIsRefusedWithTheNames(String parameters, String message) {
    assertThatThrownBy(() -> prior(folder, parameters))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aParameterTakesNoCorrelationWithWhatItDependsOn() {
    String chain =
        "a normal, mean: 0, sd: 1; b normal, mean: a, sd: 1; c normal, mean: b, sd: 1 & size: 2";
    assertThatThrownBy(() -> prior(folder, chain, "correlation={between: [a, 'c[0]'], value: 0.5}"))
        .hasMessageContaining("'c[0]' already depends on 'a'");
    Prior siblings = prior(folder, chain, "correlation={between: ['c[0]', 'c[1]'], value: 0.6}");
    assertThat(siblings.toPhysical(new double[] {1, 1, 1, 0}))
        .containsExactly(new double[] {1, 2, 3, 2.6}, within(1e-12));
  }

  private static double[] difference(Stream<double[]> aheadAndBehind, double step) {
    List<double[]> sides = aheadAndBehind.toList();
    return Vectors.scaled(0.5 / step, Vectors.minus(sides.get(0), sides.get(1)));
  }

  private static void assertClose(double[] actual, double[] expected) {
    assertThat(actual).containsExactly(expected, within(1e-4 * (1 + Vectors.norm(expected))));
  }
}
