package org.rmlkit.plugins.external.slurm;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.rmlkit.plugins.external.format.Excerpt;

/** Tells the user, once each, of what holds the jobs up. */
final class QueueNews {
  /** The reasons of a job that is just waiting its turn. */
  private static final Pattern ORDINARY =
      Pattern.compile(
          "|None|Priority|Resources|Prolog|Cleaning|WaitingForScheduling|JobArrayTaskLimit");

  /** Limits on what one job may ask for, which no other job's end lifts. */
  private static final Pattern ASKS_TOO_MUCH =
      Pattern.compile(
          "Partition(Time|Node)Limit|PartitionConfig|BadConstraints|(QOS|Assoc)M(ax|in).*(PerJob|PerNode|NotSatisfied).*|Invalid(Account|QOS)|.*NotAllowed|DependencyNeverSatisfied|MaxMemPerLimit");

  /** Ten minutes at the default poll: by then a user wonders whether anything is happening. */
  private static final int POLLS_BEFORE_A_WAIT_IS_NEWS = 60;

  private final Consumer<String> messages;
  private final Set<String> said = new HashSet<>();
  private int pollsWithNothingRunning;

  QueueNews(Consumer<String> messages) {
    this.messages = messages;
  }

  void sayOnce(String message) {
    sayOnce(message, message);
  }

  void sayOnce(String subject, String message) {
    if (said.add(subject)) {
      messages.accept(message);
    }
  }

  void noteSilence(String complaint) {
    sayOnce("Waiting for the Slurm controller, which does not answer: " + complaint);
  }

  /** Takes in what the controller says of our unfinished jobs. */
  void noteQueue(List<SlurmCommands.Status> jobs) {
    List<SlurmCommands.Status> pending =
        jobs.stream().filter(job -> job.state().matches("PENDING|.*_HOLD")).toList();
    pollsWithNothingRunning = pending.size() == jobs.size() ? pollsWithNothingRunning + 1 : 0;
    for (SlurmCommands.Status job : pending) {
      String reason = Excerpt.of(job.reason());
      if (!ORDINARY.matcher(reason).matches()
          || pollsWithNothingRunning > POLLS_BEFORE_A_WAIT_IS_NEWS) {
        // What follows the first word, such as a list of nodes, may change at each poll.
        sayOnce(
            "reason " + reason.replaceFirst("\\W.*", ""),
            "Slurm job "
                + job.id()
                + " is waiting to start. Slurm's reason: "
                + reason
                + "."
                + advice(job));
      }
    }
  }

  private static String advice(SlurmCommands.Status job) {
    if (job.reason().matches("(?i).*held.*")) {
      return " It waits until it is released, as by scontrol release " + job.id() + ".";
    }
    return ASKS_TOO_MUCH.matcher(job.reason()).matches()
        ? " The job asks for more than it may have, or for what is not there. Unless the site changes that, press Ctrl-C, correct the launcher's settings, and run the same command."
        : "";
  }
}
