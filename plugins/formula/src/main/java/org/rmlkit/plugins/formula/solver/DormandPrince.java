package org.rmlkit.plugins.formula.solver;

import java.util.Arrays;

/** The explicit Runge-Kutta pair of orders 5 and 4 by Dormand and Prince. It senses stiffness. */
final class DormandPrince implements Stepper {
  private static final double[] NODES = {0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1};

  /** The last row gives the solution, so its rates serve as the next step's first. */
  private static final double[][] TABLEAU = {
    {},
    {1.0 / 5},
    {3.0 / 40, 9.0 / 40},
    {44.0 / 45, -56.0 / 15, 32.0 / 9},
    {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
    {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
    {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84}
  };

  private static final double[] ERROR_WEIGHTS = {
    71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40
  };

  private static final int LAST = 6;

  private final Equations equations;
  private final ErrorScale scale;
  private final double[][] rates;
  private final double[] stage;
  private final double[] scratch;

  DormandPrince(Equations equations, ErrorScale scale) {
    this.equations = equations;
    this.scale = scale;
    int length = equations.stateCount() * equations.width();
    rates = new double[LAST + 1][length];
    stage = new double[length];
    scratch = new double[length];
  }

  @Override
  public void restart(double time, double[] states) {
    equations.rates(time, states, rates[0]);
  }

  @Override
  public double attempt(double time, double end, double[] states, double[] next) {
    double step = end - time;
    for (int k = 1; k <= LAST; k++) {
      double[] point = k == LAST ? next : stage;
      System.arraycopy(states, 0, point, 0, states.length);
      addRates(point, step, TABLEAU[k]);
      equations.rates(NODES[k] == 1 ? end : time + NODES[k] * step, point, rates[k]);
    }
    Arrays.fill(scratch, 0);
    addRates(scratch, step, ERROR_WEIGHTS);
    return scale.norm(scratch, states, next);
  }

  @Override
  public void accept(double end, double[] next) {
    System.arraycopy(rates[LAST], 0, rates[0], 0, next.length);
  }

  @Override
  public int errorOrder() {
    return 5;
  }

  /**
   * Estimates the system's fastest rate of decay, from the last attempt's two final stages. They
   * are at the same time, so their rates differ by the Jacobian times their distance.
   */
  double fastestDecay(double[] next) {
    for (int i = 0; i < next.length; i++) {
      scratch[i] = rates[LAST][i] - rates[LAST - 1][i];
    }
    double change = scale.norm(scratch, next, next);
    for (int i = 0; i < next.length; i++) {
      scratch[i] = next[i] - stage[i];
    }
    return change / scale.norm(scratch, next, next);
  }

  private void addRates(double[] sum, double step, double[] weights) {
    for (int k = 0; k < weights.length; k++) {
      double factor = step * weights[k];
      double[] term = rates[k];
      for (int i = 0; i < sum.length; i++) {
        sum[i] += factor * term[i];
      }
    }
  }
}
