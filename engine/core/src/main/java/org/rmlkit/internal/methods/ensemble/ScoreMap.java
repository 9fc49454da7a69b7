package org.rmlkit.internal.methods.ensemble;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.prior.GaussianMap;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.target.Target;

/**
 * The map from z to the regressors: the prior scores of the entries of x that are neither fixed nor
 * tied. It ignores the noise parameters, the coordinates of z that the model never sees.
 */
final class ScoreMap implements GaussianMap {
  private final Prior prior;
  private final int[] entries;
  private final int[] noiseCoordinates;

  ScoreMap(Target target) {
    prior = target.prior();
    entries =
        IntStream.range(0, prior.entryCount())
            .filter(entry -> !prior.transforms().get(entry).isConstant() && !prior.isTied(entry))
            .toArray();
    BitSet unseen = new BitSet();
    unseen.set(0, target.dimension());
    Arrays.stream(target.modelCoordinates()).forEach(unseen::clear);
    noiseCoordinates = unseen.stream().toArray();
  }

  /** Returns the name of each score's entry. */
  List<String> names() {
    return Arrays.stream(entries).mapToObj(prior.entryNames()::get).toList();
  }

  int[] noiseCoordinates() {
    return noiseCoordinates;
  }

  @Override
  public int dimension() {
    return prior.dimension();
  }

  @Override
  public double[] apply(double[] independent) {
    return Vectors.select(prior.gaussianMap().apply(withoutNoise(independent.clone())), entries);
  }

  @Override
  public double[] applyTransposed(double[] perScore) {
    double[] perEntry = new double[prior.entryCount()];
    for (int i = 0; i < entries.length; i++) {
      perEntry[entries[i]] = perScore[i];
    }
    return withoutNoise(prior.gaussianMap().applyTransposed(perEntry));
  }

  private double[] withoutNoise(double[] position) {
    for (int coordinate : noiseCoordinates) {
      position[coordinate] = 0;
    }
    return position;
  }
}
