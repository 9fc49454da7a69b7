package org.rmlkit.internal.problem.prior;

import org.rmlkit.internal.field.GaussianField;

/** The block of the mixing that correlates a field's cells. */
public record FieldMap(GaussianField field) implements GaussianMap {
  @Override
  public int dimension() {
    return field.dimension();
  }

  @Override
  public double[] apply(double[] independent) {
    return field.apply(independent);
  }

  @Override
  public double[] applyTransposed(double[] perEntry) {
    return field.applyTransposed(perEntry);
  }
}
