package org.rmlkit.internal.methods.mixture;

import java.util.List;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.target.Factor;
import org.rmlkit.internal.target.Point;

/**
 * One draw of the mixture. The arrays have an entry for each factor.
 *
 * @param parameters x
 * @param logTargets the normalised prior density times exp(−misfit)
 * @param logProposals the density of the stage that made it
 * @param inBulk whether it came from the components' Gaussian layers
 */
record Draw(
    double[] parameters,
    double[][] coordinates,
    double[] logTargets,
    double[] logProposals,
    int stage,
    boolean inBulk,
    boolean failed) {

  static Draw of(
      Point point, List<Factor> factors, FrozenProposal source, int stage, boolean inBulk) {
    double[][] coordinates = new double[factors.size()][];
    double[] logTargets = new double[factors.size()];
    for (int f = 0; f < factors.size(); f++) {
      Factor factor = factors.get(f);
      coordinates[f] = factor.project(point.position());
      logTargets[f] = -factor.objective(point) - factor.dimension() * Math.log(2 * Math.PI) / 2;
    }
    return new Draw(
        point.parameters(),
        coordinates,
        logTargets,
        source.logDensities(coordinates),
        stage,
        inBulk,
        point.hasFailed());
  }

  double logWeight() {
    return Vectors.sum(logTargets) - Vectors.sum(logProposals);
  }
}
