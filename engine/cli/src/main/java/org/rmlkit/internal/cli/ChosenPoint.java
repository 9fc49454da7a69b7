package org.rmlkit.internal.cli;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.rmlkit.internal.problem.prior.Link;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.problem.prior.Tied;
import org.rmlkit.internal.table.NumberText;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Parameter;
import org.rmlkit.spi.Transform;

/** Reads the values of {@code --at}. */
final class ChosenPoint {
  private ChosenPoint() {}

  /** Returns the prior medians, changed by each NAME=VALUE in turn. */
  static double[] of(Prior prior, List<String> assignments, Consumer<String> warnings) {
    double[] values = prior.toPhysical(new double[prior.dimension()]);
    BitSet chosen = new BitSet();
    for (String assignment : assignments) {
      int equals = assignment.lastIndexOf('=');
      if (equals < 0) {
        throw refusal(assignment, "There is no '='. Write NAME=VALUE, as in T=450.");
      }
      String name = assignment.substring(0, equals).strip();
      int[] entries = entries(prior, name, assignment);
      List<String> labels = prior.transforms().get(entries[0]).labels();
      double[] numbers =
          numbers(assignment.substring(equals + 1), entries.length, labels, assignment);
      boolean outside = false;
      for (int i = 0; i < entries.length; i++) {
        if (prior.isTied(entries[i])) {
          throw refusal(assignment, "That parameter is tied. Set the one that it follows.");
        }
        double value = numbers[numbers.length == 1 ? 0 : i];
        Transform transform = prior.transforms().get(entries[i]);
        if (transform.isWholeNumber() && value != Math.rint(value)) {
          throw refusal(assignment, "That parameter is a whole number. Give one.");
        }
        chosen.set(entries[i]);
        outside |=
            !transform.isConstant()
                && (value < transform.lowerBound() || value > transform.upperBound());
        values[entries[i]] = value;
      }
      if (outside) {
        warnings.accept(Wording.printable(assignment) + " lies outside the prior's range.");
      }
    }
    return withLinksFollowing(prior, prior.followTies(values), chosen);
  }

  /** A linked entry that was not chosen takes its median given the others, where there is one. */
  private static double[] withLinksFollowing(Prior prior, double[] values, BitSet chosen) {
    for (Link link : prior.links().inOrder()) {
      Transform given = link.given(values);
      for (int entry = link.first(); given != null && entry < link.end(); entry++) {
        if (prior.transforms().get(entry) instanceof Tied tied) {
          values[entry] = tied.ratio() * values[tied.leader()];
        } else if (!chosen.get(entry)) {
          values[entry] = given.toPhysical(0);
        }
      }
    }
    return values;
  }

  private static int[] entries(Prior prior, String name, String assignment) {
    for (Parameter parameter : prior.parameters()) {
      if (parameter.name().equals(name)) {
        return IntStream.range(0, parameter.size()).map(i -> parameter.offset() + i).toArray();
      }
    }
    int entry = prior.entryNames().indexOf(name);
    if (entry >= 0) {
      return new int[] {entry};
    }
    for (Parameter parameter : prior.parameters()) {
      if (!parameter.shape().isEmpty() && name.startsWith(parameter.name() + "[")) {
        throw refusal(
            assignment, "There is no such entry. Count from 0 to " + (parameter.size() - 1) + ".");
      }
    }
    List<String> known = prior.parameters().stream().map(Parameter::name).toList();
    throw refusal(
        assignment,
        "There is no parameter " + Wording.quote(name) + ". " + Wording.choose(name, known));
  }

  private static double[] numbers(String text, int wanted, List<String> labels, String assignment) {
    double[] numbers =
        Arrays.stream(text.strip().replaceAll("^\\[(.*)]$", "$1").split(",", -1))
            .mapToDouble(
                word ->
                    labels.isEmpty()
                        ? NumberText.parse(word.strip())
                        : labels.indexOf(word.strip()))
            .toArray();
    if (!labels.isEmpty() && Arrays.stream(numbers).anyMatch(index -> index < 0)) {
      throw refusal(
          assignment, "That is none of its values. " + Wording.choose(text.strip(), labels));
    }
    if (!Arrays.stream(numbers).allMatch(Double::isFinite)) {
      throw refusal(assignment, "The value is not a finite number. Write it like 0.5 or 2e-4.");
    }
    if (numbers.length != 1 && numbers.length != wanted) {
      throw refusal(
          assignment,
          wanted == 1
              ? "Give one number, with a point as its decimal mark."
              : "That is " + numbers.length + " numbers. Give " + wanted + ", or one for all.");
    }
    return numbers;
  }

  private static InvalidInputException refusal(String assignment, String message) {
    return new InvalidInputException("--at " + Wording.printable(assignment) + ": " + message);
  }
}
