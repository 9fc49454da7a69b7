package org.rmlkit.internal.check;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.results.content.Digits;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.internal.target.Likelihood;

/** What is being checked, and where the findings go. */
record Subject(
    ProblemDefinition problem, Trial trial, Likelihood likelihood, Consumer<Finding> findings) {
  private static final int MOST_VALUES_SHOWN = 8;

  Prior prior() {
    return problem.prior();
  }

  double[] medians() {
    return prior().toPhysical(new double[prior().dimension()]);
  }

  /** Returns a fixed draw of z, scaled. */
  double[] position(int index, double scale) {
    return Vectors.scaled(scale, RandomStream.of(0, "check", index).normals(prior().dimension()));
  }

  Trial.Result run(double[] parameters) {
    return trial.runAll(List.<double[]>of(parameters)).get(0);
  }

  /** Returns how far apart two sets of outputs are, in standard deviations of the data's errors. */
  double distance(double[] outputs, double[] others) {
    return Vectors.norm(likelihood.typicalSlopes().ofChange(Vectors.minus(outputs, others)));
  }

  /** Lists the first free values of x. */
  String describe(double[] parameters) {
    List<String> names = prior().entryNames();
    int[] free =
        prior().parameters().stream()
            .flatMapToInt(parameter -> Arrays.stream(Group.free(prior(), parameter)))
            .toArray();
    return Arrays.stream(free)
        .limit(MOST_VALUES_SHOWN)
        .mapToObj(i -> Wording.printable(names.get(i)) + "=" + Digits.significant(parameters[i], 6))
        .collect(Collectors.joining(", ", "", free.length > MOST_VALUES_SHOWN ? ", ..." : ""));
  }

  void report(Finding finding) {
    findings.accept(finding);
  }
}
