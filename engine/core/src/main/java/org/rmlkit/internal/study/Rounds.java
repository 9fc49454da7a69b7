package org.rmlkit.internal.study;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.runs.ModelRuns;
import org.rmlkit.internal.runs.ledger.Ledger;

/**
 * Chooses a study's next round: the ledger's rounds first, then new ones up to the goal. The record
 * is followed only while the sampler keeps in step with it, which that of another release may not.
 */
final class Rounds {
  private final Sampler sampler;
  private final ModelRuns runs;
  private final Optional<Ledger> ledger;
  private final Goal goal;
  private final List<Ledger.Round> earlier;
  private int count;
  private boolean replaying = true;
  private boolean retried;
  private long runsBefore;
  private long replayedBefore;

  Rounds(Sampler sampler, ModelRuns runs, Optional<Ledger> ledger, Goal goal) {
    this.sampler = sampler;
    this.runs = runs;
    this.ledger = ledger;
    this.goal = goal;
    earlier = ledger.map(Ledger::earlierRounds).orElse(List.of());
    noteRuns();
  }

  /** Returns the round to make now, or null at the end of the study. */
  Ledger.@Nullable Round next() {
    if (runs.isExhausted()) {
      return null;
    }
    replaying = replaying && count < earlier.size() && isInStep(earlier.get(count));
    noteRuns();
    if (replaying) {
      return earlier.get(count++);
    }
    Ledger.Round round = new Ledger.Round(goal, !retried && runs.hasRunsToRetry());
    if (!round.retries() && sampler.isFinished(goal)) {
      return null;
    }
    retried |= round.retries();
    ledger.ifPresent(present -> present.recordRound(count, round));
    count++;
    return round;
  }

  /** Tells whether the last round returned came from the ledger. */
  boolean isReplaying() {
    return replaying;
  }

  private boolean isInStep(Ledger.Round recorded) {
    boolean foundNoRun = runs.finishedRuns() > runsBefore && runs.replayedRuns() == replayedBefore;
    return !foundNoRun && (recorded.retries() || !sampler.isFinished(recorded.goal()));
  }

  private void noteRuns() {
    runsBefore = runs.finishedRuns();
    replayedBefore = runs.replayedRuns();
  }
}
