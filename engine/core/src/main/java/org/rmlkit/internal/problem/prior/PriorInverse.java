package org.rmlkit.internal.problem.prior;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rmlkit.spi.Transform;

/** Works back from x to z; see {@link Prior#toGaussian}. */
final class PriorInverse {
  /** The misfit allowed in y: what six printed digits leave, and too little to move a model. */
  private static final double GAUSSIAN_TOLERANCE = 1e-4;

  /** The relative difference from a fixed value that rounding in a product explains. */
  private static final double FIXED_TOLERANCE = 1e-12;

  private final Prior prior;
  private final double[] physical;
  private final double[] gaussians;

  private PriorInverse(Prior prior, double[] physical) {
    this.prior = prior;
    this.physical = physical.clone();
    gaussians = new double[physical.length];
    Arrays.fill(gaussians, Double.NaN);
  }

  static Optional<double[]> of(Prior prior, double[] physical, boolean mustFit) {
    PriorInverse inverse = new PriorInverse(prior, physical);
    return inverse.findGaussians() ? inverse.findIndependent(mustFit) : Optional.empty();
  }

  private boolean findGaussians() {
    for (int i = 0; i < physical.length; i++) {
      if (prior.transforms().get(i) instanceof Tied tied && Double.isNaN(physical[tied.leader()])) {
        physical[tied.leader()] = physical[i] / tied.ratio();
      }
    }
    double[] followed = prior.followTies(physical);
    Arrays.setAll(physical, i -> Double.isNaN(physical[i]) ? followed[i] : physical[i]);
    for (int i = 0; i < physical.length; i++) {
      if (!prior.links().isLinked(i) && !invert(i, prior.transforms().get(i))) {
        return false;
      }
    }
    for (Link link : prior.links().inOrder()) {
      Transform given = link.given(physical);
      if (given == null
          || !IntStream.range(link.first(), link.end()).allMatch(i -> invert(i, given))) {
        return false;
      }
    }
    return true;
  }

  /** Finds one entry's y. One that is not known stays open, unless another prior needs it. */
  private boolean invert(int entry, Transform transform) {
    double value = physical[entry];
    if (Double.isNaN(value)) {
      if (prior.links().isParent(entry)) {
        physical[entry] = transform.toPhysical(0);
        gaussians[entry] = 0;
      }
      return true;
    }
    if (transform.isConstant()) {
      return isSame(transform.toPhysical(0), value);
    }
    gaussians[entry] = transform.toGaussian(value);
    return Double.isFinite(gaussians[entry])
        && (!transform.isDiscrete() || isSame(transform.toPhysical(gaussians[entry]), value));
  }

  private Optional<double[]> findIndependent(boolean mustFit) {
    double[] independent = prior.gaussianMap().nearestPreimage(gaussians);
    double[] reached = prior.gaussians(independent);
    for (int i = 0; mustFit && i < reached.length; i++) {
      if (Math.abs(reached[i] - gaussians[i]) > GAUSSIAN_TOLERANCE) {
        return Optional.empty();
      }
    }
    return Optional.of(independent);
  }

  private static boolean isSame(double expected, double value) {
    return Math.abs(value - expected) <= FIXED_TOLERANCE * Math.abs(expected);
  }
}
