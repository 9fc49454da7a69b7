package org.rmlkit.spi;

/**
 * Makes error models of one type. For each setting of the kind {@link Setting.Kind#NUMBER}, a
 * problem may name a column or a parameter; the host looks it up, and the factory sees a number.
 */
public interface ErrorModelFactory extends Factory {
  /**
   * Makes an error model. This must be quick and thread-safe: where a setting is a parameter, the
   * host calls it again for each value that it tries.
   *
   * @param settings the {@code errors} mapping, for one row and one value of the parameters
   * @throws InvalidInputException if the settings are wrong; see {@link Settings#invalid}
   */
  ErrorModel create(Settings settings);
}
