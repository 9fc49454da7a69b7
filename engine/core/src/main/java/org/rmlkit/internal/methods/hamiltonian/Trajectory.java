package org.rmlkit.internal.methods.hamiltonian;

import org.rmlkit.internal.algebra.LowRankGaussian;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;

/**
 * A particle whose mass is the reference's precision M. The reference's own motion is an exact
 * rotation, and kicks supply only the rest of the force. So directions that the data do not inform
 * add no error, however many they are.
 */
final class Trajectory {
  private final LowRankGaussian reference;
  private double[] offset;
  private double[] velocity;

  Trajectory(LowRankGaussian reference, double[] position, RandomStream random) {
    this.reference = reference;
    offset = Vectors.minus(position, reference.mean());
    velocity = reference.drawOffset(random);
  }

  double[] position() {
    return Vectors.plus(reference.mean(), offset);
  }

  /** Returns the kinetic energy plus ½|z|² plus the misfit. */
  double energy(double misfit) {
    return misfit + (Vectors.squaredNorm(position()) + reference.quadraticForm(velocity)) / 2;
  }

  void rotate(double angle) {
    double[] turned = Vectors.scaled(Math.cos(angle), offset);
    Vectors.addScaled(turned, Math.sin(angle), velocity);
    velocity =
        Vectors.plusScaled(Vectors.scaled(Math.cos(angle), velocity), -Math.sin(angle), offset);
    offset = turned;
  }

  void kick(double time, double[] misfitGradient) {
    double[] pull = reference.covarianceTimes(Vectors.plus(position(), misfitGradient));
    Vectors.addScaled(velocity, -time, Vectors.minus(pull, offset));
  }
}
