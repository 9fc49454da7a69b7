package org.rmlkit.internal.problem.prior;

import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.spi.Transform;

/**
 * How a link's entries x = T(y; θ) change with its settings θ at one point. Central differences
 * serve every type of prior, a plugin's too, and cost no model runs.
 */
final class LinkSlopes {
  /** A step's share of its parent's spread: ε^¼, at which second differences are most exact. */
  private static final double STEP_SHARE = 1e-4;

  /** A step over which the slope changes by more than this share has met a sharper feature. */
  private static final double MOST_BEND = 1e-2;

  /** A step that is too long shrinks by this factor, so that few tries reach rounding. */
  private static final double SHRINKAGE = 16;

  private static final int MOST_TRIES = 8;

  /** The rounding of three values of a transform, in units of their last place. */
  private static final double ROUNDING_ULPS = 64;

  /** The priors with one setting a step higher and lower. */
  private record Stencil(double step, Transform above, Transform below) {}

  final Link link;

  /** ∂x_i/∂θ_j, by j and then by the entry's place in the link. */
  final double[][] bySetting;

  private final double[] gaussians;
  private final double[] physical;
  private final double[] settings;
  private final @Nullable Stencil[] stencils;

  /**
   * Differentiates a link.
   *
   * @param gaussians y
   * @param physical x
   * @param spreads how far each entry of x moves for a unit step in z; it is 0 for a discrete one
   */
  LinkSlopes(Link link, double[] gaussians, double[] physical, double[] spreads) {
    this.link = link;
    this.gaussians = gaussians;
    this.physical = physical;
    settings = Vectors.select(physical, link.parents());
    stencils = new Stencil[settings.length];
    bySetting = new double[settings.length][link.end() - link.first()];
    for (int j = 0; j < settings.length; j++) {
      double step = STEP_SHARE * spreads[link.parents()[j]];
      for (int tries = 0; tries < MOST_TRIES && stencils[j] == null; tries++, step /= SHRINKAGE) {
        stencils[j] = difference(j, (settings[j] + step) - settings[j]);
      }
    }
  }

  /** Returns ∂²x_i/∂y_i∂θ_j, laid out like the slopes. */
  double[][] crossCurvatures() {
    double[][] curvatures = new double[settings.length][link.end() - link.first()];
    for (int j = 0; j < settings.length; j++) {
      Stencil stencil = stencils[j];
      for (int i = link.first(); stencil != null && i < link.end(); i++) {
        curvatures[j][i - link.first()] =
            (stencil.above.derivative(gaussians[i]) - stencil.below.derivative(gaussians[i]))
                / (2 * stencil.step);
      }
    }
    return curvatures;
  }

  /** Returns Σ w_i ∂²x_i/∂θ_j∂θ_k over the link's entries, for a weight on each entry of x. */
  double[][] settingCurvatures(double[] weights) {
    int count = settings.length;
    double[][] curvatures = new double[count][count];
    for (int j = 0; j < count; j++) {
      Stencil first = stencils[j];
      if (first == null) {
        continue;
      }
      double alone = secondDifference(first.above, first.below, weights);
      curvatures[j][j] = alone / first.step / first.step;
      for (int k = 0; k < j; k++) {
        Stencil second = stencils[k];
        Transform above = second == null ? null : moved(j, first.step, k, second.step);
        Transform below = second == null ? null : moved(j, -first.step, k, -second.step);
        if (second != null && above != null && below != null) {
          double mixed =
              secondDifference(above, below, weights)
                  - alone
                  - secondDifference(second.above, second.below, weights);
          curvatures[j][k] = mixed / first.step / second.step / 2;
          curvatures[k][j] = curvatures[j][k];
        }
      }
    }
    return curvatures;
  }

  /** Fills one setting's slopes, unless the step is lost to rounding, impossible or too long. */
  private @Nullable Stencil difference(int setting, double step) {
    boolean isUsable = step > 0 && Double.isFinite(step);
    Transform above = isUsable ? moved(setting, step, setting, 0) : null;
    Transform below = isUsable ? moved(setting, -step, setting, 0) : null;
    if (above == null || below == null || above.isDiscrete()) {
      return null;
    }
    double[] slopes = new double[link.end() - link.first()];
    double excess = 0;
    for (int i = link.first(); i < link.end(); i++) {
      double rise = above.toPhysical(gaussians[i]) - physical[i];
      double fall = physical[i] - below.toPhysical(gaussians[i]);
      slopes[i - link.first()] = (rise + fall) / (2 * step);
      excess +=
          Math.abs(rise - fall)
              - MOST_BEND * Math.abs(rise + fall)
              - ROUNDING_ULPS * Math.ulp(physical[i]);
    }
    if (!(excess <= 0)) {
      return null;
    }
    bySetting[setting] = slopes;
    return new Stencil(step, above, below);
  }

  private @Nullable Transform moved(int setting, double step, int other, double otherStep) {
    double[] changed = settings.clone();
    changed[setting] += step;
    changed[other] += otherStep;
    return link.family().with(changed);
  }

  private double secondDifference(Transform above, Transform below, double[] weights) {
    double sum = 0;
    for (int i = link.first(); i < link.end(); i++) {
      double rise = above.toPhysical(gaussians[i]) - physical[i];
      sum += weights[i] * (rise - (physical[i] - below.toPhysical(gaussians[i])));
    }
    return sum;
  }
}
