package org.rmlkit.internal.problem.prior;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.spi.Transform;

/** Lists the positions that lie across a step or a seam; see {@link Prior#neighbours}. */
final class Neighbours {
  /** Besides the next values, those at this many quantiles: all of a short list, few of a long. */
  private static final int QUANTILES = 16;

  private Neighbours() {}

  static List<double[]> of(Prior prior, double[] independent) {
    double[] gaussians = prior.gaussians(independent);
    double[] physical = prior.toPhysical(independent);
    List<double[]> neighbours = new ArrayList<>();
    for (int entry = 0; entry < physical.length; entry++) {
      if (prior.isTied(entry)) {
        continue;
      }
      double value = physical[entry];
      double[] targets = {};
      if (prior.period(entry).isPresent()) {
        targets = new double[] {-gaussians[entry]};
      } else if (prior.isDiscrete(entry)) {
        targets =
            prior
                .transformGiven(entry, physical)
                .map(given -> otherSteps(given, value))
                .orElse(targets);
      }
      for (double target : targets) {
        double[] move =
            Vectors.scaled(target - gaussians[entry], Vectors.unit(physical.length, entry));
        neighbours.add(Vectors.plus(independent, prior.gaussianMap().nearestPreimage(move)));
      }
    }
    return neighbours;
  }

  /** Returns the middle of other steps in y, the two next ones first. */
  private static double[] otherSteps(Transform staircase, double value) {
    if (staircase.isConstant()) {
      return new double[0];
    }
    Step step = Step.of(staircase, value);
    DoubleStream next = DoubleStream.of(step.justBelow(), step.justAbove());
    DoubleStream spread =
        IntStream.range(0, QUANTILES)
            .mapToDouble(i -> NormalTail.quantile(Math.log((i + 0.5) / QUANTILES)));
    return DoubleStream.concat(next.filter(Double::isFinite), spread)
        .map(staircase::toPhysical)
        .filter(other -> other != value)
        .distinct()
        .map(staircase::toGaussian)
        .toArray();
  }
}
