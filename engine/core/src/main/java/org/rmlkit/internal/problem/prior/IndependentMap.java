package org.rmlkit.internal.problem.prior;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.spi.Transform;

/** The mixing of independent parameters: each entry that is not fixed gets a z of its own. */
public final class IndependentMap implements GaussianMap {
  private final int entryCount;
  private final int[] sampledEntries;

  public IndependentMap(List<Transform> transforms) {
    entryCount = transforms.size();
    sampledEntries =
        IntStream.range(0, entryCount).filter(i -> !transforms.get(i).isConstant()).toArray();
  }

  @Override
  public int dimension() {
    return sampledEntries.length;
  }

  @Override
  public double[] apply(double[] independent) {
    double[] perEntry = new double[entryCount];
    for (int i = 0; i < sampledEntries.length; i++) {
      perEntry[sampledEntries[i]] = independent[i];
    }
    return perEntry;
  }

  @Override
  public double[] applyTransposed(double[] perEntry) {
    double[] independent = new double[sampledEntries.length];
    for (int i = 0; i < sampledEntries.length; i++) {
      independent[i] = perEntry[sampledEntries[i]];
    }
    return independent;
  }

  @Override
  public double[] nearestPreimage(double[] perEntry) {
    return Arrays.stream(applyTransposed(perEntry)).map(y -> Double.isNaN(y) ? 0 : y).toArray();
  }
}
