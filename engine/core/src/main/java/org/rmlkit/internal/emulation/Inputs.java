package org.rmlkit.internal.emulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.ScrambledSobol;
import org.rmlkit.internal.problem.prior.Prior;

/**
 * What an emulator takes g to be a function of: the entries of x that reach the model, each as it
 * is or as its logarithm, in units of its prior's width. So steps and links in the priors leave it
 * smooth. A field with more cells than unknowns goes by z instead.
 *
 * @param axes empty if z is used
 */
record Inputs(List<Axis> axes) {
  /** Enough draws from the prior to tell its width and its skew. */
  private static final int PRIOR_DRAWS = 256;

  /** The normal score beyond which a prior is taken to have no values. */
  private static final double FAR_SCORE = -8;

  /** A discrete entry with up to so many values has an axis for each, as they may have no order. */
  private static final int MOST_LEVELS = 8;

  /**
   * One entry of x.
   *
   * @param width its prior's; and {@code logWidth} that of its logarithm, or NaN if it has none
   * @param level if not NaN, the axis only says whether the entry has this value
   */
  record Axis(int entry, double width, double logWidth, boolean logged, double level) {
    double of(double[] parameters) {
      if (!Double.isNaN(level)) {
        return parameters[entry] == level ? 1 : 0;
      }
      return logged
          ? Math.log(Math.max(Double.MIN_NORMAL, parameters[entry])) / logWidth
          : parameters[entry] / width;
    }

    Axis withLog(boolean wanted) {
      return new Axis(entry, width, logWidth, wanted && logWidth > 0, level);
    }
  }

  /** Takes logarithms where they make the prior more symmetric. */
  static Inputs of(Prior prior, int[] modelEntries) {
    int[] free =
        Arrays.stream(modelEntries)
            .filter(entry -> !prior.transforms().get(entry).isConstant() && !prior.isTied(entry))
            .toArray();
    if (free.length > prior.dimension()) {
      return new Inputs(List.of());
    }
    ScrambledSobol sequence = new ScrambledSobol(0);
    List<double[]> draws =
        IntStream.range(0, PRIOR_DRAWS)
            .mapToObj(
                i ->
                    Arrays.stream(sequence.uniforms(i, prior.dimension()))
                        .map(ScrambledSobol::toNormal)
                        .toArray())
            .map(prior::toPhysical)
            .toList();
    return new Inputs(
        Arrays.stream(free).boxed().flatMap(entry -> axes(prior, entry, draws).stream()).toList());
  }

  private static List<Axis> axes(Prior prior, int entry, List<double[]> draws) {
    double[] sorted =
        draws.stream().mapToDouble(draw -> draw[entry]).filter(Double::isFinite).sorted().toArray();
    double[] levels = Arrays.stream(sorted).distinct().toArray();
    if (prior.isDiscrete(entry) && levels.length > 1 && levels.length <= MOST_LEVELS) {
      return Arrays.stream(levels)
          .mapToObj(level -> new Axis(entry, 1, Double.NaN, false, level))
          .toList();
    }
    double low = sorted[sorted.length / 6];
    double middle = sorted[sorted.length / 2];
    double high = sorted[sorted.length * 5 / 6];
    double width = high > low ? (high - low) / 2 : 1;
    boolean positive =
        high > low && sorted[0] > 0 && prior.transforms().get(entry).toPhysical(FAR_SCORE) > 0;
    if (!positive) {
      return List.of(new Axis(entry, width, Double.NaN, false, Double.NaN));
    }
    double logWidth = Math.log(high / low) / 2;
    double skew = Math.abs(high + low - 2 * middle) / width;
    double logSkew = Math.abs(Math.log(high / middle * low / middle)) / logWidth;
    return List.of(new Axis(entry, width, logWidth, logSkew < skew, Double.NaN));
  }

  /** Returns the inputs at z, whose x is given too. */
  double[] at(double[] position, double[] parameters) {
    if (axes.isEmpty()) {
      return position;
    }
    double[] inputs = new double[axes.size()];
    for (int i = 0; i < inputs.length; i++) {
      inputs[i] = axes.get(i).of(parameters);
    }
    return inputs;
  }

  /** Returns these inputs without any logarithm. */
  Inputs plain() {
    return new Inputs(axes.stream().map(axis -> axis.withLog(false)).toList());
  }

  /** Returns these inputs with one axis in its other form, if it has one. */
  Inputs switched(int index) {
    List<Axis> changed = new ArrayList<>(axes);
    changed.set(index, axes.get(index).withLog(!axes.get(index).logged));
    return new Inputs(List.copyOf(changed));
  }
}
