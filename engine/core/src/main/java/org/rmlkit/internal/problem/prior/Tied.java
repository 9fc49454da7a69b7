package org.rmlkit.internal.problem.prior;

import java.util.List;
import org.rmlkit.spi.Transform;

/**
 * The prior of an entry that is a multiple of another. For a negative ratio the mixing flips y, so
 * that this still increases.
 *
 * @param leader the other entry's index in x; that entry is not itself tied
 */
public record Tied(int leader, Transform base, double ratio) implements Transform {
  double sign() {
    return Math.signum(ratio);
  }

  @Override
  public double toPhysical(double gaussian) {
    return ratio * base.toPhysical(sign() * gaussian);
  }

  @Override
  public double toGaussian(double physical) {
    return sign() * base.toGaussian(physical / ratio);
  }

  @Override
  public double derivative(double gaussian) {
    return Math.abs(ratio) * base.derivative(sign() * gaussian);
  }

  @Override
  public double secondDerivative(double gaussian) {
    return ratio * base.secondDerivative(sign() * gaussian);
  }

  @Override
  public double lowerBound() {
    return ratio * (ratio > 0 ? base.lowerBound() : base.upperBound());
  }

  @Override
  public double upperBound() {
    return ratio * (ratio > 0 ? base.upperBound() : base.lowerBound());
  }

  @Override
  public boolean isLogScale() {
    return ratio > 0 && base.isLogScale();
  }

  @Override
  public boolean isConstant() {
    return base.isConstant();
  }

  @Override
  public boolean isDiscrete() {
    return base.isDiscrete();
  }

  @Override
  public boolean isWholeNumber() {
    return base.isWholeNumber() && ratio == Math.rint(ratio);
  }

  @Override
  public List<String> labels() {
    return ratio == 1 ? base.labels() : List.of();
  }
}
