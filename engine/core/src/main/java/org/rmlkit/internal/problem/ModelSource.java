package org.rmlkit.internal.problem;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import org.rmlkit.spi.ForwardModel;

/** Opens a problem's model. A model holds processes and files, so each study opens its own. */
@FunctionalInterface
public interface ModelSource {
  /**
   * Opens the model; the caller closes it.
   *
   * @param stateFolder where the model may keep files, if anywhere
   * @param messages takes the model's lines of news
   */
  ForwardModel open(Optional<Path> stateFolder, Consumer<String> messages);

  /** Returns how the model's tables are read where their dates could be day or month first. */
  default Optional<Boolean> dayFirst() {
    return Optional.empty();
  }

  /** A source whose tables follow the order of day and month that the observations state. */
  record WithDateOrder(ModelSource source, Optional<Boolean> dayFirst) implements ModelSource {
    @Override
    public ForwardModel open(Optional<Path> stateFolder, Consumer<String> messages) {
      return source.open(stateFolder, messages);
    }
  }
}
