package org.rmlkit.spi;

import java.util.List;

/**
 * The entry point of a plugin JAR. Name the implementing class, which needs a public constructor
 * without arguments, in {@code META-INF/services/org.rmlkit.spi.Plugin}.
 */
public interface Plugin {
  /** The version of this SPI. It rises whenever the SPI gains something. */
  int SPI_VERSION = 2;

  /**
   * Returns the oldest SPI version that the plugin works with. An older host refuses the plugin and
   * says why.
   */
  default int requiredSpiVersion() {
    return 1;
  }

  /** Returns the model types that the plugin offers. */
  default List<ModelFactory> models() {
    return List.of();
  }

  /** Returns the prior types that the plugin offers. */
  default List<TransformFactory> transforms() {
    return List.of();
  }

  /** Returns the types of error model that the plugin offers. They came with SPI version 2. */
  default List<ErrorModelFactory> errorModels() {
    return List.of();
  }
}
