package org.rmlkit.plugins.transforms;

/** Consecutive whole numbers, all equally likely. */
final class WholeNumbers extends Staircase {
  private final int least;
  private final int count;

  WholeNumbers(int least, int count) {
    this.least = least;
    this.count = count;
  }

  @Override
  int stepCount() {
    return count;
  }

  @Override
  double value(int step) {
    return least + step;
  }

  @Override
  double massBelow(int step) {
    return (double) step / count;
  }

  @Override
  double massFrom(int step) {
    return (double) (count - step) / count;
  }

  @Override
  public boolean isWholeNumber() {
    return true;
  }
}
