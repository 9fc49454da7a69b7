package org.rmlkit.spi;

/** Makes forward models of one type. */
public interface ModelFactory extends Factory {
  /**
   * Makes a model. This checks the settings and should be quick: it starts no simulator and writes
   * no file.
   *
   * @param settings the problem's {@code model} mapping
   * @param context the parameters and observations that the model must serve
   * @throws InvalidInputException if the settings are wrong; see {@link Settings#invalid}
   */
  ForwardModel create(Settings settings, ModelContext context);

  /**
   * Tells whether the settings name each parameter that the model uses, as a formula does. A
   * parameter that an error model or another prior names is kept from a model; such a model gets it
   * all the same if its name is a word in the settings.
   */
  default boolean namesParameters() {
    return false;
  }
}
