package org.rmlkit.spi;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** What a model needs to know of its problem. The host implements this; plugins only call it. */
public interface ModelContext extends HostContext {
  /** Returns the parameters in the order of x. */
  List<Parameter> parameters();

  /** Returns n, the length of x. */
  default int parameterCount() {
    return parameters().stream().mapToInt(Parameter::size).sum();
  }

  /** Returns the names of the m observations, in the order of g(x). */
  List<String> observationNames();

  /**
   * Returns the observations' other columns, with one row for each observation. It has no columns
   * if there are none.
   */
  Table covariates();

  /** Returns the folder that the problem's relative paths start from. */
  Path baseFolder();

  /**
   * Returns the files from which the host read the observations and the priors. A model that
   * fingerprints a whole folder can so tell them from its own. It came with SPI version 2.
   */
  default List<Path> dataFiles() {
    return List.of();
  }

  /**
   * Returns a folder that the model may create and fill, and that is the same when a study resumes.
   * It is empty if the caller keeps no results; the model then cleans up after itself.
   */
  Optional<Path> stateFolder();

  /** Shows the user one line of news, such as where a failed run's folder was kept. */
  void inform(String message);
}
