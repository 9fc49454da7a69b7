package org.rmlkit.plugins.external.slurm;

import java.util.function.BooleanSupplier;
import org.rmlkit.plugins.external.format.SimulatorNumbers;
import org.rmlkit.spi.InvalidInputException;

/**
 * Decides how long to go on asking when sbatch says no. Once Slurm has taken a job, the settings
 * are right, and a refusal will probably pass; before that, it probably will not.
 */
final class RefusalPolicy {
  /**
   * Two minutes at the default poll: the user is still watching, and nothing is lost by stopping.
   */
  private static final int TRIES_AT_THE_START = 12;

  /** Half an hour at the default poll, for a limit that only an administrator can lift. */
  private static final int TRIES_AT_A_LIMIT_OF_NONE = 180;

  private final SlurmSettings settings;
  private boolean settingsWork;
  private int hopelessTries;
  private double refusedSince = Double.NaN;

  RefusalPolicy(SlurmSettings settings) {
    this.settings = settings;
  }

  /** Notes that Slurm has, or had, one of our jobs. The wait starts again. */
  void noteJob() {
    settingsWork = true;
    hopelessTries = 0;
    refusedSince = Double.NaN;
  }

  /** Stops the study at a refusal that says that the settings are wrong. */
  void checkSettings(Submission submission, String complaint) {
    if (submission == Submission.REFUSED && !settingsWork) {
      throw settings.invalid(
          "Slurm refused the jobs. Correct the launcher's settings. sbatch said:\n" + complaint);
    }
  }

  /**
   * Takes in that even one job was refused, with none of ours in the queue, and stops the study if
   * waiting is in vain.
   */
  void checkWait(
      Submission submission, String complaint, BooleanSupplier userHasNoJobs, double now) {
    if (Double.isNaN(refusedSince)) {
      refusedSince = now;
    }
    boolean suspect =
        submission == Submission.AT_OWN_LIMIT
            || (submission == Submission.AT_SHARED_LIMIT && !settingsWork);
    hopelessTries = suspect && userHasNoJobs.getAsBoolean() ? hopelessTries + 1 : 0;
    if (hopelessTries >= (settingsWork ? TRIES_AT_A_LIMIT_OF_NONE : TRIES_AT_THE_START)) {
      throw stop(
          "Slurm refuses even one job, though you have none in the queue. Check the account, partition and QOS.",
          complaint);
    }
    if (now - refusedSince > settings.refusalWaitSeconds) {
      throw stop(
          "Slurm has refused every job for longer than 'refusal_wait', "
              + SimulatorNumbers.exact(settings.refusalWaitSeconds)
              + " s. Try again when it takes jobs.",
          complaint);
    }
  }

  private InvalidInputException stop(String cause, String complaint) {
    return settings.invalid(cause + " No finished run is lost. sbatch said:\n" + complaint);
  }
}
