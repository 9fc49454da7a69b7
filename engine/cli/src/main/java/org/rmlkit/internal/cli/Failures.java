package org.rmlkit.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.rmlkit.internal.results.FileFaults;
import org.rmlkit.internal.runs.StudyFailedException;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.InvalidInputException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The one place where an exception becomes a message and an exit status. */
final class Failures {
  private Failures() {}

  /** Explains a wrong command line, without burying the cause under the whole usage. */
  static int reportUsage(ParameterException fault) {
    PrintWriter err = fault.getCommandLine().getErr();
    err.println("rmlkit: " + Terminal.printable(usageMessage(fault)));
    String command = fault.getCommandLine().getCommandSpec().qualifiedName();
    err.println("See '" + command + " --help'.");
    return ExitStatus.BAD_INPUT;
  }

  private static String usageMessage(ParameterException fault) {
    if (!(fault instanceof UnmatchedArgumentException unmatched)
        || unmatched.getUnmatched().isEmpty()) {
      return String.valueOf(fault.getMessage());
    }
    CommandSpec command = fault.getCommandLine().getCommandSpec();
    String given = unmatched.getUnmatched().get(0);
    if (given.startsWith("-")) {
      List<String> options = command.options().stream().map(OptionSpec::longestName).toList();
      String option = given.replaceFirst("=.*", "");
      return "There is no option " + Wording.quote(option) + ". " + Wording.choose(option, options);
    }
    return command.subcommands().isEmpty()
        ? "The argument " + Wording.quote(given) + " is one too many."
        : "There is no command "
            + Wording.quote(given)
            + ". "
            + Wording.choose(given, command.subcommands().keySet());
  }

  /** Explains why a command ended early, and returns the exit status. */
  static int report(Throwable thrown, boolean debug, PrintWriter err) {
    Explanation explanation = explain(thrown);
    err.println("rmlkit: " + Terminal.printable(explanation.message()));
    if (debug) {
      thrown.printStackTrace(err);
    }
    return explanation.status();
  }

  private record Explanation(int status, String message) {}

  private static Explanation explain(Throwable thrown) {
    Throwable cause = thrown.getCause();
    if (cause != null
        && (thrown instanceof CompletionException || thrown instanceof ExecutionException)) {
      return explain(cause);
    }
    if (thrown instanceof InvalidInputException) {
      return new Explanation(ExitStatus.BAD_INPUT, String.valueOf(thrown.getMessage()));
    }
    if (thrown instanceof StudyFailedException) {
      return failed(String.valueOf(thrown.getMessage()));
    }
    if (thrown instanceof CancellationException || thrown instanceof InterruptedException) {
      return new Explanation(ExitStatus.INTERRUPTED, "Interrupted.");
    }
    if (thrown instanceof UncheckedIOException && cause instanceof IOException fault) {
      // A wrapper without a message of its own repeats its cause, class name and all.
      return fault.toString().equals(thrown.getMessage())
          ? explain(fault)
          : failed(String.valueOf(thrown.getMessage()));
    }
    if (thrown instanceof IOException fault) {
      return failed(FileFaults.describe(fault));
    }
    if (thrown instanceof OutOfMemoryError) {
      return failed(
          "Out of memory, with a heap of "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MB. Give Java more, for instance with JAVA_OPTS=-Xmx8g, or ask for fewer"
              + " draws.");
    }
    return failed(
        "Unexpected error: "
            + thrown
            + "\nThis is a fault in rmlkit or in a plugin. Add --debug to see where it happened.");
  }

  private static Explanation failed(String message) {
    return new Explanation(ExitStatus.FAILED, message);
  }
}
