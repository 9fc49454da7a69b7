package org.rmlkit.internal.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.check.Finding;
import org.rmlkit.internal.check.SetupCheck;
import org.rmlkit.internal.check.Trial;
import org.rmlkit.internal.methods.registry.Methods;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.results.content.Digits;
import org.rmlkit.internal.runs.StudyFailedException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code rmlkit check}. */
@Command(
    name = "check",
    sortOptions = false,
    description = {
      "Try the set-up with few model runs, and say what would go wrong.",
      "Exit with 3 if it finds a fault."
    })
final class CheckCommand implements Callable<Integer> {
  private static final String INDENT = " ".repeat(9);

  @Spec CommandSpec spec = CommandSpec.create();

  @Option(
      names = "--jobs",
      paramLabel = "N",
      description = "The most model runs at once, here and in the estimate of the study's time.")
  @Nullable Integer jobs;

  @Mixin ProblemOptions problemOptions = new ProblemOptions();

  private final List<Finding> findings = new ArrayList<>();

  @Override
  public Integer call() {
    if (jobs != null && jobs < 1) {
      throw new ParameterException(
          spec.commandLine(), "--jobs is " + jobs + ", but must be at least 1.");
    }
    ProblemDefinition problem = problemOptions.read();
    Methods.BUNDLED.suitableFor(problem);
    PrintWriter err = spec.commandLine().getErr();
    OptionalInt jobLimit = jobs == null ? OptionalInt.empty() : OptionalInt.of(jobs);
    int runs;
    try (Trial trial =
        Trial.open(problem, jobLimit, line -> err.println(Terminal.printable(line)))) {
      try {
        SetupCheck.run(problem, trial, this::show);
      } catch (StudyFailedException wouldStop) {
        show(new Finding(Finding.Level.FAULT, String.valueOf(wouldStop.getMessage())));
      }
      runs = trial.runSeconds().length;
    }
    long faults = count(Finding.Level.FAULT);
    long warnings = count(Finding.Level.WARNING);
    spec.commandLine()
        .getOut()
        .println(
            "\nFound "
                + (faults == 0 ? "no fault" : Digits.count(faults, "fault"))
                + (warnings == 0 ? "" : " and " + Digits.count(warnings, "warning"))
                + " in "
                + Digits.count(runs, "model run")
                + ".");
    return faults == 0 ? ExitStatus.DONE : ExitStatus.NOT_TRUSTED;
  }

  private long count(Finding.Level level) {
    return findings.stream().filter(finding -> finding.level() == level).count();
  }

  private void show(Finding finding) {
    findings.add(finding);
    String lead =
        switch (finding.level()) {
          case OK -> "ok       ";
          case WARNING -> "warning  ";
          case FAULT -> "FAULT    ";
        };
    PrintWriter out = spec.commandLine().getOut();
    List<String> lines = Terminal.printable(finding.text()).lines().toList();
    Terminal.wrap(lead, lines.get(0)).forEach(out::println);
    lines.stream().skip(1).forEach(line -> out.println(INDENT + line));
    out.flush();
  }
}
