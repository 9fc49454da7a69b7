package org.rmlkit.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.spi.Parameter;

/**
 * The part of x that the model receives. The rest describes the errors or other priors, and changes
 * at no cost in runs.
 *
 * @param parameters those that the model receives, with their offsets among its inputs
 * @param entries for each input, its index in x
 * @param entryCount the length of x
 */
public record ModelInputs(List<Parameter> parameters, int[] entries, int entryCount) {
  /** Chooses among all the parameters of a problem. */
  public static ModelInputs of(List<Parameter> all, Predicate<Parameter> goesToModel) {
    List<Parameter> parameters = new ArrayList<>();
    IntStream.Builder entries = IntStream.builder();
    int offset = 0;
    for (Parameter parameter : all) {
      if (goesToModel.test(parameter)) {
        parameters.add(movedTo(offset, parameter));
        IntStream.range(parameter.offset(), parameter.offset() + parameter.size()).forEach(entries);
        offset += parameter.size();
      }
    }
    return new ModelInputs(
        List.copyOf(parameters),
        entries.build().toArray(),
        all.stream().mapToInt(Parameter::size).sum());
  }

  private static Parameter movedTo(int offset, Parameter parameter) {
    if (offset == parameter.offset()) {
      return parameter;
    }
    Parameter moved = Parameter.of(parameter.name(), offset, parameter.shape());
    if (!parameter.labels().isEmpty()) {
      return moved.withLabels(parameter.labels());
    }
    return parameter.isWholeNumber() ? moved.asWholeNumber() : moved;
  }

  /** Tells whether the model receives all of x. */
  public boolean areAll() {
    return entries.length == entryCount;
  }

  /** Tells whether the model receives an entry of x. */
  public boolean include(int entry) {
    return Arrays.binarySearch(entries, entry) >= 0;
  }

  /** Returns the name of each input. */
  public List<String> entryNames() {
    return parameters.stream().flatMap(parameter -> parameter.entryNames().stream()).toList();
  }

  /** Returns the model's part of a vector like x: the vector itself, if that is all of it. */
  public double[] select(double[] byEntry) {
    return areAll() ? byEntry : Vectors.select(byEntry, entries);
  }

  /** Undoes {@link #select}, with 0 for the other entries. */
  public double[] spread(double[] byInput) {
    if (areAll()) {
      return byInput;
    }
    double[] byEntry = new double[entryCount];
    for (int i = 0; i < entries.length; i++) {
      byEntry[entries[i]] = byInput[i];
    }
    return byEntry;
  }

  /** Spreads each row of a flat matrix that has a column for each input. */
  public double[] spreadColumns(double[] matrix, int rows) {
    if (areAll()) {
      return matrix;
    }
    double[] wider = new double[rows * entryCount];
    for (int i = 0; i < matrix.length; i++) {
      wider[i / entries.length * entryCount + entries[i % entries.length]] = matrix[i];
    }
    return wider;
  }

  /** Spreads both sides of a flat matrix that has a row and a column for each input. */
  public double[] spreadSquare(double[] matrix) {
    if (areAll()) {
      return matrix;
    }
    double[] larger = new double[entryCount * entryCount];
    for (int i = 0; i < matrix.length; i++) {
      larger[entries[i / entries.length] * entryCount + entries[i % entries.length]] = matrix[i];
    }
    return larger;
  }
}
