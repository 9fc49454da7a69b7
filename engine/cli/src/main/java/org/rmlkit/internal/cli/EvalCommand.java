package org.rmlkit.internal.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import org.rmlkit.internal.check.Trial;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.results.Csv;
import org.rmlkit.internal.runs.Request;
import org.rmlkit.internal.runs.StudyFailedException;
import org.rmlkit.spi.Outcome;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code rmlkit eval}. */
@Command(
    name = "eval",
    sortOptions = false,
    description = "Run the model once, and print its outputs as CSV.")
final class EvalCommand implements Callable<Integer> {
  @Spec CommandSpec spec = CommandSpec.create();

  @Option(
      names = "--at",
      paramLabel = "NAME=VALUE",
      description = {
        "A parameter's value, in place of its prior median. May be repeated.",
        "For an array: w[2]=1, w=1 for all entries, or w=1,2,3."
      })
  List<String> assignments = new ArrayList<>();

  @Mixin ProblemOptions problemOptions = new ProblemOptions();

  @Override
  public Integer call() {
    ProblemDefinition problem = problemOptions.read();
    PrintWriter err = spec.commandLine().getErr();
    problem
        .observations()
        .warnings()
        .forEach(line -> err.println("warning: " + Terminal.printable(line)));
    double[] parameters =
        ChosenPoint.of(problem.prior(), assignments, line -> err.println("warning: " + line));
    Trial.Result result;
    try (Trial trial =
        Trial.open(problem, OptionalInt.of(1), line -> err.println(Terminal.printable(line)))) {
      result = trial.call(new Request(Request.Call.VALUES, parameters));
    }
    if (!result.succeeded()) {
      boolean failed = result.outcome() instanceof Outcome.Failure;
      throw new StudyFailedException(
          (failed ? "The model failed: " : "The run was not completed: ") + result.reason());
    }
    StringBuilder table = new StringBuilder("name,value\n");
    List<String> names = problem.observations().names();
    for (int row = 0; row < names.size(); row++) {
      table.append(Csv.text(names.get(row))).append(',');
      table.append(Csv.number(result.values()[row])).append('\n');
    }
    spec.commandLine().getOut().print(table);
    return ExitStatus.DONE;
  }
}
