package org.rmlkit.plugins.transforms;

import java.util.function.IntPredicate;
import org.rmlkit.spi.Transform;

/** A prior with separate values, numbered from 0 in rising order. Each takes one step of z. */
abstract class Staircase implements Transform {
  abstract int stepCount();

  abstract double value(int step);

  /** Returns the probability of the steps below this one, for 0 up to the number of steps. */
  abstract double massBelow(int step);

  /** Returns the probability of this step and all above it, without rounding to 1 − massBelow. */
  abstract double massFrom(int step);

  @Override
  public final double toPhysical(double gaussian) {
    double tail = StandardNormal.tail(gaussian);
    return value(
        firstStep(
            step -> gaussian <= 0 ? massBelow(step + 1) >= tail : massFrom(step + 1) <= tail));
  }

  @Override
  public final double toGaussian(double physical) {
    if (physical > value(stepCount() - 1)) {
      return Double.POSITIVE_INFINITY;
    }
    int step = firstStep(each -> value(each) >= physical);
    int next = value(step) == physical ? step + 1 : step;
    return StandardNormal.fromTails(
        (massBelow(step) + massBelow(next)) / 2, (massFrom(step) + massFrom(next)) / 2);
  }

  @Override
  public final double derivative(double gaussian) {
    return 0;
  }

  @Override
  public final double secondDerivative(double gaussian) {
    return 0;
  }

  @Override
  public final double lowerBound() {
    return Math.nextDown(value(0));
  }

  @Override
  public final double upperBound() {
    return Math.nextUp(value(stepCount() - 1));
  }

  @Override
  public final boolean isConstant() {
    return stepCount() == 1;
  }

  @Override
  public final boolean isDiscrete() {
    return true;
  }

  /** Bisects for the first step that passes a test which all later ones pass too. */
  private int firstStep(IntPredicate passes) {
    int low = 0;
    int high = stepCount() - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (passes.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
