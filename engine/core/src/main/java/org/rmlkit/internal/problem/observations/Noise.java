package org.rmlkit.internal.problem.observations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rmlkit.internal.algebra.Vectors;

/**
 * Gaussian errors of the fitted observations, with the covariance KKᵀ. K = diag(σ) L, where L is
 * the identity but for some blocks. Every index here counts the fitted observations only.
 */
public record Noise(double[] standardDeviations, List<Block> blocks) {
  /** Correlated errors, from {@code start} up to {@code end}, exclusive. */
  public record Block(int start, int end, ErrorCorrelation correlation) {
    private double[] partOf(double[] values) {
      return Arrays.copyOfRange(values, start, end);
    }

    private void put(double[] part, double[] values) {
      System.arraycopy(part, 0, values, start, part.length);
    }
  }

  /** Replaces v by K⁻¹v. */
  public void whiten(double[] values) {
    divide(values);
    for (Block block : blocks) {
      double[] part = block.partOf(values);
      block.correlation.solve(part);
      block.put(part, values);
    }
  }

  /** Replaces v by K⁻ᵀv. */
  public void whitenTransposed(double[] values) {
    for (Block block : blocks) {
      double[] part = block.partOf(values);
      block.correlation.solveTransposed(part);
      block.put(part, values);
    }
    divide(values);
  }

  private void divide(double[] values) {
    for (int i = 0; i < standardDeviations.length; i++) {
      values[i] /= standardDeviations[i];
    }
  }

  /** Returns Kv, which turns independent standard normals into errors. */
  public double[] colour(double[] independent) {
    double[] errors = independent.clone();
    blocks.forEach(block -> block.put(block.correlation.apply(block.partOf(errors)), errors));
    return Vectors.product(errors, standardDeviations);
  }

  /** Returns the log density of each error, given all the others. */
  public double[] logDensities(double[] errors) {
    double[] scaled = errors.clone();
    divide(scaled);
    double[] densities = new double[errors.length];
    for (Block block : blocks) {
      block.put(block.correlation.gainsFromTheOthers(block.partOf(scaled)), densities);
    }
    for (int i = 0; i < densities.length; i++) {
      densities[i] -=
          (scaled[i] * scaled[i] + Math.log(2 * Math.PI)) / 2 + Math.log(standardDeviations[i]);
    }
    return densities;
  }

  /** Returns log det K. */
  public double logDeterminant() {
    return Arrays.stream(standardDeviations).map(Math::log).sum()
        + blocks.stream().mapToDouble(block -> block.correlation.logDeterminant()).sum();
  }

  public double standardDeviation(int fittedIndex) {
    return standardDeviations[fittedIndex];
  }

  /** Returns the errors of some of the observations, whose indices are in order. */
  Noise restrictedTo(int[] kept) {
    List<Block> remaining = new ArrayList<>();
    for (Block block : blocks) {
      int[] inside =
          Arrays.stream(kept)
              .filter(index -> index >= block.start && index < block.end)
              .map(index -> index - block.start)
              .toArray();
      if (inside.length > 0) {
        int start = Arrays.binarySearch(kept, block.start + inside[0]);
        boolean isWhole = inside.length == block.end - block.start;
        remaining.add(
            new Block(
                start,
                start + inside.length,
                isWhole ? block.correlation : block.correlation.restrictedTo(inside)));
      }
    }
    return new Noise(Vectors.select(standardDeviations, kept), List.copyOf(remaining));
  }
}
