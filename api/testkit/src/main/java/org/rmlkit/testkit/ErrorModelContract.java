package org.rmlkit.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.rmlkit.spi.ErrorModel;
import org.rmlkit.spi.ErrorModelFactory;
import org.rmlkit.spi.Plugin;

/** The tests that every error model must pass. Extend this class and describe one set-up. */
public abstract class ErrorModelContract {
  /** What a search may come up with. */
  private static final double[] ABSURD_PREDICTIONS = {
    -1e30, -1e6, -1, 0, 1e-30, 1e-6, 1, 1e6, 1e30
  };

  /** Well above the error of integrating a density with a kink, and far below any real slip. */
  private static final double CHANCE_TOLERANCE = 1e-4;

  /** For formulas that should agree but for rounding. */
  private static final double ROUNDING = 1e-6;

  /**
   * The median size of a standard normal is 0.67. A residual outside these bounds is on a wrong
   * scale, whereas the deviance of rare counts or of Cauchy errors is inside.
   */
  private static final double SMALLEST_MEDIAN_RESIDUAL = 0.2;

  private static final double LARGEST_MEDIAN_RESIDUAL = 2;

  /** For subclasses. */
  protected ErrorModelContract() {}

  /** Returns the factory under test. */
  protected abstract ErrorModelFactory factory();

  /** Returns the keys of an {@code errors} mapping, with numbers; see {@link TestSettings}. */
  protected abstract Map<String, ?> settings();

  /** Returns ordinary predictions at which to test: 0.7, 4 and 60. */
  protected double[] predictions() {
    return new double[] {0.7, 4, 60};
  }

  @Test
  final void factoryDescribesItself() {
    FactoryChecks.assertDescribed(factory(), settings().keySet());
  }

  @Test
  final void factoryIsFoundByServiceLoader() {
    FactoryChecks.assertRegistered(factory(), Plugin::errorModels);
  }

  @Test
  final void drawsFollowANormalisedDensity() {
    ErrorModel model = create();
    for (double predicted : predictions()) {
      new SimulatedMeasurements(model, predicted).assertFollowTheDensity();
    }
  }

  @Test
  final void drawsDependOnTheGeneratorAlone() {
    ErrorModel model = create();
    for (double predicted : predictions()) {
      assertTrue(
          Arrays.equals(
              new SimulatedMeasurements(model, predicted).landmarks(),
              new SimulatedMeasurements(model, predicted).landmarks()),
          "draw() gives other values from the same seed. Use only the generator that it is given.");
    }
  }

  @Test
  final void takesAnyPrediction() {
    ErrorModel model = create();
    for (double measured : new SimulatedMeasurements(model, predictions()[0]).landmarks()) {
      for (double predicted : ABSURD_PREDICTIONS) {
        String arguments = "(" + measured + ", " + predicted + ")";
        double logDensity = model.logDensity(measured, predicted);
        assertIsLogarithm(logDensity, "logDensity" + arguments);
        double residual = model.residual(measured, predicted);
        assertFalse(
            Double.isNaN(residual) && Double.isFinite(logDensity),
            "residual" + arguments + " is NaN, although the density there is above zero.");
        if (model.allowsCensoring()) {
          assertIsLogarithm(
              model.logChanceBelow(measured, predicted), "logChanceBelow" + arguments);
          assertIsLogarithm(
              model.logChanceAbove(measured, predicted), "logChanceAbove" + arguments);
        }
      }
    }
  }

  @Test
  final void residualsAreRoughlyStandard() {
    ErrorModel model = create();
    for (double predicted : predictions()) {
      double[] measured = new SimulatedMeasurements(model, predicted).sorted();
      double[] residuals = Arrays.stream(measured).map(y -> model.residual(y, predicted)).toArray();
      assertTrue(
          residuals[0] > residuals[residuals.length - 1],
          "residual() must be higher for a low measurement than for a high one. Change its sign.");
      double median =
          Arrays.stream(residuals).map(Math::abs).sorted().toArray()[residuals.length / 2];
      assertTrue(
          median > SMALLEST_MEDIAN_RESIDUAL && median < LARGEST_MEDIAN_RESIDUAL,
          ("At the prediction %s the median size of residual() is %s, and a standard normal's is"
                  + " 0.67. Override it to divide the error by its usual size.")
              .formatted(predicted, median));
    }
  }

  @Test
  final void chancesOfCensoredValuesFollowTheDensity() {
    ErrorModel model = create();
    if (!model.allowsCensoring()) {
      return;
    }
    for (double predicted : predictions()) {
      SimulatedMeasurements simulated = new SimulatedMeasurements(model, predicted);
      double[] limits = simulated.landmarks();
      double expected = Math.exp(model.logChanceBelow(limits[0], predicted));
      simulated.assertShareBelow(limits[0], expected, "logChanceBelow()");
      for (int i = 0; i < limits.length; i++) {
        String arguments = "(" + limits[i] + ", " + predicted + ")";
        expected += i == 0 ? 0 : simulated.chanceBetween(limits[i - 1], limits[i]);
        double below = Math.exp(model.logChanceBelow(limits[i], predicted));
        assertEquals(
            expected,
            below,
            CHANCE_TOLERANCE,
            "exp(logChanceBelow" + arguments + "), by the density");
        double at = model.isDiscrete() ? Math.exp(model.logDensity(limits[i], predicted)) : 0;
        assertEquals(
            1 - below - at,
            Math.exp(model.logChanceAbove(limits[i], predicted)),
            CHANCE_TOLERANCE,
            "exp(logChanceAbove" + arguments + "), which leaves out the limit itself");
      }
    }
  }

  @Test
  final void residualsThatMayBeCorrelatedAreExactlyNormal() {
    ErrorModel model = create();
    if (!model.allowsCorrelation()) {
      return;
    }
    for (double predicted : predictions()) {
      for (double residual : DoubleStream.of(-2.5, -0.6, 0.1, 1.7).toArray()) {
        double measured = model.measurementAt(residual, predicted);
        assertEquals(
            residual, model.residual(measured, predicted), ROUNDING, "residual(measurementAt())");
        double step = Math.sqrt(ROUNDING) / 10;
        double rise =
            model.measurementAt(residual + step, predicted)
                - model.measurementAt(residual - step, predicted);
        assertEquals(
            logNormalDensity(residual, Math.abs(rise) / (2 * step)),
            model.logDensity(measured, predicted),
            CHANCE_TOLERANCE,
            "allowsCorrelation() says that residual() is standard normal, and logDensity() then is");
      }
    }
  }

  @Test
  final void aGaussianSdDescribesTheDensity() {
    ErrorModel model = create();
    if (model.gaussianSd().isEmpty()) {
      return;
    }
    double sd = model.gaussianSd().getAsDouble();
    for (double predicted : predictions()) {
      for (double measured : new SimulatedMeasurements(model, predicted).landmarks()) {
        assertEquals(
            logNormalDensity((predicted - measured) / sd, sd),
            model.logDensity(measured, predicted),
            ROUNDING,
            "logDensity(" + measured + ", " + predicted + "), by gaussianSd()");
      }
    }
  }

  @Test
  final void isThreadSafe() throws InterruptedException {
    ErrorModel model = create();
    double[] predicted = predictions();
    double[] measured =
        Arrays.stream(predicted).map(g -> model.draw(g, new SplittableRandom(1))).toArray();
    double[] expected = new double[predicted.length];
    Arrays.setAll(expected, i -> model.logDensity(measured[i], predicted[i]));
    Threads.assertPassesConcurrently(
        4,
        call -> {
          int i = call % predicted.length;
          assertEquals(expected[i], model.logDensity(measured[i], predicted[i]));
        },
        "Make the error model immutable.");
  }

  private static double logNormalDensity(double residual, double sd) {
    return -residual * residual / 2 - Math.log(sd * Math.sqrt(2 * Math.PI));
  }

  private static void assertIsLogarithm(double value, String call) {
    assertTrue(
        value < Double.POSITIVE_INFINITY,
        call + " is " + value + ". Return negative infinity for what is impossible.");
  }

  private ErrorModel create() {
    return factory().create(TestSettings.of(settings()));
  }
}
