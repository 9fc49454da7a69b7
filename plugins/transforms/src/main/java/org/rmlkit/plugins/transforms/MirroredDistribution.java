package org.rmlkit.plugins.transforms;

/** The distribution of −y. */
record MirroredDistribution(RealLineDistribution original) implements RealLineDistribution {
  @Override
  public double massBelow(double y) {
    return original.massAbove(-y);
  }

  @Override
  public double massAbove(double y) {
    return original.massBelow(-y);
  }

  @Override
  public double density(double y) {
    return original.density(-y);
  }

  @Override
  public double logDensitySlope(double y) {
    return -original.logDensitySlope(-y);
  }

  @Override
  public double guess(double gaussian) {
    return -original.guess(-gaussian);
  }
}
