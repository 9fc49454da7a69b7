package org.rmlkit.plugins.external.protocol;

import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.rmlkit.plugins.external.format.OutputReader;

/**
 * One entry of {@code outputs}.
 *
 * @param own the observations that are its alone, if it is known which
 * @param recipe a hash of how the file is read
 * @param place tells, for {@link Matching#BY_PLACE}, where an observation's number is found
 */
record OutputSource(
    String file,
    OutputReader reader,
    int @Nullable [] own,
    Matching matching,
    String recipe,
    IntFunction<String> place) {
  /** How the numbers in a file find their observations. */
  enum Matching {
    /** Each observation says where its number is, as by a time or by instructions. */
    BY_PLACE,
    BY_NAME,
    IN_ORDER,
    /** By name or in order, as the simulator chooses. */
    EITHER
  }
}
