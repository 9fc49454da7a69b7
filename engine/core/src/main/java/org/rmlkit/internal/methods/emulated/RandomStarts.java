package org.rmlkit.internal.methods.emulated;

import java.util.Arrays;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.ScrambledSobol;

/** Starts spread evenly over the prior, every other one over a wider range. */
record RandomStarts(int dimension, long seed) {
  /** Simulators tend to hang or crash further out than this, in prior sds. */
  static final double FARTHEST = 4.2;

  /** Wide starts lie about this many prior sds further out, where data may have pulled a mode. */
  private static final double FURTHER = 0.7;

  static boolean isPriorDraw(int index) {
    return index % 2 == 0;
  }

  double[] at(int index) {
    double scale = isPriorDraw(index) ? 1 : width();
    ScrambledSobol sequence =
        new ScrambledSobol(
            RandomStream.derive(RandomStream.derive(seed, "cheap starts".hashCode()), index % 2));
    return Arrays.stream(sequence.uniforms(index / 2, dimension))
        .map(
            uniform ->
                Math.max(-FARTHEST, Math.min(FARTHEST, scale * ScrambledSobol.toNormal(uniform))))
        .toArray();
  }

  private double width() {
    return 1 + FURTHER / Math.sqrt(dimension);
  }

  /** Returns how many draws from the prior one start is worth at least. */
  double worth() {
    return (1 + Math.pow(width(), -dimension)) / 2;
  }
}
