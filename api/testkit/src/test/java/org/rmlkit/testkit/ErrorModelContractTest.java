package org.rmlkit.testkit;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.ThreadLocalRandom;
import java.util.random.RandomGenerator;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.rmlkit.spi.ErrorModel;
import org.rmlkit.spi.ErrorModelFactory;
import org.rmlkit.spi.Settings;

/** Each test of the contract must fail on the fault that it is for. */
class ErrorModelContractTest {
  /** Logistic errors, with little more than the required methods. */
  private static class Logistic implements ErrorModel {
    @Override
    public double logDensity(double measured, double predicted) {
      double size = Math.abs(measured - predicted);
      return -size - 2 * Math.log1p(Math.exp(-size));
    }

    @Override
    public double draw(double predicted, RandomGenerator random) {
      double uniform = random.nextDouble();
      return predicted + Math.log(uniform / (1 - uniform));
    }

    @Override
    public boolean allowsCensoring() {
      return true;
    }

    @Override
    public double logChanceBelow(double limit, double predicted) {
      return -Math.log1p(Math.exp(predicted - limit));
    }

    @Override
    public double logChanceAbove(double limit, double predicted) {
      return -Math.log1p(Math.exp(limit - predicted));
    }
  }

  @Test
  void aSoundModelPasses() {
    ErrorModelContract contract = of(new Logistic());
    contract.drawsFollowANormalisedDensity();
    contract.drawsDependOnTheGeneratorAlone();
    contract.takesAnyPrediction();
    contract.residualsAreRoughlyStandard();
    contract.chancesOfCensoredValuesFollowTheDensity();
  }

  @Test
  void missingConstantAndNotANumber() {
    class Careless extends Logistic {
      @Override
      public double logDensity(double measured, double predicted) {
        return super.logDensity(measured, predicted) + 0.05 + 0 * Math.log(predicted);
      }
    }
    assertCaught(of(new Careless())::drawsFollowANormalisedDensity, "every constant");
    assertCaught(of(new Careless())::takesAnyPrediction, "negative infinity");
  }

  @Test
  void generatorOfItsOwn() {
    class Unseeded extends Logistic {
      @Override
      public double draw(double predicted, RandomGenerator random) {
        return super.draw(predicted, ThreadLocalRandom.current());
      }
    }
    assertCaught(of(new Unseeded())::drawsDependOnTheGeneratorAlone, "same seed");
  }

  @Test
  void residualOfAnotherSignOrScale() {
    class Scaled extends Logistic {
      private final double factor;

      Scaled(double factor) {
        this.factor = factor;
      }

      @Override
      public double residual(double measured, double predicted) {
        return factor * super.residual(measured, predicted);
      }
    }
    assertCaught(of(new Scaled(-1))::residualsAreRoughlyStandard, "sign");
    assertCaught(of(new Scaled(5))::residualsAreRoughlyStandard, "usual size");
  }

  @Test
  void claimsThatTheDensityBelies() {
    class Boastful extends Logistic {
      @Override
      public double logChanceAbove(double limit, double predicted) {
        return logChanceBelow(limit, predicted);
      }

      @Override
      public double residual(double measured, double predicted) {
        return predicted - measured;
      }

      @Override
      public boolean allowsCorrelation() {
        return true;
      }

      @Override
      public double measurementAt(double residual, double predicted) {
        return predicted - residual;
      }

      @Override
      public OptionalDouble gaussianSd() {
        return OptionalDouble.of(1.8);
      }
    }
    ErrorModelContract contract = of(new Boastful());
    assertCaught(contract::chancesOfCensoredValuesFollowTheDensity, "logChanceAbove");
    assertCaught(contract::residualsThatMayBeCorrelatedAreExactlyNormal, "allowsCorrelation()");
    assertCaught(contract::aGaussianSdDescribesTheDensity, "gaussianSd()");
  }

  private static void assertCaught(ThrowingCallable test, String message) {
    assertThatThrownBy(test).isInstanceOf(AssertionError.class).hasMessageContaining(message);
  }

  private static ErrorModelContract of(ErrorModel model) {
    record Offer(String type, String description, ErrorModel model) implements ErrorModelFactory {
      @Override
      public ErrorModel create(Settings settings) {
        return model;
      }
    }
    return new ErrorModelContract() {
      @Override
      protected ErrorModelFactory factory() {
        return new Offer("tried", "A model under test.", model);
      }

      @Override
      protected Map<String, ?> settings() {
        return Map.of();
      }
    };
  }
}
