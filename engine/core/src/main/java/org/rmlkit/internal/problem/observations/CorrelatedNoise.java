package org.rmlkit.internal.problem.observations;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Errors of which some runs of rows are correlated: K = diag(σ) L, with L in blocks. */
public record CorrelatedNoise(IndependentNoise scales, List<Block> blocks) implements Noise {
  /** The fitted observations from {@code start} up to {@code end}, exclusive. */
  public record Block(int start, int end, ErrorCorrelation correlation) {
    void update(double[] values, Consumer<double[]> change) {
      double[] part = Arrays.copyOfRange(values, start, end);
      change.accept(part);
      System.arraycopy(part, 0, values, start, part.length);
    }
  }

  @Override
  public void whiten(double[] values) {
    scales.whiten(values);
    blocks.forEach(block -> block.update(values, block.correlation()::solve));
  }

  @Override
  public void whitenTransposed(double[] values) {
    blocks.forEach(block -> block.update(values, block.correlation()::solveTransposed));
    scales.whitenTransposed(values);
  }

  @Override
  public double logDeterminant() {
    return scales.logDeterminant()
        + blocks.stream().mapToDouble(block -> block.correlation().logDeterminant()).sum();
  }

  @Override
  public double standardDeviation(int fittedIndex) {
    return scales.standardDeviation(fittedIndex);
  }
}
