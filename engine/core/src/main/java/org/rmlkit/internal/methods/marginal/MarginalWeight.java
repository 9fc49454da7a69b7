package org.rmlkit.internal.methods.marginal;

import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.rmlkit.internal.algebra.Cholesky;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.methods.randomized.Minimizer;
import org.rmlkit.internal.methods.randomized.Reach;
import org.rmlkit.internal.methods.randomized.SlackDensity;
import org.rmlkit.internal.target.ModelAccess;

/**
 * The weight π/q of the paper's Algorithm 1, for one or two data. The proposal density q(z)
 * integrates φ(z₀) φ(e) det H over the u from which the solver reaches z.
 *
 * <p>In a variable s that makes the Gaussian factor standard, each line of the integral is scanned
 * with solves, and each edge of the reached region is bisected. The lines run along the direction
 * in which z₀ moves fastest, since the edges lie across that.
 */
public final class MarginalWeight {
  /** The most solves for one weight. */
  static final int MOST_SOLVES = 2000;

  /** In sds; less than a millionth of the mass lies beyond. */
  private static final double HALF_WIDTH = 5;

  /** One solve for each sd along the line, to find where the reach ends. */
  private static final int SCAN_STEPS = 10;

  /** These place an edge to within a sixtieth of an sd. */
  private static final int BISECTIONS = 6;

  /** Four nodes integrate a Gaussian over one sd to several digits. */
  private static final GaussIntegrator ALONG = new GaussIntegratorFactory().legendre(4);

  /** Each node costs a whole line of solves; nine reach out to 4.5 sds. */
  private static final GaussIntegrator ACROSS = new GaussIntegratorFactory().hermite(9);

  private final Minimizer state;
  private final ModelAccess model;
  private final SlackDensity density;
  private final double[] mean;
  private final double[] gram;

  /** The change of u for a unit of each s. */
  private final double[][] axes;

  /** The change of Σ u_i ∇²r_i for a unit of each u_i. */
  private final double[][] curvatures;

  private MarginalWeight(Minimizer state, double[][] curvatures, ModelAccess model) {
    this.state = state;
    this.curvatures = curvatures;
    this.model = model;
    density = new SlackDensity(state.at());
    mean = density.mean(SlackDensity.Tether.NONE);
    gram = state.at().jacobian().columnGram();
    axes = principalAxes(state.at().jacobian().rowGram());
  }

  static double log(Minimizer state, ModelAccess model) {
    int count = state.slack().length;
    double[][] curvatures = new double[count][];
    for (int i = 0; i < count; i++) {
      double[] curvature = state.second().weightedBy(Vectors.unit(count, i), model);
      if (curvature == null) {
        return Double.NEGATIVE_INFINITY;
      }
      curvatures[i] = curvature;
    }
    MarginalWeight weight = new MarginalWeight(state, curvatures, model);
    double integral = weight.meanReachedDeterminant();
    // The proposal was reached, so a quadrature that finds nothing has missed a sliver.
    double logIntegral = integral > 0 ? Math.log(integral) : state.logDeterminant();
    return weight.density.logScale(SlackDensity.Tether.NONE) - logIntegral;
  }

  private double meanReachedDeterminant() {
    if (mean.length == 1) {
      return line(mean);
    }
    return ACROSS.integrate(t -> line(Vectors.plusScaled(mean, Math.sqrt(2) * t, axes[1])))
        / Math.sqrt(Math.PI);
  }

  /** Integrates φ(s) det H over the reached part of the line u = origin + s · axis. */
  private double line(double[] origin) {
    DoubleUnaryOperator determinant = s -> determinant(Vectors.plusScaled(origin, s, axes[0]));
    DoublePredicate reached =
        s ->
            determinant.applyAsDouble(s) > 0
                && Reach.holds(state.at(), Vectors.plusScaled(origin, s, axes[0]), model);
    // Where z₀ is nearest to z, the solver is surest to arrive, however narrow the basin.
    double nearest = -Vectors.dot(origin, axes[0]) / Vectors.squaredNorm(axes[0]);
    double[] nodes =
        DoubleStream.concat(
                DoubleStream.of(Math.max(-HALF_WIDTH, Math.min(HALF_WIDTH, nearest))),
                DoubleStream.iterate(-HALF_WIDTH, s -> s + 2 * HALF_WIDTH / SCAN_STEPS)
                    .limit(SCAN_STEPS + 1))
            .sorted()
            .toArray();
    double sum = 0;
    boolean atLeft = reached.test(nodes[0]);
    for (int i = 1; i < nodes.length; i++) {
      boolean atRight = reached.test(nodes[i]);
      if (atLeft || atRight) {
        double from = atLeft ? nodes[i - 1] : edge(reached, nodes[i], nodes[i - 1]);
        double to = atRight ? nodes[i] : edge(reached, nodes[i - 1], nodes[i]);
        sum += gaussianIntegral(determinant, from, to);
      }
      atLeft = atRight;
    }
    return sum;
  }

  private static double gaussianIntegral(DoubleUnaryOperator function, double from, double to) {
    double half = (to - from) / 2;
    return ALONG.integrate(
        t -> {
          double s = from + half * (t + 1);
          return half * function.applyAsDouble(s) * Math.exp(-s * s / 2) / Math.sqrt(2 * Math.PI);
        });
  }

  private static double edge(DoublePredicate reached, double inside, double outside) {
    double step = (outside - inside) / 2;
    double edge = inside + step;
    for (int i = 0; i < BISECTIONS; i++) {
      step /= 2;
      edge += reached.test(edge) ? step : -step;
    }
    return edge;
  }

  private double determinant(double[] slack) {
    double[] matrix = gram.clone();
    for (int i = 0; i < slack.length; i++) {
      Vectors.addScaled(matrix, slack[i], curvatures[i]);
    }
    Cholesky factor = Cholesky.of(matrix, state.at().jacobian().columns(), 1);
    return factor == null ? 0 : Math.exp(factor.logDeterminant());
  }

  /** Returns the eigenvectors of I + GGᵀ over the roots of their eigenvalues, the largest first. */
  private static double[][] principalAxes(double[] rowGram) {
    if (rowGram.length == 1) {
      return new double[][] {{1 / Math.sqrt(1 + rowGram[0])}};
    }
    double angle = Math.atan2(2 * rowGram[1], rowGram[0] - rowGram[3]) / 2;
    double[][] axes = {{Math.cos(angle), Math.sin(angle)}, {-Math.sin(angle), Math.cos(angle)}};
    return Arrays.stream(axes)
        .map(
            v -> {
              double value =
                  rowGram[0] * v[0] * v[0]
                      + 2 * rowGram[1] * v[0] * v[1]
                      + rowGram[3] * v[1] * v[1];
              return Vectors.scaled(1 / Math.sqrt(1 + value), v);
            })
        .toArray(double[][]::new);
  }
}
