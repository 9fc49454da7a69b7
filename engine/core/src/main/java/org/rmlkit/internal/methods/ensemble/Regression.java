package org.rmlkit.internal.methods.ensemble;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Products;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.prior.GaussianMap;

/** The components of the residual as functions of the prior scores: each a slope and a bend. */
final class Regression {
  /** With many parameters one draw of the priors is much like another, so a few are enough. */
  private static final int PRIOR_DRAWS = 8;

  private final RunKernel kernel;
  private final Components components;
  private final List<RidgeFit> fits;
  private final double[][] runWeights;
  private final double[] atCentre;
  private final double[][] slopes;
  private final double[][] priorCovariance;

  /**
   * Fits the runs.
   *
   * @param residuals r for each run of the kernel
   */
  Regression(RunKernel kernel, Components components, double[][] residuals, GaussianMap map) {
    this.kernel = kernel;
    this.components = components;
    double[][] centred =
        Arrays.stream(residuals)
            .map(residual -> Vectors.minus(residual, components.centre()))
            .toArray(double[][]::new);
    fits =
        Arrays.stream(Products.dots(components.axes(), centred))
            .map(values -> RidgeFit.of(kernel, values))
            .toList();
    runWeights = fits.stream().map(RidgeFit::runWeights).toArray(double[][]::new);
    atCentre = components.project(new double[][] {components.centre()})[0];
    Arrays.setAll(atCentre, c -> atCentre[c] + kernel.offset(runWeights[c]));
    slopes = slopesOf(fits);
    double[][] moves =
        Arrays.stream(slopes)
            .map(slope -> map.apply(map.applyTransposed(slope)))
            .toArray(double[][]::new);
    priorCovariance = Products.symmetricDots(slopes, moves);
  }

  private double[][] slopesOf(List<RidgeFit> fitted) {
    double[][] sums =
        kernel.combine(
            fitted.stream()
                .map(fit -> Vectors.scaled(fit.ratio(), fit.runWeights()))
                .toArray(double[][]::new));
    Arrays.setAll(sums, c -> kernel.scaled(sums[c]));
    return sums;
  }

  /** Returns the slope in y of any other output, given its value at each run. */
  double[] slopeOf(double[] values) {
    double mean = Vectors.sum(values) / values.length;
    return slopesOf(
        List.of(RidgeFit.of(kernel, Arrays.stream(values).map(v -> v - mean).toArray())))[0];
  }

  /** Returns the components at each of these scores, by the slopes alone. */
  double[][] linearAt(double[][] scores) {
    double[][] offsets =
        Arrays.stream(scores).map(y -> Vectors.minus(y, kernel.centre())).toArray(double[][]::new);
    double[][] values = Products.dots(offsets, slopes);
    Arrays.stream(values).forEach(each -> Vectors.addScaled(each, 1, atCentre));
    return values;
  }

  /** Returns the bend of each component, at a point whose products with the runs are given. */
  double[] bendAt(double[] products) {
    double[] bends = Arrays.stream(products).map(RunKernel::bend).toArray();
    return Arrays.stream(runWeights).mapToDouble(weights -> Vectors.dot(weights, bends)).toArray();
  }

  /** Returns the components at each of these scores, whose products with the runs are given. */
  double[][] predict(double[][] scores, double[][] products) {
    double[][] values = linearAt(scores);
    IntStream.range(0, values.length)
        .forEach(i -> Vectors.addScaled(values[i], 1, bendAt(products[i])));
    return values;
  }

  /**
   * Returns for each component the prior variance that comes from slopes which the runs leave open.
   */
  double[] unseenVariances(GaussianMap map) {
    RandomStream random = RandomStream.of(0, "unseen slopes", 0);
    double[][] draws = new double[PRIOR_DRAWS][];
    Arrays.setAll(draws, unused -> map.apply(random.normals(map.dimension())));
    double[][] products = kernel.productChanges(draws);
    double all = Arrays.stream(draws).map(kernel::scaled).mapToDouble(Vectors::squaredNorm).sum();
    Map<Integer, Double> seenByStep = new HashMap<>();
    return fits.stream()
        .mapToDouble(
            fit -> {
              double seen =
                  seenByStep.computeIfAbsent(
                      fit.step(),
                      step ->
                          Arrays.stream(products)
                              .map(kernel.factor(step)::solveLower)
                              .mapToDouble(Vectors::squaredNorm)
                              .sum());
              return fit.bendVariance()
                  * fit.ratio()
                  * Math.max(0, all - fit.ratio() * seen)
                  / PRIOR_DRAWS;
            })
        .toArray();
  }

  RunKernel kernel() {
    return kernel;
  }

  Components components() {
    return components;
  }

  List<RidgeFit> fits() {
    return fits;
  }

  double[][] runWeights() {
    return runWeights;
  }

  /** Returns S: for each component, its slope in y. */
  double[][] slopes() {
    return slopes;
  }

  /** Returns SLLᵀSᵀ, the covariance that the prior gives the components through the slopes. */
  double[][] priorCovariance() {
    return priorCovariance;
  }
}
