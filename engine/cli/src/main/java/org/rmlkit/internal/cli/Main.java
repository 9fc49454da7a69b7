package org.rmlkit.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/**
 * The {@code rmlkit} command.
 *
 * <p>A subcommand is a {@code Callable<Integer>} that returns an {@link ExitStatus} and prints to
 * {@code spec.commandLine().getOut()} and {@code getErr()}. It inherits {@code --help} and {@code
 * --debug}, and leaves its exceptions to {@link Failures}.
 */
@Command(
    name = "rmlkit",
    description = "Bayesian calibration of forward models by randomized maximum likelihood.",
    synopsisSubcommandLabel = "COMMAND",
    exitCodeListHeading = "%nExit status:%n",
    exitCodeList = {
      "  0:Done.",
      "  1:The run failed.",
      "  2:Bad input.",
      "  3:The verdict is not 'trusted' under --strict, or 'check' found a fault.",
      "130:Interrupted."
    })
public final class Main {
  private static final List<Class<?>> COMMANDS =
      List.of(
          RunCommand.class,
          EvalCommand.class,
          CheckCommand.class,
          PredictCommand.class,
          ReportCommand.class,
          NewCommand.class,
          ImportCommand.class,
          ExportCommand.class,
          CompletionCommand.class,
          PriorCommand.class,
          PluginsCommand.class,
          SchemaCommand.class,
          HelpCommand.class);

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = "--debug",
      scope = ScopeType.INHERIT,
      description = "Show the stack trace of an error.")
  boolean debug;

  @CommandLine.Mixin VersionOption version = new VersionOption();

  private Main() {}

  /** Runs one command and ends the process with its status. */
  public static void main(String[] args) {
    // No option has these types, and picocli would load their classes at every start.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    // This spares each simulator run the start of a helper program. Java 25 deprecates it.
    if ("Linux".equals(System.getProperty("os.name")) && Runtime.version().feature() < 25) {
      System.getProperties().putIfAbsent("jdk.lang.Process.launchMechanism", "VFORK");
    }
    Interruption interruption = Interruption.ofCurrentThread();
    int status = ExitStatus.FAILED;
    try {
      status = execute(args, writer(FileDescriptor.out), writer(FileDescriptor.err));
    } finally {
      interruption.commandEnded();
    }
    interruption.exit(status);
  }

  /** Runs one command on the calling thread and returns its exit status. */
  public static int execute(String[] args, PrintWriter out, PrintWriter err) {
    Main main = new Main();
    try {
      CommandLine commandLine = new CommandLine(main);
      commandsFor(args).forEach(commandLine::addSubcommand);
      commandLine
          .setOut(out)
          .setErr(err)
          .setExpandAtFiles(false)
          .setParameterExceptionHandler((fault, unused) -> Failures.reportUsage(fault))
          .setExecutionExceptionHandler(
              (thrown, command, parsed) -> Failures.report(thrown, main.debug, err));
      if (args.length == 0) {
        commandLine.usage(err);
        return ExitStatus.BAD_INPUT;
      }
      return commandLine.execute(args);
    } catch (VirtualMachineError | LinkageError | AssertionError error) {
      return Failures.report(error, main.debug, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** Describing a command to picocli is slow, so one that needs no others is loaded alone. */
  private static List<Class<?>> commandsFor(String[] args) {
    for (Class<?> command : COMMANDS) {
      boolean needsAll = command == HelpCommand.class || command == CompletionCommand.class;
      if (!needsAll
          && args.length > 0
          && command.getAnnotation(Command.class).name().equals(args[0])) {
        return List.of(command);
      }
    }
    return COMMANDS;
  }

  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(new OutputStreamWriter(new FileOutputStream(stream), UTF_8), true);
  }
}
