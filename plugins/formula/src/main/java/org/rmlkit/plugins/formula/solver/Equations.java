package org.rmlkit.plugins.formula.solver;

/**
 * The system y′ = f(t, y), at fixed parameters. A vector u holds {@link #width} numbers for each
 * state, side by side: its value, and then its derivative by each parameter.
 */
public interface Equations {
  int stateCount();

  /** Returns 1 plus the number of parameters whose sensitivities are carried along. */
  int width();

  /** Returns the size of the parameter in a column of u, from 1 on. */
  double parameterSize(int column);

  /** Writes u′. */
  void rates(double time, double[] states, double[] rates);

  /** Writes ∂f/∂y by rows, for the values alone. */
  void jacobian(double time, double[] states, double[] matrix);

  /** Returns the last time up to {@code end} before f jumps with time, or else {@code end}. */
  double endOfSmoothPart(double time, double end);
}
