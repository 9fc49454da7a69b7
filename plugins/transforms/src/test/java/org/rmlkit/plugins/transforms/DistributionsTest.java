package org.rmlkit.plugins.transforms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.ExponentialDistribution;
import org.apache.commons.statistics.distribution.FoldedNormalDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.LaplaceDistribution;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.apache.commons.statistics.distribution.LogUniformDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.apache.commons.statistics.distribution.TriangularDistribution;
import org.apache.commons.statistics.distribution.UniformContinuousDistribution;
import org.apache.commons.statistics.distribution.WeibullDistribution;
import org.rmlkit.spi.Transform;

/** Compares each transform with Commons Statistics, and with closed forms in the far tails. */
@PropertyDefaults(tries = 3000, edgeCases = EdgeCasesMode.MIXIN)
class DistributionsTest {
  private static final NormalDistribution GAUSSIAN = NormalDistribution.of(0, 1);

  record Case(String type, Map<String, ?> settings, ContinuousDistribution oracle) {
    Transform transform() {
      return Types.create(type, settings);
    }
  }

  @Provide
  Arbitrary<Case> cases() {
    Arbitrary<Double> positive = powersOfTen(-1, 2);
    return Combinators.combine(Arbitraries.integers().between(0, 11), positive, positive)
        .as(DistributionsTest::caseOf);
  }

  private static Case caseOf(int kind, double a, double b) {
    return switch (kind) {
      case 0 -> new Case("normal", Map.of("mean", a, "sd", b), NormalDistribution.of(a, b));
      case 1 ->
          new Case(
              "lognormal",
              Map.of("median", a, "sigma", b / 10),
              LogNormalDistribution.of(Math.log(a), b / 10));
      case 2 ->
          new Case("uniform", Map.of("min", -a, "max", b), UniformContinuousDistribution.of(-a, b));
      case 3 ->
          new Case(
              "loguniform", Map.of("min", a, "max", a + b), LogUniformDistribution.of(a, a + b));
      case 4 -> new Case("exponential", Map.of("mean", a), ExponentialDistribution.of(a));
      case 5 -> new Case("gamma", Map.of("shape", a, "scale", b), GammaDistribution.of(a, b));
      case 6 -> new Case("weibull", Map.of("shape", a, "scale", b), WeibullDistribution.of(a, b));
      case 7 -> new Case("beta", Map.of("alpha", a, "beta", b), BetaDistribution.of(a, b));
      case 8 ->
          new Case(
              "triangular",
              Map.of("min", -a, "mode", 0, "max", b),
              TriangularDistribution.of(-a, 0, b));
      case 9 -> new Case("half-normal", Map.of("sd", a), FoldedNormalDistribution.of(0, a));
      case 10 ->
          new Case("laplace", Map.of("location", a, "scale", b), LaplaceDistribution.of(a, b));
      default -> new Case("student-t", Map.of("df", a + 2), TDistribution.of(a + 2));
    };
  }

  @Provide
  Arbitrary<Double> anyGaussian() {
    return Arbitraries.oneOf(bulk(), Arbitraries.doubles().between(-30, 30).ofScale(6));
  }

  @Provide
  Arbitrary<Double> bulk() {
    return Arbitraries.doubles().between(-4, 4).ofScale(6);
  }

  @Provide
  Arbitrary<Double> shapes() {
    return powersOfTen(-4, 7);
  }

  private static Arbitrary<Double> powersOfTen(int low, int high) {
    return Arbitraries.doubles().between(low, high).ofScale(3).map(power -> Math.pow(10, power));
  }

  /** The true quantile lies within a relative 1e-11 of x, however far out z is. */
  @Property(seed = "1")
  void quantileIsAccurate(@ForAll("cases") Case given, @ForAll("anyGaussian") double z) {
    double x = given.transform().toPhysical(z);
    double slack = 1e-11 * Math.abs(x) + 1e-300;
    double tail = GAUSSIAN.cumulativeProbability(-Math.abs(z));
    ContinuousDistribution oracle = given.oracle();
    double outer =
        z < 0 ? oracle.cumulativeProbability(x - slack) : oracle.survivalProbability(x + slack);
    double inner =
        z < 0 ? oracle.cumulativeProbability(x + slack) : oracle.survivalProbability(x - slack);
    assertThat(tail).isBetween(outer * (1 - 1e-12), inner * (1 + 1e-12));
  }

  @Property(seed = "11", tries = 500)
  void inverseGammaIsTheReciprocalOfAGamma(@ForAll("bulk") double z) {
    double x = Types.create("inverse-gamma", Map.of("shape", 2.5, "scale", 7)).toPhysical(z);
    assertThat(GammaDistribution.of(2.5, 1).survivalProbability(7 / x))
        .isCloseTo(GAUSSIAN.cumulativeProbability(z), withinPercentage(1e-8));
  }

  /** The library's Cauchy has no relative accuracy in the tails, so the t stands in for it. */
  @Property(seed = "12", tries = 500)
  void cauchyIsStudentsTWithOneDegree(@ForAll("anyGaussian") double z) {
    double x = Types.create("student-t", Map.of("df", 1, "location", 3, "scale", 2)).toPhysical(z);
    assertThat(Types.create("cauchy", Map.of("location", 3, "scale", 2)).toPhysical(z))
        .isCloseTo(x, within(1e-11 * (1 + Math.abs(x))));
  }

  @Property(seed = "2")
  void roundTripLosesOnlyWhatRoundingMust(
      @ForAll("cases") Case given, @ForAll("anyGaussian") double z) {
    Transform transform = given.transform();
    double x = transform.toPhysical(z);
    double back = transform.toGaussian(x);
    if (Math.abs(back - z) > 1e-9) {
      assertThat(transform.toPhysical(back)).isCloseTo(x, within(4 * Math.ulp(x) + 1e-300));
    }
  }

  /** F(x(z)) = Φ(z) gives dx/dz = φ(z) / f(x), here checked between x's close neighbours. */
  @Property(seed = "3")
  void derivativeIsTheRatioOfDensities(@ForAll("cases") Case given, @ForAll("bulk") double z) {
    Transform transform = given.transform();
    double x = transform.toPhysical(z);
    double room = Math.min(x - transform.lowerBound(), transform.upperBound() - x);
    if (room > 1e-5 * Math.abs(x)) {
      assertThat(transform.derivative(z))
          .isCloseTo(GAUSSIAN.density(z) / given.oracle().density(x), withinPercentage(1e-6));
    } else {
      assertThat(transform.derivative(z)).isBetween(0.0, 100 * (room + Math.ulp(x)));
    }
  }

  @Property(seed = "4")
  void secondDerivativeIsTheSlopeOfTheFirst(
      @ForAll("cases") Case given, @ForAll("anyGaussian") double z) {
    Transform transform = given.transform();
    double step = 1e-6;
    double difference =
        (transform.derivative(z + step) - transform.derivative(z - step)) / (2 * step);
    // At the triangle's mode the second derivative jumps, and the difference lies in between.
    double before = transform.secondDerivative(z - step);
    double after = transform.secondDerivative(z + step);
    double slack = 1e-5 * (Math.abs(difference) + transform.derivative(z)) + 1e-290;
    assertThat(difference)
        .isBetween(Math.min(before, after) - slack, Math.max(before, after) + slack);
  }

  @Property(seed = "5", tries = 150)
  void extremeShapesStayMonotoneAndFinite(@ForAll("shapes") double a, @ForAll("shapes") double b) {
    Transform[] transforms = {
      Types.create("gamma", Map.of("shape", a, "scale", b)),
      Types.create("weibull", Map.of("shape", a, "scale", b)),
      Types.create("beta", Map.of("alpha", a, "beta", b)),
      Types.create("student-t", Map.of("df", a, "scale", b))
    };
    for (Transform transform : transforms) {
      double previous = transform.lowerBound();
      for (int z = -30; z <= 30; z++) {
        double x = transform.toPhysical(z);
        String place = transform.getClass().getSimpleName() + " at " + z;
        assertThat(x)
            .as(place)
            .isGreaterThanOrEqualTo(previous)
            .isStrictlyBetween(transform.lowerBound(), transform.upperBound());
        assertThat(transform.derivative(z)).as(place).isBetween(0.0, Double.MAX_VALUE);
        assertThat(transform.secondDerivative(z)).as(place).isFinite();
        double room = Math.min(x - transform.lowerBound(), transform.upperBound() - x);
        if (room > 1e-280 && room > 1e-3 * x && Math.abs(x) < 1e280) {
          assertThat(transform.toGaussian(x)).as(place).isCloseTo(z, within(1e-6));
        }
        previous = x;
      }
    }
  }

  @Property(seed = "6", tries = 300)
  void solvedQuantilesMatchClosedForms(@ForAll("anyGaussian") double gaussian) {
    double z = -Math.abs(gaussian) - 0.01;
    double tail = GAUSSIAN.cumulativeProbability(z);
    Transform cauchy = Types.create("student-t", Map.of("df", 1));
    Transform exponential = Types.create("gamma", Map.of("shape", 1, "scale", 1));
    Transform cubic = Types.create("beta", Map.of("alpha", 3, "beta", 1));
    Transform ramp = Types.create("triangular", Map.of("min", 0, "mode", 0, "max", 1));
    assertClose(cauchy.toPhysical(z), -1 / Math.tan(Math.PI * tail));
    assertClose(exponential.toPhysical(z), -Math.log1p(-tail));
    assertClose(exponential.toPhysical(-z), -Math.log(tail));
    assertClose(cubic.toPhysical(z), Math.cbrt(tail));
    assertClose(ramp.toPhysical(z), -Math.expm1(Math.log1p(-tail) / 2));
  }

  private static void assertClose(double actual, double expected) {
    assertThat(actual).isCloseTo(expected, withinPercentage(1e-9));
  }
}
