package org.rmlkit.internal.answer;

/**
 * Equally weighted draws.
 *
 * @param rows x for each draw, fixed entries included; a repeated draw may share its array. There
 *     are none if the study stopped before its first draw.
 * @param chains the number of chains of equal length, one after the other in {@code rows}; 1 for
 *     independent or resampled draws
 * @param resampled whether the rows were resampled from weighted draws, and so have no order
 * @param approximation what they were drawn from if that only stands in for the posterior, such as
 *     "a Gaussian at the best fit"; otherwise empty
 */
public record Draws(double[][] rows, int chains, boolean resampled, String approximation) {
  public Draws(double[][] rows, int chains, boolean resampled) {
    this(rows, chains, resampled, "");
  }

  /** Labels the draws as those of a stand-in, whose spread is shown however low the ESS. */
  public Draws approximatedBy(String standIn) {
    return new Draws(rows, chains, resampled, standIn);
  }
}
