package org.rmlkit.internal.runs;

/**
 * A call that gave no values.
 *
 * @param tag what its caller knows it by
 */
public record Mishap(double[] tag, Request request, Attempted result) {
  /** Returns the first line of the reason, by which mishaps are counted. */
  public String kind() {
    return result.reason().strip().lines().findFirst().orElse("no reason given");
  }
}
