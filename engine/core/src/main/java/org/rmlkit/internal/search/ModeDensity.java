package org.rmlkit.internal.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.rmlkit.internal.algebra.Gaussian;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.target.Factor;

/** A density of z that visits each of the highest modes found equally often, or else the prior. */
public final class ModeDensity {
  /** Bounds the time of a density; lighter modes than these are left to other moves. */
  private static final int MOST_MODES = 24;

  /** The prior's share lets a chain come from anywhere. */
  private static final double PRIOR_SHARE = 0.3;

  private final int dimension;
  private final List<Factor> factors;
  private final List<List<Gaussian>> shapes = new ArrayList<>();

  ModeDensity(int dimension, List<Factor> factors, List<ModeCatalogue> catalogues) {
    this.dimension = dimension;
    this.factors = factors;
    for (ModeCatalogue catalogue : catalogues) {
      shapes.add(
          catalogue.modes().stream()
              .sorted(Comparator.comparingDouble(mode -> -mode.logMass()))
              .limit(MOST_MODES)
              .map(LaplaceApproximation::shape)
              .toList());
    }
  }

  /** Returns the density for no modes at all, which is the prior. */
  public static ModeDensity prior(int dimension) {
    return new ModeDensity(dimension, List.of(), List.of());
  }

  public double[] draw(RandomStream random) {
    double[] position = random.normals(dimension);
    for (int f = 0; f < factors.size(); f++) {
      List<Gaussian> own = shapes.get(f);
      if (!own.isEmpty() && random.uniform() > PRIOR_SHARE) {
        Gaussian shape = own.get((int) (random.uniform() * own.size()));
        factors.get(f).assign(position, shape.fromStandard(random.normals(shape.mean().length)));
      }
    }
    return position;
  }

  public double logDensity(double[] position) {
    double log = Gaussian.logStandardDensity(position);
    for (int f = 0; f < factors.size(); f++) {
      List<Gaussian> own = shapes.get(f);
      double[] coordinates = factors.get(f).project(position);
      double logPrior = Gaussian.logStandardDensity(coordinates);
      double[] terms = new double[own.size() + 1];
      for (int i = 0; i < own.size(); i++) {
        terms[i] =
            Math.log((1 - PRIOR_SHARE) / own.size())
                + own.get(i).logDensity(coordinates)
                - logPrior;
      }
      terms[own.size()] = own.isEmpty() ? 0 : Math.log(PRIOR_SHARE);
      log += Vectors.logSumExp(terms);
    }
    return log;
  }
}
