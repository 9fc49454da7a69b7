package org.rmlkit.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.internal.problem.ModelInputs;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.Parameter;

/** Free entries of x that are moved together, so that thousands of them take few runs. */
record Group(String name, int[] entries) {
  /** Makes at most so many groups: of one entry if possible, else of one parameter or several. */
  static List<Group> split(ProblemDefinition problem, int most) {
    Prior prior = problem.prior();
    List<Group> parameters =
        prior.parameters().stream()
            .filter(parameter -> reachesModel(problem, parameter))
            .map(
                parameter -> new Group(Wording.printable(parameter.name()), free(prior, parameter)))
            .filter(group -> group.entries.length > 0)
            .toList();
    if (parameters.size() > most) {
      int count = parameters.size();
      return IntStream.range(0, most)
          .mapToObj(i -> joined(parameters.subList(i * count / most, (i + 1) * count / most)))
          .toList();
    }
    List<String> names = prior.entryNames();
    List<Group> groups = new ArrayList<>();
    int room = most - parameters.size();
    for (Group parameter : parameters) {
      if (parameter.entries.length - 1 > room) {
        groups.add(parameter);
      } else {
        room -= parameter.entries.length - 1;
        for (int entry : parameter.entries) {
          groups.add(new Group(Wording.printable(names.get(entry)), new int[] {entry}));
        }
      }
    }
    return groups;
  }

  /** One that is kept from the model may still reach it through a parameter that is tied to it. */
  private static boolean reachesModel(ProblemDefinition problem, Parameter parameter) {
    ModelInputs inputs = problem.inputs();
    if (inputs.include(parameter.offset())) {
      return true;
    }
    double[] marked = new double[inputs.entryCount()];
    Arrays.fill(marked, parameter.offset(), parameter.offset() + parameter.size(), 1);
    return Arrays.stream(inputs.select(problem.prior().followTies(marked)))
        .anyMatch(value -> value != 0);
  }

  /** Returns the entries that are neither fixed nor tied. */
  static int[] free(Prior prior, Parameter parameter) {
    return IntStream.range(parameter.offset(), parameter.offset() + parameter.size())
        .filter(entry -> !prior.transforms().get(entry).isConstant() && !prior.isTied(entry))
        .toArray();
  }

  private static Group joined(List<Group> parts) {
    return parts.size() == 1
        ? parts.get(0)
        : new Group(
            parts.get(0).name + " to " + parts.get(parts.size() - 1).name,
            parts.stream().flatMapToInt(part -> Arrays.stream(part.entries)).toArray());
  }

  boolean isSingle() {
    return entries.length == 1;
  }

  /** Returns a base vector with this group's entries taken from another, and ties following. */
  double[] takenFrom(double[] source, double[] base, Prior prior) {
    double[] mixed = base.clone();
    for (int entry : entries) {
      mixed[entry] = source[entry];
    }
    return prior.followTies(mixed);
  }
}
