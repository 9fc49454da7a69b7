package org.rmlkit.internal.methods.ensemble;

import java.util.Arrays;
import java.util.List;
import org.rmlkit.internal.algebra.Cholesky;
import org.rmlkit.internal.algebra.Products;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Spectrum;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/**
 * Finds and draws the noise parameters θ, with no run.
 *
 * <p>The members' own misfit would put θ far too high until they fit, and the best fit's too low.
 * So θ is the mode of its marginal posterior, with the other parameters integrated out of the
 * regression.
 */
final class NoiseLevel {
  /** The search halves its step in z from 1 down to this; θ is seldom known better. */
  private static final double FINEST_STEP = 1.0 / 64;

  /** Where the prior density has fallen by e⁻⁵⁰: the search of a hopeless fit ends there. */
  private static final double FARTHEST = 10;

  /** The change of r, in sds, over which its slope in g is taken. */
  private static final double DIFFERENCE = 0.01;

  /** Slice sampling starts from an interval this long in z, which holds most of a prior. */
  private static final double SLICE_WIDTH = 4;

  /** A few sweeps forget the start, since the noise parameters are hardly correlated. */
  private static final int SWEEPS = 4;

  /** After so many cuts a slice is a point, to rounding. */
  private static final int MOST_CUTS = 100;

  private final Scoring scoring;
  private final double[] position;
  private final double[] meanOutputs;

  /** Changes of g whose sum with standard normal weights is the prior's spread of g. */
  private final double[][] spread;

  /** The change of g from the central runs to the prior's centre, by the slopes. */
  private final double[] toPrior;

  private final double[] differences;

  /** Prepares the search, from the runs of a regression that has some component. */
  NoiseLevel(Scoring scoring, Regression regression, List<Run> runs, List<Run> central) {
    this.scoring = scoring;
    position = central.get(0).position();
    meanOutputs = Vectors.mean(central.stream().map(Run::predicted).toList());
    Components components = regression.components();
    double[][] loadings =
        Products.combinations(
            components.runWeights(),
            runs.stream()
                .map(run -> Vectors.minus(run.predicted(), meanOutputs))
                .toArray(double[][]::new),
            meanOutputs.length);
    int size = components.count();
    double[] covariance = Products.flat(regression.priorCovariance());
    for (int c = 0; c < size; c++) {
      covariance[c * size + c] += regression.fits().get(c).bendVariance();
    }
    Spectrum spectrum = Spectrum.of(covariance, size, 0);
    double[][] changes = new double[spectrum.values().length + 1][];
    for (int a = 0; a < spectrum.values().length; a++) {
      changes[a + 1] =
          Vectors.scaled(Math.sqrt(spectrum.values()[a]), spectrum.vectors().column(a));
    }
    changes[0] =
        Vectors.minus(
            regression.linearAt(new double[1][regression.kernel().centre().length])[0],
            components.project(new double[][] {components.centre()})[0]);
    differences =
        Arrays.stream(changes).mapToDouble(c -> DIFFERENCE / (1 + Vectors.norm(c))).toArray();
    double[][] outputChanges = Products.combinations(changes, loadings, meanOutputs.length);
    toPrior = outputChanges[0];
    spread = Arrays.copyOfRange(outputChanges, 1, outputChanges.length);
  }

  /** Returns the likeliest θ, by a compass search from the present one. */
  double[] likeliest() {
    double[] best = scoring.noise();
    double least = cost(best);
    for (double step = 1; step >= FINEST_STEP; ) {
      double[] before = best;
      for (int move = 0; move < 2 * best.length; move++) {
        double[] tried = best.clone();
        tried[move / 2] += move % 2 == 0 ? step : -step;
        double cost = Math.abs(tried[move / 2]) <= FARTHEST ? cost(tried) : least;
        if (cost < least) {
          least = cost;
          best = tried;
        }
      }
      step = Arrays.equals(before, best) ? step / 2 : step;
    }
    return best;
  }

  /** Returns −log of the marginal posterior of θ, up to a constant. */
  private double cost(double[] noise) {
    Point mean = scoring.target().score(scoring.at(noise).withNoise(position), meanOutputs);
    if (!mean.isUsable()) {
      return Double.POSITIVE_INFINITY;
    }
    double[] atPrior = Vectors.plus(dataRows(mean), change(mean, toPrior, differences[0]));
    double[][] slopes = new double[spread.length][];
    Arrays.setAll(slopes, a -> change(mean, spread[a], differences[a + 1]));
    Cholesky precision =
        Cholesky.ofSemidefinite(
            Products.flat(Products.symmetricDots(slopes, slopes)), slopes.length, 1);
    double[] weights = precision.solve(Products.dots(new double[][] {atPrior}, slopes)[0]);
    double[] explained = Products.combinations(new double[][] {weights}, slopes, atPrior.length)[0];
    double squares =
        Vectors.squaredNorm(noise)
            + Vectors.squaredNorm(weights)
            + Vectors.squaredDistance(atPrior, explained);
    return mean.misfit() - mean.lackOfFit() + (squares + precision.logDeterminant()) / 2;
  }

  /** Returns the change of the data's residuals for a change of g, to first order. */
  private double[] change(Point from, double[] outputChange, double difference) {
    Point to =
        scoring
            .target()
            .likelihood()
            .point(
                from.position(),
                from.parameters(),
                Vectors.plusScaled(meanOutputs, difference, outputChange));
    return to.isUsable()
        ? Vectors.scaled(1 / difference, Vectors.minus(dataRows(to), dataRows(from)))
        : new double[scoring.dataCount()];
  }

  private double[] dataRows(Point point) {
    return Arrays.copyOf(point.residual(), scoring.dataCount());
  }

  /** Returns a member's point with its own θ, drawn given its outputs by slice sampling. */
  static Point draw(Scoring scoring, Point member, RandomStream random) {
    Point point = member;
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (int coordinate : scoring.map().noiseCoordinates()) {
        point = slice(scoring.target(), point, coordinate, random);
      }
    }
    return point;
  }

  private static Point slice(Target target, Point from, int coordinate, RandomStream random) {
    double level = from.objective() - Math.log(random.uniform());
    double start = from.position()[coordinate];
    double low = start - SLICE_WIDTH * random.uniform();
    double high = low + SLICE_WIDTH;
    for (int cut = 0; cut < MOST_CUTS; cut++) {
      double[] position = from.position().clone();
      position[coordinate] = low + (high - low) * random.uniform();
      Point tried = target.score(position, from.predicted());
      if (tried.objective() <= level) {
        return tried;
      }
      if (position[coordinate] < start) {
        low = position[coordinate];
      } else {
        high = position[coordinate];
      }
    }
    return from;
  }
}
