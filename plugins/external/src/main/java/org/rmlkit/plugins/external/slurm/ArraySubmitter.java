package org.rmlkit.plugins.external.slurm;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.rmlkit.plugins.external.format.SimulatorNumbers;
import org.rmlkit.plugins.external.process.Shell;

/**
 * Submits waiting runs as job arrays, as large as the site takes. Only the launcher's thread uses
 * it.
 */
final class ArraySubmitter {
  private final SlurmCommands slurm;
  private final SlurmSettings settings;
  private final QueueNews news;
  private final RefusalPolicy refusals;
  private final double timeout;
  private int arrayLimit = Integer.MAX_VALUE;
  private double pausedUntil;

  /** Takes the seconds that the simulator may run, or infinity. */
  ArraySubmitter(SlurmCommands slurm, SlurmSettings settings, QueueNews news, double timeout) {
    this.slurm = slurm;
    this.settings = settings;
    this.news = news;
    this.timeout = timeout;
    refusals = new RefusalPolicy(settings);
  }

  /** Notes that Slurm has, or had, one of our jobs. */
  void noteJob() {
    refusals.noteJob();
  }

  /** Returns how many runs the next array may have: none during a pause. */
  int room(Path home, double now) {
    return now < pausedUntil ? 0 : Math.min(arrayLimit, slurm.maxArray(home));
  }

  /**
   * Submits runs, which go on waiting if Slurm refuses them.
   *
   * @param alone whether no other run of ours is in the queue
   */
  void submit(Path home, List<SlurmRun> array, boolean alone, DoubleSupplier clock)
      throws IOException {
    String name = "rmlkit-" + SlurmFolder.randomName();
    for (int index = 0; index < array.size(); index++) {
      array.get(index).folder.assign(new SlurmCommands.Task(name, index));
    }
    Submission submission = slurm.submit(home, name, array.size(), script(home, name, array));
    double now = clock.getAsDouble();
    if (submission == Submission.ACCEPTED) {
      refusals.noteJob();
      arrayLimit = (int) Math.min(Integer.MAX_VALUE, 2L * arrayLimit);
    } else {
      backOff(home, submission, array.size(), alone, now);
    }
    if (submission == Submission.ACCEPTED || submission == Submission.UNKNOWN) {
      for (int index = 0; index < array.size(); index++) {
        array
            .get(index)
            .submitted(new SlurmCommands.Task(name, index), submission == Submission.ACCEPTED, now);
      }
    }
  }

  private void backOff(Path home, Submission submission, int size, boolean alone, double now) {
    String complaint = slurm.complaint();
    refusals.checkSettings(submission, complaint);
    if (submission == Submission.UNKNOWN) {
      news.noteSilence(complaint);
    } else {
      news.sayOnce(
          complaint.replaceAll("\\d+", ""),
          "Slurm takes no more jobs for now, so rmlkit waits and tries again: " + complaint);
      // It may be the array's size that is refused, so a smaller one follows at once.
      arrayLimit = Math.max(1, size / 2);
      if (size > 1) {
        return;
      }
    }
    pausedUntil = now + settings.pollSeconds;
    if (alone) {
      refusals.checkWait(submission, complaint, () -> slurm.userHasNoJobs(home), now);
    }
  }

  private String script(Path home, String name, List<SlurmRun> array) throws IOException {
    // A lone run is no array, and must not take an index from wherever its variables came.
    StringBuilder script =
        new StringBuilder(
            "#!/bin/sh\nindex=" + (array.size() == 1 ? "0" : "$SLURM_ARRAY_TASK_ID") + "\n");
    script.append("home=" + Shell.quote(home.toString()) + " array=" + name);
    script.append(" file_wait=" + (long) Math.ceil(settings.fileWaitSeconds));
    script.append(" limit=" + (Double.isFinite(timeout) ? SimulatorNumbers.exact(timeout) : "0"));
    script.append("\ncase $index in\n");
    for (int index = 0; index < array.size(); index++) {
      script.append(array.get(index).scriptLine(index));
    }
    return script
        .append("esac\n")
        .append(Shell.script(ArraySubmitter.class, "slurm-task.sh"))
        .toString();
  }
}
