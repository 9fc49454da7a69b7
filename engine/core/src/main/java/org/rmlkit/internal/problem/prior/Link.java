package org.rmlkit.internal.problem.prior;

import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.spi.Transform;

/**
 * The prior of consecutive entries of x, whose settings are other entries.
 *
 * @param end the entry after the last
 * @param parents the entries that serve as settings, in the order in which the family takes them
 */
public record Link(int first, int end, int[] parents, Family family) {
  /** A type of prior with some settings left open. It is called from many threads. */
  @FunctionalInterface
  public interface Family {
    /** Returns the prior with these settings, or null if there is none. */
    @Nullable Transform with(double[] settings);
  }

  /** Returns the prior given the parents' values in x, or null if there is none. */
  public @Nullable Transform given(double[] physical) {
    double[] settings = Vectors.select(physical, parents);
    return Vectors.isFinite(settings) ? family.with(settings) : null;
  }

  /** Returns the link of an entry that is tied to one of this link's. */
  public Link followedBy(int entry, Tied tie) {
    return new Link(
        entry,
        entry + 1,
        parents,
        settings -> {
          Transform leader = family.with(settings);
          return leader == null ? null : new Tied(tie.leader(), leader, tie.ratio());
        });
  }
}
