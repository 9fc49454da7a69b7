package org.rmlkit.internal.problem.observations;

import java.util.Arrays;

/**
 * The correlation exp(−distance / length) along a line. Such errors are a Markov chain: each is ρ
 * times its predecessor plus √(1 − ρ²) times new noise, so whitening takes one pass.
 */
public final class ExponentialCorrelation implements ErrorCorrelation {
  private final int[] order;
  private final double[] gaps;
  private final double[] persistence;
  private final double[] innovation;

  /**
   * Makes the factor.
   *
   * @param order the errors' indices along the line
   * @param gaps in that order, each distance from the predecessor in correlation lengths: above
   *     zero, and infinite at the start of a series
   */
  public ExponentialCorrelation(int[] order, double[] gaps) {
    this.order = order;
    this.gaps = gaps;
    this.persistence = Arrays.stream(gaps).map(gap -> Math.exp(-gap)).toArray();
    this.innovation = Arrays.stream(gaps).map(gap -> Math.sqrt(-Math.expm1(-2 * gap))).toArray();
  }

  @Override
  public void solve(double[] values) {
    for (int i = order.length - 1; i > 0; i--) {
      values[order[i]] = (values[order[i]] - persistence[i] * values[order[i - 1]]) / innovation[i];
    }
  }

  @Override
  public void solveTransposed(double[] values) {
    for (int i = 1; i < order.length; i++) {
      values[order[i]] /= innovation[i];
      values[order[i - 1]] -= persistence[i] * values[order[i]];
    }
  }

  @Override
  public double[] apply(double[] independent) {
    double[] values = independent.clone();
    for (int i = 1; i < order.length; i++) {
      values[order[i]] = persistence[i] * values[order[i - 1]] + innovation[i] * values[order[i]];
    }
    return values;
  }

  @Override
  public double logDeterminant() {
    return Arrays.stream(innovation).map(Math::log).sum();
  }

  @Override
  public double[] precisions() {
    double[] precisions = new double[order.length];
    for (int i = 0; i < order.length; i++) {
      double fromNext = i + 1 < order.length ? persistence[i + 1] / innovation[i + 1] : 0;
      precisions[order[i]] = 1 / (innovation[i] * innovation[i]) + fromNext * fromNext;
    }
    return precisions;
  }

  @Override
  public ErrorCorrelation restrictedTo(int[] kept) {
    int[] keptOrder = new int[kept.length];
    double[] keptGaps = new double[kept.length];
    int count = 0;
    for (int i = 0; i < order.length && count < kept.length; i++) {
      keptGaps[count] += gaps[i];
      int index = Arrays.binarySearch(kept, order[i]);
      if (index >= 0) {
        keptOrder[count++] = index;
      }
    }
    return new ExponentialCorrelation(keptOrder, keptGaps);
  }
}
