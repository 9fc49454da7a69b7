package org.rmlkit.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Runs the common commands on a tiny problem. The launcher has the JVM store the classes that this
 * loads, for later starts to share.
 */
public final class Rehearsal {
  private static final String PROBLEM =
      """
      parameters:
        - {name: a, prior: {type: normal, mean: 1, sd: 1}}
        - {name: b, prior: {type: uniform, min: 0, max: 1}}
      observations: %s
      model: {type: formula, expression: a*exp(-b*t)}
      sampler: {ess: 100}
      """;

  private static final String SIMULATOR =
      """
      parameters: [{name: a, prior: {type: normal, mean: 1, sd: 1}}]
      observations: [{value: 1, sd: 1}]
      model: {type: external, command: {shell: "echo '[1]' > outputs.json"}}
      """;

  private Rehearsal() {}

  /** Takes one argument: an empty folder to work in. */
  public static void main(String[] args) throws IOException {
    System.exit(run(Path.of(args[0])));
  }

  /** Returns the highest exit status. */
  static int run(Path folder) throws IOException {
    Files.writeString(folder.resolve("data.csv"), "t,y\n0,1.1\n1,0.6\n2,0.3\n");
    Path inline =
        Files.writeString(
            folder.resolve("inline.yaml"),
            PROBLEM.formatted("[{name: y, value: 1, variance: 1, t: 0}]"));
    Path tabled =
        Files.writeString(
            folder.resolve("tabled.yaml"),
            PROBLEM.formatted("{file: data.csv, value: y, sd: 0.1}"));
    String[][] commands = {
      {"--help"},
      {"eval", inline.toString()},
      {"eval", Files.writeString(folder.resolve("simulator.yaml"), SIMULATOR).toString()},
      {"run", tabled.toString(), "--out", folder.resolve("out").toString()}
    };
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    int worst = ExitStatus.DONE;
    for (String[] command : commands) {
      worst = Math.max(worst, Main.execute(command, nowhere, nowhere));
    }
    return worst;
  }
}
