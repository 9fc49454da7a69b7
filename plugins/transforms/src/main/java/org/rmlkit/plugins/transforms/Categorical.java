package org.rmlkit.plugins.transforms;

import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;

/** Listed values, each with its own probability. */
final class Categorical extends Staircase {
  private final double[] values;
  private final double[] massesBelow;
  private final double[] massesFrom;
  private final List<String> labels;

  /** Takes each value's weight, which is above zero. */
  Categorical(SortedMap<Double, Double> weightOfValue, List<String> labels) {
    this.labels = List.copyOf(labels);
    values = weightOfValue.keySet().stream().mapToDouble(Double::doubleValue).toArray();
    double[] weights = weightOfValue.values().stream().mapToDouble(Double::doubleValue).toArray();
    double total = Arrays.stream(weights).sum();
    int count = values.length;
    massesBelow = new double[count + 1];
    massesFrom = new double[count + 1];
    for (int up = 0, down = count - 1; up < count; up++, down--) {
      massesBelow[up + 1] = massesBelow[up] + weights[up] / total;
      massesFrom[down] = massesFrom[down + 1] + weights[down] / total;
    }
  }

  @Override
  int stepCount() {
    return values.length;
  }

  @Override
  double value(int step) {
    return values[step];
  }

  @Override
  double massBelow(int step) {
    return massesBelow[step];
  }

  @Override
  double massFrom(int step) {
    return massesFrom[step];
  }

  @Override
  public boolean isWholeNumber() {
    return Arrays.stream(values).allMatch(value -> value == Math.rint(value));
  }

  @Override
  public List<String> labels() {
    return labels;
  }
}
