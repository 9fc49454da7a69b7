package org.rmlkit.internal.study;

import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * How to run a study.
 *
 * @param jobs the most model runs at once; the model's preference if absent
 * @param folder where the ledger and the model's state are kept; the caller holds its lock
 * @param keepRuns whether to keep the runs of a changed model if a few repeated ones agree
 */
public record StudyOptions(
    OptionalInt jobs, Optional<Path> folder, StudyListener listener, boolean keepRuns) {
  /** Sets aside the runs of a changed model. */
  public StudyOptions(OptionalInt jobs, Optional<Path> folder, StudyListener listener) {
    this(jobs, folder, listener, false);
  }
}
