package org.rmlkit.internal.reading.observations;

import java.util.List;
import java.util.function.Function;
import org.rmlkit.spi.ErrorModel;

/**
 * Makes the error model of the rows that have the same settings.
 *
 * @param entries the entries of x that it depends on, in order
 * @param typical the model at the priors' centre, and at any x if there are no such entries
 * @param maker makes the model for an x
 */
record ErrorRecipe(
    String type, List<Integer> entries, ErrorModel typical, Function<double[], ErrorModel> maker) {

  /** Returns the recipe for a plain {@code sd}. */
  static ErrorRecipe gaussian(double sd) {
    ErrorModel model = new PlainGaussian(sd);
    return new ErrorRecipe("normal", List.of(), model, parameters -> model);
  }

  ErrorModel at(double[] parameters) {
    return entries.isEmpty() ? typical : maker.apply(parameters);
  }

  boolean isKnownGaussian() {
    return entries.isEmpty() && typical.gaussianSd().isPresent();
  }
}
