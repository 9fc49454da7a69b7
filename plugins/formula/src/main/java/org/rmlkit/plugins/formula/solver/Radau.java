package org.rmlkit.plugins.formula.solver;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * The implicit Runge-Kutta method Radau IIA of order 5, for stiff systems (Hairer and Wanner).
 *
 * <p>The three stages' offsets Z from the start solve A⁻¹Z = hF(Z). In W = T⁻¹Z, where T⁻¹A⁻¹T has
 * the blocks γ and [α β; −β α], Newton's equations split into one of size n and one of size 2n. The
 * sensitivities share these two matrices with the states, as further right-hand sides.
 */
final class Radau implements Stepper {
  private static final double ROOT_SIX = Math.sqrt(6);
  private static final double[] NODES = {(4 - ROOT_SIX) / 10, (4 + ROOT_SIX) / 10, 1};
  private static final double[] ERROR_WEIGHTS = {
    (-13 - 7 * ROOT_SIX) / 3, (-13 + 7 * ROOT_SIX) / 3, -1.0 / 3
  };
  private static final double GAMMA = 3 + Math.cbrt(9) - Math.cbrt(3);
  private static final double ALPHA = 3 + (Math.cbrt(3) - Math.cbrt(9)) / 2;
  private static final double BETA = Math.sqrt(3) * (Math.cbrt(3) + Math.cbrt(9)) / 2;
  private static final double[][] BLOCKS = {{GAMMA, 0, 0}, {0, ALPHA, BETA}, {0, -BETA, ALPHA}};
  private static final double[][] FROM_SPLIT = {
    {0.09443876248897524, -0.1412552950209542, 0.03002919410514742},
    {0.2502131229653333, 0.20412935229379994, -0.3829421127572619},
    {1, 1, 0}
  };
  private static final double[][] TO_SPLIT = {
    {4.178718591551904, 0.32768282076106237, 0.5233764454994495},
    {-4.178718591551904, -0.32768282076106237, 0.47662355450055044},
    {0.5028726349457868, -2.571926949855605, 0.5960392048282249}
  };

  /** With more iterations than this, a shorter step is cheaper. */
  private static final int MOST_ITERATIONS = 10;

  /** The iteration ends at a correction of this share of the allowed error; the rest is less. */
  private static final double SMALL_CORRECTION = 0.1;

  /** The last step's polynomial is a useless guess for a step more than this much longer. */
  private static final double FARTHEST_GUESS = 10;

  private final Equations equations;
  private final ErrorScale scale;
  private final int stateCount;
  private final int length;

  /** The estimate is of order 3 and the solution of order 5: τ needs only 0.1 τ^(2/3) of it. */
  private final double estimateExcess;

  private final double[] jacobian;
  private final double[] startRates;
  private final double[][] offsets;
  private final double[][] lastOffsets;
  private final double[][] split;
  private final double[][] rates;
  private final double[][] corrections;
  private final double[] scratch;
  private final Block single;
  private final Block pair;
  private double step;
  private double lastStep;

  Radau(Equations equations, ErrorScale scale) {
    this.equations = equations;
    this.scale = scale;
    stateCount = equations.stateCount();
    length = stateCount * equations.width();
    estimateExcess = Math.max(1, 0.1 / Math.cbrt(scale.tolerance()));
    jacobian = new double[stateCount * stateCount];
    startRates = new double[length];
    offsets = new double[3][length];
    lastOffsets = new double[3][length];
    split = new double[3][length];
    rates = new double[3][length];
    corrections = new double[3][length];
    scratch = new double[length];
    single = new Block(0, 1);
    pair = new Block(1, 2);
  }

  @Override
  public void restart(double time, double[] states) {
    lastStep = 0;
    linearize(time, states);
  }

  @Override
  public double attempt(double time, double end, double[] states, double[] next) {
    step = end - time;
    guessOffsets();
    if (!single.factor() || !pair.factor() || !solveStages(time, end, states, next)) {
      Arrays.fill(next, Double.NaN);
      return Double.NaN;
    }
    double error = estimateError(startRates, states, next);
    if (error > 1) {
      // A start slightly off the slow path inflates the estimate; one more filtering removes that.
      Arrays.setAll(scratch, i -> states[i] + corrections[0][i]);
      equations.rates(time, scratch, rates[0]);
      error = estimateError(rates[0], states, next);
    }
    return error;
  }

  @Override
  public void accept(double end, double[] next) {
    lastStep = step;
    for (int k = 0; k < 3; k++) {
      System.arraycopy(offsets[k], 0, lastOffsets[k], 0, length);
    }
    linearize(end, next);
  }

  @Override
  public int errorOrder() {
    return 4;
  }

  private void linearize(double time, double[] states) {
    equations.rates(time, states, startRates);
    equations.jacobian(time, states, jacobian);
    // The matrix only steers the iteration, so it can do without the slope of a root at 0.
    Arrays.setAll(jacobian, i -> Double.isFinite(jacobian[i]) ? jacobian[i] : 0);
  }

  /** Extends the cubic through the last step's stages. */
  private void guessOffsets() {
    for (int k = 0; k < 3; k++) {
      Arrays.fill(offsets[k], 0);
      for (int j = 0; j < 3 && step < FARTHEST_GUESS * lastStep; j++) {
        double at = 1 + NODES[k] * step / lastStep;
        double weight = at / NODES[j];
        for (int other = 0; other < 3; other++) {
          weight *= other == j ? 1 : (at - NODES[other]) / (NODES[j] - NODES[other]);
        }
        add(offsets[k], j == 2 ? weight - 1 : weight, lastOffsets[j]);
      }
    }
  }

  private boolean solveStages(double time, double end, double[] states, double[] next) {
    mix(TO_SPLIT, offsets, split);
    double lastSize = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      correct(time, end, states);
      mix(FROM_SPLIT, split, offsets);
      Arrays.setAll(next, i -> states[i] + offsets[2][i]);
      double size = 0;
      for (double[] correction : corrections) {
        size = Math.max(size, scale.norm(correction, states, next));
      }
      if (size <= SMALL_CORRECTION) {
        return true;
      }
      // The sensitivities lag one iteration behind the states, so the second may be the larger.
      if (Double.isNaN(size) || (iteration > 1 && size >= lastSize)) {
        return false;
      }
      lastSize = size;
    }
    return false;
  }

  /** Makes one Newton step in W. */
  private void correct(double time, double end, double[] states) {
    for (int k = 0; k < 3; k++) {
      System.arraycopy(states, 0, scratch, 0, length);
      add(scratch, 1, offsets[k]);
      equations.rates(k == 2 ? end : time + NODES[k] * step, scratch, rates[k]);
    }
    mix(TO_SPLIT, rates, corrections);
    for (int k = 0; k < 3; k++) {
      for (int j = 0; j < 3; j++) {
        add(corrections[k], -BLOCKS[k][j] / step, split[j]);
      }
    }
    single.solve(corrections);
    pair.solve(corrections);
    for (int k = 0; k < 3; k++) {
      add(split[k], 1, corrections[k]);
    }
  }

  /** Leaves the error of each number in the first of the corrections, and returns their norm. */
  private double estimateError(double[] firstRates, double[] states, double[] next) {
    System.arraycopy(firstRates, 0, corrections[0], 0, length);
    for (int k = 0; k < 3; k++) {
      add(corrections[0], ERROR_WEIGHTS[k] / step, offsets[k]);
    }
    single.solve(corrections);
    return scale.norm(corrections[0], states, next) / estimateExcess;
  }

  private static void mix(double[][] weights, double[][] stages, double[][] mixed) {
    for (int k = 0; k < 3; k++) {
      for (int i = 0; i < mixed[k].length; i++) {
        mixed[k][i] =
            weights[k][0] * stages[0][i]
                + weights[k][1] * stages[1][i]
                + weights[k][2] * stages[2][i];
      }
    }
  }

  private static void add(double[] sum, double factor, double[] term) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * term[i];
    }
  }

  /** Newton's equations for some consecutive parts of W. */
  private final class Block {
    private final int first;
    private final int count;
    private final DMatrixRMaj matrix;
    private final DMatrixRMaj given;
    private final DMatrixRMaj solved;
    private final LinearSolverDense<DMatrixRMaj> solver;

    Block(int first, int count) {
      this.first = first;
      this.count = count;
      int size = count * stateCount;
      matrix = new DMatrixRMaj(size, size);
      given = new DMatrixRMaj(size, equations.width());
      solved = new DMatrixRMaj(size, equations.width());
      solver = LinearSolverFactory_DDRM.lu(size);
    }

    boolean factor() {
      matrix.zero();
      for (int k = 0; k < count; k++) {
        int corner = k * stateCount;
        for (int i = 0; i < stateCount; i++) {
          for (int j = 0; j < stateCount; j++) {
            matrix.unsafe_set(corner + i, corner + j, -jacobian[i * stateCount + j]);
          }
          for (int j = 0; j < count; j++) {
            matrix.add(corner + i, j * stateCount + i, BLOCKS[first + k][first + j] / step);
          }
        }
      }
      return solver.setA(matrix);
    }

    /** Replaces this block's parts of the right-hand sides by the solution. */
    void solve(double[][] parts) {
      for (int k = 0; k < count; k++) {
        System.arraycopy(parts[first + k], 0, given.data, k * length, length);
      }
      solver.solve(given, solved);
      for (int k = 0; k < count; k++) {
        System.arraycopy(solved.data, k * length, parts[first + k], 0, length);
      }
    }
  }
}
