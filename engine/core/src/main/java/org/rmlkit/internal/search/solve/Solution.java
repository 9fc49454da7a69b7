package org.rmlkit.internal.search.solve;

import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.target.Linearization;
import org.rmlkit.internal.target.Point;

/**
 * Where a solve ended, and why.
 *
 * @param linear the derivatives at the end; null if the solve ended before it needed them
 */
public record Solution(Stop stop, Point point, @Nullable Linearization linear) {
  /** Why a solve ended. */
  public enum Stop {
    /** The minimiser is within the tolerance. */
    CONVERGED,
    /** The watcher recognised the point. */
    RECOGNIZED,
    /** No step helps although the gradient says so: a kink, or noise. */
    STALLED,
    /** The way down leads where the model fails. */
    BLOCKED,
    /** The model or its derivatives failed at the point itself. */
    FAILED,
    /** The steps allowed were used up. */
    OUT_OF_STEPS
  }
}
