package org.rmlkit.internal.methods;

import java.util.Arrays;
import java.util.Set;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.spi.Ability;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.Outcome;

/**
 * A nonlinear model of many parameters whose posterior is known. It reflects x in a mirror that
 * mixes all entries, and each datum then sees a pair of coordinates of its own.
 */
public record BentPlanes(int size, int data, boolean hasAdjoint) implements ForwardModel {
  private static final double STEEPNESS = 4;
  private static final double BEND = 0.08;

  /** Returns the residual of one pair. */
  public static double[] residual(double[] pair) {
    return new double[] {STEEPNESS * (pair[0] + BEND * pair[1] * pair[1] + 0.3 * pair[1] - 0.5)};
  }

  /** Reflects, which keeps the prior and is its own inverse. */
  public static double[] reflected(double[] x) {
    double shift = 2 * Vectors.sum(x) / x.length;
    return Arrays.stream(x).map(entry -> entry - shift).toArray();
  }

  /** Returns one pair's coordinates in each row. */
  public static double[][] pairs(double[][] rows, int pair) {
    return Arrays.stream(rows)
        .map(row -> Arrays.copyOfRange(reflected(row), 2 * pair, 2 * pair + 2))
        .toArray(double[][]::new);
  }

  @Override
  public Set<Ability> abilities() {
    return hasAdjoint ? Set.of(Ability.ADJOINT) : Set.of();
  }

  @Override
  public Outcome evaluate(double[] parameters) {
    double[] y = reflected(parameters);
    double[] values = new double[data];
    Arrays.setAll(values, i -> residual(new double[] {y[2 * i], y[2 * i + 1]})[0]);
    return Outcome.success(values);
  }

  @Override
  public Outcome adjoint(double[] parameters, double[] weights) {
    double[] y = reflected(parameters);
    double[] pulled = new double[size];
    for (int i = 0; i < data; i++) {
      pulled[2 * i] = STEEPNESS * weights[i];
      pulled[2 * i + 1] = STEEPNESS * (2 * BEND * y[2 * i + 1] + 0.3) * weights[i];
    }
    return Outcome.success(reflected(pulled));
  }
}
