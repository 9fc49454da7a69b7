package org.rmlkit.internal.emulation;

import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.internal.problem.prior.Prior;

/** Values of z that are spread about as a mode is, each with its x. */
record Cloud(List<double[]> positions, List<double[]> parameters) {
  /** Leaves out the positions that linked priors make impossible. */
  static Cloud of(Prior prior, List<double[]> all) {
    List<double[]> positions =
        all.stream().filter(position -> Prior.isPossible(prior.toPhysical(position))).toList();
    return new Cloud(positions, positions.stream().map(prior::toPhysical).toList());
  }

  List<double[]> places(Inputs inputs) {
    return IntStream.range(0, positions.size())
        .mapToObj(i -> inputs.at(positions.get(i), parameters.get(i)))
        .toList();
  }
}
