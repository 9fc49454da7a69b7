package org.rmlkit.internal.methods.proposal;

import java.util.List;
import org.rmlkit.internal.algebra.Gaussian;
import org.rmlkit.internal.algebra.Spectrum;
import org.rmlkit.internal.algebra.Vectors;

/** Splits a component in two where its draws are curved or skewed beyond doubt. */
public final class Splitting {
  /** Two halves of one Gaussian part slowly, and need more than a refit does. */
  private static final int ITERATIONS = 12;

  /** The halves start this many standard deviations to each side. */
  private static final double OFFSET = 0.75;

  /** A split must gain this much in mean log density over the whole mixture. */
  private static final double SMALLEST_GAIN = 1e-3;

  /** Beyond one draw for each free number of the halves, so that a gain can be told from chance. */
  private static final int SPARE_DRAWS = 10;

  /** Akaike's allowance is half of this; the rest pays for the choice among axes and passes. */
  private static final double CHANCE_GAIN = 1.2;

  /** A smaller half is a few outliers, which the tails cover. */
  private static final double SMALLEST_HALF = 0.02;

  private record Pair(Gaussian left, Gaussian right, double leftShare, double meanLogDensity) {}

  private Splitting() {}

  static List<Component> splitIfBetter(Component parent, WeightedPoints members) {
    int dimension = parent.shape().mean().length;
    double size = members.effectiveSize();
    if (size < SPARE_DRAWS + 2 * parameterCount(dimension)) {
      return List.of(parent);
    }
    Gaussian whole = blend(parent.shape(), members, size / (size + 1));
    Pair alongLength = fitPair(whole, longestAxis(whole), members);
    Pair alongSkew = fitPair(whole, skewAxis(whole, members), members);
    Pair best = alongSkew.meanLogDensity > alongLength.meanLogDensity ? alongSkew : alongLength;
    double gain = best.meanLogDensity - meanLogDensity(whole, members);
    double noise = CHANCE_GAIN * (parameterCount(dimension) + 1) / size;
    if (!((gain - noise) * parent.weight() > SMALLEST_GAIN)) {
      return List.of(parent);
    }
    return List.of(
        part(parent, best.left, best.leftShare), part(parent, best.right, 1 - best.leftShare));
  }

  /** Returns the free numbers of a Gaussian. */
  static double parameterCount(int dimension) {
    return dimension * (dimension + 3) / 2.0;
  }

  /** Returns the Gaussian with the moments of a blend of another one and of points. */
  public static Gaussian blend(Gaussian before, WeightedPoints members, double membersShare) {
    double[] mean =
        Vectors.plusScaled(
            before.mean(), membersShare, Vectors.minus(members.mean(), before.mean()));
    double[] covariance = Vectors.scaled(1 - membersShare, before.covariance());
    Vectors.addScaled(covariance, membersShare, members.scatter(mean));
    addOuter(covariance, 1 - membersShare, Vectors.minus(before.mean(), mean));
    return Gaussian.withCovariance(mean, covariance);
  }

  static double meanLogDensity(Gaussian shape, WeightedPoints members) {
    double sum = 0;
    for (int i = 0; i < members.size(); i++) {
      sum += members.weights()[i] * shape.logDensity(members.points()[i]);
    }
    return sum / members.mass();
  }

  private static Component part(Component parent, Gaussian shape, double share) {
    return new Component(shape, parent.weight() * share, parent.exposure() * share);
  }

  private static double[] longestAxis(Gaussian shape) {
    return Spectrum.of(shape.covariance(), shape.mean().length, 0).vectors().column(0);
  }

  private static double[] skewAxis(Gaussian shape, WeightedPoints members) {
    double[] axis = new double[shape.mean().length];
    for (int i = 0; i < members.size(); i++) {
      double[] point = members.points()[i];
      Vectors.addScaled(
          axis,
          members.weights()[i] * shape.squaredDistance(point),
          Vectors.minus(point, shape.mean()));
    }
    return Vectors.norm(axis) > 0 ? axis : longestAxis(shape);
  }

  private static Pair fitPair(Gaussian whole, double[] axis, WeightedPoints members) {
    double length = Math.sqrt(whole.squaredDistance(Vectors.plus(whole.mean(), axis)));
    double[] offset = Vectors.scaled(length > 0 ? OFFSET / length : 0, axis);
    double[] covariance = whole.covariance();
    addOuter(covariance, -1, offset);
    Gaussian firstLeft = Gaussian.withCovariance(Vectors.minus(whole.mean(), offset), covariance);
    Gaussian firstRight = Gaussian.withCovariance(Vectors.plus(whole.mean(), offset), covariance);
    Pair pair = new Pair(firstLeft, firstRight, 0.5, Double.NEGATIVE_INFINITY);
    for (int iteration = 0; ; iteration++) {
      double[] toLeft = new double[members.size()];
      double[] toRight = new double[members.size()];
      double sum = 0;
      double logOdds = Math.log(pair.leftShare / (1 - pair.leftShare));
      for (int i = 0; i < members.size(); i++) {
        double left = pair.left.logDensity(members.points()[i]) + logOdds;
        double right = pair.right.logDensity(members.points()[i]);
        toLeft[i] = 1 / (1 + Math.exp(right - left));
        toRight[i] = 1 - toLeft[i];
        sum +=
            members.weights()[i]
                * (Math.max(left, right) - Math.log(Math.max(toLeft[i], toRight[i])));
      }
      WeightedPoints lefts = members.reweighted(toLeft);
      WeightedPoints rights = members.reweighted(toRight);
      double leftShare = lefts.mass() / members.mass();
      if (iteration == ITERATIONS
          || !(leftShare > SMALLEST_HALF && leftShare < 1 - SMALLEST_HALF)) {
        double meanLogDensity = sum / members.mass() + Math.log1p(-pair.leftShare);
        return new Pair(pair.left, pair.right, pair.leftShare, meanLogDensity);
      }
      pair = new Pair(fitted(firstLeft, lefts), fitted(firstRight, rights), leftShare, 0);
    }
  }

  private static Gaussian fitted(Gaussian first, WeightedPoints members) {
    double size = members.effectiveSize();
    return blend(first, members, size / (size + first.mean().length + 1));
  }

  private static void addOuter(double[] matrix, double factor, double[] vector) {
    for (int j = 0; j < vector.length; j++) {
      for (int k = 0; k < vector.length; k++) {
        matrix[j * vector.length + k] += factor * vector[j] * vector[k];
      }
    }
  }
}
