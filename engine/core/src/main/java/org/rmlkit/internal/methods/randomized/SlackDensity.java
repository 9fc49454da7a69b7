package org.rmlkit.internal.methods.randomized;

import org.rmlkit.internal.algebra.Cholesky;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.target.Linearization;

/**
 * The densities k(u | z) = N(W⁻¹η, W⁻¹) at one z, with η = r − Gz and W = (I + (1 + λ)GGᵀ)(I +
 * κGGᵀ). With λ = κ = 0 it is how the solves themselves spread u.
 */
public final class SlackDensity {
  /**
   * How tightly k holds the prior draw z₀ = z + Gᵀu to z, so that it lies in the basin of z.
   *
   * @param lambda λ, which holds it alike everywhere
   * @param kappa κ, below 1, which holds it more tightly where the model is steep
   */
  public record Tether(double lambda, double kappa) {
    public static final Tether NONE = new Tether(0, 0);
  }

  private final Matrix jacobian;
  private final double[] offset;
  private final boolean inDataSpace;
  private final int size;

  /** GGᵀ, or GᵀG if that is smaller. */
  private final double[] gram;

  public SlackDensity(Linearization at) {
    jacobian = at.jacobian();
    offset = Vectors.minus(at.point().residual(), jacobian.times(at.point().position()));
    inDataSpace = jacobian.rows() <= jacobian.columns();
    size = Math.min(jacobian.rows(), jacobian.columns());
    gram = inDataSpace ? jacobian.rowGram() : jacobian.columnGram();
  }

  /** Returns W⁻¹η. */
  public double[] mean(Tether tether) {
    return solve(tether, offset);
  }

  /** Draws u, as W⁻¹ times η plus a noise whose covariance is W. */
  public double[] draw(Tether tether, RandomStream random) {
    double first = 1 + tether.lambda;
    double[] spread =
        Vectors.scaled(Math.sqrt(first + tether.kappa), random.normals(jacobian.columns()));
    Vectors.addScaled(
        spread,
        Math.sqrt(first * tether.kappa),
        jacobian.transposeTimes(random.normals(jacobian.rows())));
    double[] sum = Vectors.plus(offset, random.normals(jacobian.rows()));
    return solve(tether, Vectors.plus(sum, jacobian.times(spread)));
  }

  /** Returns log det(I + GᵀG), which is log det H but for the second derivatives. */
  public double logGaussNewtonDeterminant() {
    return new Factor(1).logDeterminant();
  }

  /** Returns ½ log det W − ½ ηᵀW⁻¹η, the part of the log weight that depends on z alone. */
  public double logScale(Tether tether) {
    Factor first = new Factor(1 + tether.lambda);
    if (tether.kappa == 0) {
      return (first.logDeterminant() - first.misfit()) / 2;
    }
    Factor second = new Factor(tether.kappa);
    // By partial fractions.
    double misfit =
        (first.scale * first.misfit() - second.scale * second.misfit())
            / (first.scale - second.scale);
    return (first.logDeterminant() + second.logDeterminant() - misfit) / 2;
  }

  /** Returns log w + log det H for the state (z, u), up to a constant that no tether changes. */
  public double logWeightTimesDeterminant(Tether tether, double[] slack) {
    double[] pull = jacobian.transposeTimes(slack);
    double penalty =
        (tether.lambda + tether.kappa) * Vectors.squaredNorm(pull)
            + (1 + tether.lambda) * tether.kappa * Vectors.squaredNorm(jacobian.times(pull));
    return logScale(tether) - penalty / 2;
  }

  private double[] solve(Tether tether, double[] vector) {
    double[] half = new Factor(1 + tether.lambda).solve(vector);
    return tether.kappa == 0 ? half : new Factor(tether.kappa).solve(half);
  }

  /** The matrix I + scale · GGᵀ. */
  private final class Factor {
    private final double scale;
    private final Cholesky cholesky;

    Factor(double scale) {
      this.scale = scale;
      cholesky = Cholesky.ofSemidefinite(gram, size, 1 / scale);
    }

    double logDeterminant() {
      return cholesky.logDeterminant() + size * Math.log(scale);
    }

    /** Returns ηᵀ times the inverse times η, as a sum of squares, which cannot cancel. */
    double misfit() {
      if (inDataSpace) {
        return Vectors.squaredNorm(cholesky.solveLower(offset)) / scale;
      }
      double[] fit = cholesky.solve(jacobian.transposeTimes(offset));
      return Vectors.squaredDistance(offset, jacobian.times(fit))
          + Vectors.squaredNorm(fit) / scale;
    }

    double[] solve(double[] vector) {
      return inDataSpace
          ? Vectors.scaled(1 / scale, cholesky.solve(vector))
          : Vectors.minus(vector, jacobian.times(cholesky.solve(jacobian.transposeTimes(vector))));
    }
  }
}
