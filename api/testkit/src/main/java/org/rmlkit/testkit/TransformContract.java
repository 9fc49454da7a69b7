package org.rmlkit.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.Plugin;
import org.rmlkit.spi.Transform;
import org.rmlkit.spi.TransformFactory;

/** The tests that every prior transform must pass. Extend this class and describe one set-up. */
public abstract class TransformContract {
  private static final double[] WHOLE_RANGE =
      IntStream.rangeClosed(-600, 600).mapToDouble(step -> step / 20.0).toArray();

  /** Off the round numbers, where a piecewise transform is likely to have its joints. */
  private static final double[] BULK =
      IntStream.rangeClosed(-20, 20).mapToDouble(step -> step / 4.0 + 0.0371).toArray();

  /** For subclasses. */
  protected TransformContract() {}

  /** Returns the factory under test. */
  protected abstract TransformFactory factory();

  /** Returns the keys of a parameter's {@code prior} mapping; see {@link TestSettings}. */
  protected abstract Map<String, ?> settings();

  /** Returns the host's services. Override it to give a folder for relative paths. */
  protected ModelContext context() {
    return new TestContext();
  }

  /** Returns the error allowed in z after a round trip, and relatively in a derivative: 1e-5. */
  protected double tolerance() {
    return 1e-5;
  }

  @Test
  final void factoryDescribesItself() {
    FactoryChecks.assertDescribed(factory(), settings().keySet());
  }

  @Test
  final void factoryIsFoundByServiceLoader() {
    FactoryChecks.assertRegistered(factory(), Plugin::transforms);
  }

  @Test
  final void staysFiniteAndInsideItsBounds() {
    Transform transform = create();
    for (double z : WHOLE_RANGE) {
      double x = transform.toPhysical(z);
      assertTrue(
          x > transform.lowerBound() && x < transform.upperBound(),
          () -> "toPhysical(%s) is %s, which is not strictly between the bounds.".formatted(z, x));
      double slope = transform.derivative(z);
      assertTrue(
          Double.isFinite(slope) && slope >= 0,
          () -> "derivative(%s) is %s, but must be finite and not negative.".formatted(z, slope));
      assertTrue(
          Double.isFinite(transform.secondDerivative(z)),
          () -> "secondDerivative(%s) is not finite.".formatted(z));
    }
  }

  @Test
  final void increasesUnlessConstant() {
    Transform transform = create();
    double[] values = Arrays.stream(WHOLE_RANGE).map(transform::toPhysical).toArray();
    for (int i = 1; i < values.length; i++) {
      assertTrue(values[i] >= values[i - 1], "toPhysical() falls at z = " + WHOLE_RANGE[i] + ".");
    }
    assertEquals(
        values[0] == values[values.length - 1],
        transform.isConstant(),
        "isConstant() must tell whether toPhysical() is constant");
  }

  @Test
  final void toGaussianInvertsToPhysical() {
    Transform transform = create();
    if (transform.isConstant()) {
      return;
    }
    for (double z : BULK) {
      double x = transform.toPhysical(z);
      double back = transform.toGaussian(x);
      // Where many z round to one x, any of them is right.
      assertTrue(
          Math.abs(back - z) <= tolerance()
              || (Double.isFinite(back)
                  && Math.abs(transform.toPhysical(back) - x) <= 4 * Math.ulp(x)),
          () -> "toGaussian(toPhysical(%s)) is %s.".formatted(z, back));
    }
    assertEquals(
        Double.NEGATIVE_INFINITY,
        transform.toGaussian(transform.lowerBound()),
        "toGaussian(lowerBound())");
    assertEquals(
        Double.POSITIVE_INFINITY,
        transform.toGaussian(transform.upperBound()),
        "toGaussian(upperBound())");
  }

  @Test
  final void derivativesMatchFiniteDifferences() {
    Transform transform = create();
    for (double z : BULK) {
      if (transform.isDiscrete()) {
        assertEquals(0, transform.derivative(z), "derivative() of a discrete prior");
        continue;
      }
      assertSlope("derivative", transform.derivative(z), transform::toPhysical, z);
      assertSlope("secondDerivative", transform.secondDerivative(z), transform::derivative, z);
    }
  }

  @Test
  final void takesOnlyTheValuesThatItDeclares() {
    Transform transform = create();
    int labelCount = transform.labels().size();
    for (double z : BULK) {
      double x = transform.toPhysical(z);
      assertTrue(
          x == Math.rint(x) || (!transform.isWholeNumber() && labelCount == 0),
          () -> "toPhysical(%s) is %s, which is not a whole number.".formatted(z, x));
      assertTrue(
          labelCount == 0 || (x >= 0 && x < labelCount),
          () -> "toPhysical(%s) is %s, for which there is no label.".formatted(z, x));
    }
  }

  @Test
  final void isThreadSafe() throws InterruptedException {
    Transform transform = create();
    double[] expected = Arrays.stream(BULK).map(transform::toPhysical).toArray();
    Threads.assertPassesConcurrently(
        4,
        call -> {
          int index = call % BULK.length;
          assertEquals(expected[index], transform.toPhysical(BULK[index]));
        },
        "Make the transform immutable.");
  }

  private void assertSlope(String method, double claimed, DoubleUnaryOperator function, double z) {
    Differences.assertSlopes(
        new double[] {claimed},
        step -> new double[] {function.applyAsDouble(z + step)},
        1,
        tolerance(),
        unused -> method + "(" + z + ")");
  }

  private Transform create() {
    ModelContext context = context();
    return factory().create(TestSettings.of(settings(), context.baseFolder()), context);
  }
}
