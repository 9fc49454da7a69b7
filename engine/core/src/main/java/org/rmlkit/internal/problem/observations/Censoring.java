package org.rmlkit.internal.problem.observations;

/** What a row's value says of its measurement. */
public enum Censoring {
  /** It is the measurement. */
  NONE,
  /** The measurement was below it, as in {@code <0.05}. */
  BELOW,
  /** The measurement was above it, as in {@code >3}. */
  ABOVE
}
