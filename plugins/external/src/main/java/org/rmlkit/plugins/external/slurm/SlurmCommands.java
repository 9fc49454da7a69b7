package org.rmlkit.plugins.external.slurm;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rmlkit.plugins.external.format.Excerpt;
import org.rmlkit.plugins.external.format.TextFile;
import org.rmlkit.plugins.external.process.Environment;
import org.rmlkit.plugins.external.process.ProcessSupervisor;
import org.rmlkit.plugins.external.process.RunLog;
import org.rmlkit.plugins.external.workspace.Workspace;

/** The few questions and orders that go to the controller. */
final class SlurmCommands implements AutoCloseable {
  /** Slurm's own default allows the indices 0 to 1,000. */
  private static final int DEFAULT_MAX_ARRAY = 1000;

  /** Several times Slurm's own limit for a message, which is 10 s by default. */
  private static final long ANSWER_SECONDS = 60;

  /** A site's own explanation of a refusal may take a paragraph. */
  private static final int COMPLAINT_LINES = 15;

  /** A task of a job array: the array's name, which is unique, and the task's index. */
  record Task(String array, int index) {
    @Override
    public String toString() {
      return array + " " + index;
    }
  }

  /** What the controller says of a task. */
  record Status(String id, String state, String reason) {}

  private record Reply(int status, String text) {}

  private final SlurmSettings settings;
  private final Environment environment;
  private final ProcessSupervisor processes;
  private int siteMaxArray;
  private String complaint = "";

  SlurmCommands(SlurmSettings settings, Environment environment) {
    this.settings = settings;
    this.environment = environment;
    processes = new ProcessSupervisor(environment.platform(), message -> {});
    for (String program : List.of("sbatch", "squeue", "scancel")) {
      if (environment.find(program).isEmpty()) {
        throw settings.invalid(
            "The program '"
                + program
                + "' was not found on the PATH. Run rmlkit on a node that can submit jobs, or use the launcher 'local'.");
      }
    }
  }

  /** Returns what the last command that failed printed. */
  String complaint() {
    return complaint;
  }

  /** Returns the most tasks that an array may have. */
  int maxArray(Path folder) {
    if (siteMaxArray == 0) {
      String configuration =
          environment.find("scontrol").isEmpty()
              ? ""
              : run(folder, "scontrol", List.of("show", "config")).text();
      siteMaxArray =
          Pattern.compile("(?:MaxArraySize\\s*=\\s*|max_array_tasks=)(\\d{1,9})")
              .matcher(configuration)
              .results()
              .mapToInt(limit -> Math.max(1, Integer.parseInt(limit.group(1))))
              .min()
              .orElse(DEFAULT_MAX_ARRAY);
    }
    return Math.min(siteMaxArray, settings.maxArray);
  }

  /** Submits a script as an array. An array of one is a plain job, which every site allows. */
  Submission submit(Path folder, String name, int size, String script) throws IOException {
    List<String> words = new ArrayList<>(List.of("--output=/dev/null", "--export=ALL"));
    words.addAll(settings.arguments);
    words.addAll(List.of("--job-name=" + name, "--no-requeue", "--chdir=" + folder));
    if (size > 1) {
      words.add("--array=0-" + (size - 1));
    }
    Path file = Files.writeString(folder.resolve("array.sh"), script);
    words.add(file.toString());
    Reply reply = run(folder, "sbatch", words);
    Files.delete(file);
    return reply.status() == 0 ? Submission.ACCEPTED : Submission.ofComplaint(reply.text());
  }

  /**
   * Asks after all tasks of these arrays at once. By name, a job is found even if rmlkit died
   * before it learned the number, and one that is forgotten is no error.
   *
   * @return nothing if the controller does not answer
   */
  Optional<Map<Task, Status>> query(Path folder, Collection<String> arrays) {
    Reply reply =
        run(
            folder,
            "squeue",
            List.of(
                "--noheader",
                "--all",
                ownJobs(),
                "--array",
                "--states=all",
                "--format=%j|%K|%i|%T|%r",
                "--name=" + String.join(",", arrays)));
    if (reply.status() != 0) {
      return Optional.empty();
    }
    Map<Task, Status> tasks = new HashMap<>();
    for (String line : reply.text().lines().toList()) {
      String[] fields = line.strip().split("\\|", -1);
      if (fields.length >= 4) {
        for (int index : indices(fields[1])) {
          tasks.put(
              new Task(fields[0], index),
              new Status(fields[2], fields[3], fields.length > 4 ? fields[4] : ""));
        }
      }
    }
    return Optional.of(tasks);
  }

  /** Tells whether the controller says that the user has no job at all, queued or running. */
  boolean userHasNoJobs(Path folder) {
    Reply reply =
        run(folder, "squeue", List.of("--noheader", "--all", ownJobs(), "--format=%i|%T"));
    return reply.status() == 0 && !reply.text().contains("|");
  }

  /**
   * Given one user, squeue fetches only that user's jobs; any other filter works on the whole
   * site's.
   */
  private static String ownJobs() {
    String user = System.getProperty("user.name", "?");
    return user.equals("?") ? "--me" : "--user=" + user;
  }

  /**
   * Reads "3", "0-4,7" for tasks that ended before they were split off, or "N/A" for a plain job.
   */
  private static int[] indices(String text) {
    int[] indices =
        Pattern.compile("(?<![%\\d])(\\d{1,7})(?:-(\\d{1,7}))?")
            .matcher(text)
            .results()
            .flatMapToInt(
                range ->
                    IntStream.rangeClosed(
                        Integer.parseInt(range.group(1)),
                        Integer.parseInt(range.group(range.group(2) == null ? 1 : 2))))
            .toArray();
    return indices.length == 0 ? new int[] {0} : indices;
  }

  /** Cancels the array of this name, and tells whether the controller heard. */
  boolean cancel(Path folder, String array) {
    return run(folder, "scancel", List.of("--name=" + array)).status() == 0;
  }

  @Override
  public void close() {
    processes.close();
  }

  private Reply run(Path folder, String program, List<String> programArguments) {
    List<String> words =
        new ArrayList<>(List.of(environment.find(program).map(Path::toString).orElse(program)));
    words.addAll(programArguments);
    Path log = folder.resolve(RunLog.FILE);
    Reply reply;
    try {
      ProcessBuilder builder = processes.builder(words, folder, "", environment.changes());
      SlurmVariables.clean(builder.environment(), environment.changes().keySet());
      Process process =
          processes.start(builder.redirectErrorStream(true).redirectOutput(log.toFile()));
      ProcessSupervisor.closeInput(process);
      ProcessSupervisor.awaitExit(process, ANSWER_SECONDS);
      boolean answered = !process.isAlive();
      processes.end(process);
      reply =
          answered
              ? new Reply(process.exitValue(), TextFile.decode(Files.readAllBytes(log)).text())
              : new Reply(-1, "no answer");
    } catch (IOException cause) {
      reply = new Reply(-1, "I/O error: " + cause);
    }
    Workspace.deleteIfEmpty(log);
    if (reply.status() != 0) {
      complaint =
          reply
              .text()
              .strip()
              .lines()
              .limit(COMPLAINT_LINES)
              .map(Excerpt::of)
              .collect(Collectors.joining(" "));
    }
    return reply;
  }
}
