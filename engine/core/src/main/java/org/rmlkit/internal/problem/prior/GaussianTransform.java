package org.rmlkit.internal.problem.prior;

import org.rmlkit.spi.Transform;

/** The prior of an entry that an ensemble describes: it or its logarithm is Gaussian. */
public record GaussianTransform(double mean, double sd, boolean isLogScale) implements Transform {
  /** The exponential of this is still a normal double, either way. */
  private static final double LARGEST_EXPONENT = 690;

  @Override
  public double toPhysical(double gaussian) {
    double value = mean + sd * gaussian;
    return isLogScale
        ? Math.exp(Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, value)))
        : value;
  }

  @Override
  public double toGaussian(double physical) {
    return ((isLogScale ? Math.log(Math.max(0, physical)) : physical) - mean) / sd;
  }

  @Override
  public double derivative(double gaussian) {
    return isLogScale ? sd * toPhysical(gaussian) : sd;
  }

  @Override
  public double secondDerivative(double gaussian) {
    return isLogScale ? sd * derivative(gaussian) : 0;
  }

  @Override
  public double lowerBound() {
    return isLogScale ? 0 : Double.NEGATIVE_INFINITY;
  }

  @Override
  public boolean isConstant() {
    return sd == 0;
  }
}
