package org.rmlkit.internal.reading.observations;

import static org.rmlkit.internal.table.Wording.count;
import static org.rmlkit.internal.table.Wording.quote;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Parameter;

/** The parameters as the errors' settings see them. It notes which ones they name. */
public final class ErrorParameters {
  /** As far out as a prior is ever taken, so that what holds here holds in the whole study. */
  private static final double FARTHEST_GAUSSIAN = 30;

  private final Prior prior;
  private final Map<String, Parameter> byName = new LinkedHashMap<>();
  private final BitSet named = new BitSet();
  private final double[] medians;
  private final double[] tried;

  public ErrorParameters(Prior prior) {
    this.prior = prior;
    prior.parameters().forEach(parameter -> byName.put(parameter.name(), parameter));
    medians = prior.toPhysical(new double[prior.dimension()]);
    tried = medians.clone();
  }

  /** Tells whether the errors name a parameter, or else each of its entries. */
  public boolean isNamed(Parameter parameter) {
    return named.nextClearBit(parameter.offset()) >= parameter.offset() + parameter.size();
  }

  Set<String> names() {
    return byName.keySet();
  }

  Optional<Parameter> find(String name) {
    return Optional.ofNullable(byName.get(name));
  }

  /** Notes that all entries of a parameter serve the errors, whichever of them the rows use. */
  void name(Parameter parameter) {
    named.set(parameter.offset(), parameter.offset() + parameter.size());
  }

  /** Returns the index in x of a parameter's entry, which now counts as named. */
  int entry(Parameter parameter, double index, Function<String, InvalidInputException> refusal) {
    if (!(index >= 0 && index < parameter.size() && index == Math.rint(index))) {
      throw refusal.apply(
          "This is no index of "
              + quote(parameter.name())
              + ", which has "
              + count(parameter.size(), "value")
              + ". Give a whole number from 0 to "
              + (parameter.size() - 1)
              + ".");
    }
    named.set(parameter.offset() + (int) index);
    return parameter.offset() + (int) index;
  }

  boolean isFixed(int entry) {
    return prior.transforms().get(entry).isConstant();
  }

  boolean isDiscrete(int entry) {
    return prior.isDiscrete(entry);
  }

  /** Returns x at the priors' centre. */
  double[] medians() {
    return medians;
  }

  /** Hands a check x with one entry at the lowest, then at the highest that a study may try. */
  void tryExtremes(int entry, Consumer<double[]> check) {
    for (double gaussian : new double[] {-FARTHEST_GAUSSIAN, FARTHEST_GAUSSIAN}) {
      tried[entry] = prior.transforms().get(entry).toPhysical(gaussian);
      check.accept(tried);
    }
    tried[entry] = medians[entry];
  }
}
