package org.rmlkit.internal.runs.execution;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.runs.Attempted;
import org.rmlkit.internal.runs.FullDisk;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.runs.Request;
import org.rmlkit.internal.runs.StudyFailedException;
import org.rmlkit.internal.runs.ledger.Ledger;
import org.rmlkit.spi.Outcome;

/** Gets the outcome of one request: from the ledger, or from the model with retries. */
public final class Runner {
  /**
   * A second try tells an accident from a fact about x, and a third would cost half as much again.
   */
  private static final int ATTEMPTS_IF_FAILED = 2;

  /** Such a run is a gap in the answer, so it is worth one more try. */
  public static final int ATTEMPTS_IF_INCOMPLETE = 3;

  private final GuardedModel model;
  private final Workers workers;
  private final @Nullable Ledger ledger;
  private final boolean mayBeFlaky;
  private final OutageWatch watch = new OutageWatch();
  private final Object controlLock = new Object();
  private final Turns turns = new Turns();

  /**
   * Whether equal requests get one result. A repeat that differs ends this, and has a batch to
   * itself, so the moment does not depend on timing.
   */
  private volatile boolean sharesResults;

  /**
   * Makes a runner.
   *
   * @param mayBeFlaky whether the model depends on the outside, so that a failure may not repeat
   */
  public Runner(GuardedModel model, Workers workers, Optional<Ledger> ledger, boolean mayBeFlaky) {
    this.model = model;
    this.workers = workers;
    this.ledger = ledger.orElse(null);
    this.mayBeFlaky = mayBeFlaky;
  }

  /** Lets the ledger answer for every input that has had a result, from now on. */
  public void shareResults() {
    sharesResults = ledger != null;
  }

  /**
   * Gets an outcome.
   *
   * @param placeInStudy names the request, the same in each replay
   * @param mayRetry grants one more start of the model, if the budget has room
   */
  public Attempted run(
      Request request, Supplier<String> placeInStudy, Phase phase, BooleanSupplier mayRetry) {
    if (!mayBeFlaky) {
      return workers.inSlot(() -> attempt(request, mayRetry));
    }
    String place = placeInStudy.get();
    // Where later work was shaped by the gap, the replay keeps it, and a later round fills it.
    Optional<Attempted> recorded =
        find(request, place, phase)
            .filter(found -> !(found.isIncomplete() && phase == Phase.STEPPING));
    if (phase == Phase.REPEATING) {
      Optional<Attempted> first = findSuccess(request);
      Attempted again = reuseOrRun(recorded, request, place, mayRetry);
      if (first.isPresent() && differ(first.get().outcome(), again.outcome())) {
        sharesResults = false;
      }
      return again;
    }
    return recorded.isPresent() || !sharesResults
        ? reuseOrRun(recorded, request, place, mayRetry)
        : turns.take(request, () -> reuseOrRun(findSuccess(request), request, place, mayRetry));
  }

  /** A reused run takes its retries from the budget again, so that it matters not who made it. */
  private Attempted reuseOrRun(
      Optional<Attempted> recorded, Request request, String place, BooleanSupplier mayRetry) {
    if (recorded.isEmpty()) {
      return workers.inSlot(() -> attemptAndRecord(request, place, mayRetry));
    }
    workers.throwIfStopped();
    if (recorded.get().outcome() instanceof Outcome.Success) {
      watch.succeeded(request, 0);
    }
    for (int retry = 1; retry < recorded.get().attempts(); retry++) {
      boolean unused = grantRetry(request, mayRetry);
    }
    return recorded.get();
  }

  /** A failure is not shared: one accident would then rule out a whole category. */
  private Optional<Attempted> findSuccess(Request request) {
    return ledger == null
        ? Optional.empty()
        : ledger.findSuccess(request).filter(result -> isWhole(request, result));
  }

  private static boolean differ(Outcome first, Outcome again) {
    return first instanceof Outcome.Success one
        && again instanceof Outcome.Success other
        && !Arrays.equals(one.values(), other.values());
  }

  private Optional<Attempted> find(Request request, String place, Phase phase) {
    if (ledger == null) {
      return Optional.empty();
    }
    Optional<Attempted> found = ledger.findAt(place, request);
    if (found.isEmpty() && phase != Phase.REPEATING) {
      found = ledger.findAny(request);
    }
    return found.filter(result -> isWhole(request, result));
  }

  /** The budget limits only the runs for values. */
  private static boolean grantRetry(Request request, BooleanSupplier mayRetry) {
    return request.call() != Request.Call.VALUES || mayRetry.getAsBoolean();
  }

  private boolean isWhole(Request request, Attempted recorded) {
    return !(recorded.outcome() instanceof Outcome.Success success)
        || (success.values().length == model.expectedLength(request)
            && Vectors.isFinite(success.values()));
  }

  /** Takes back the failures that no success has followed, so that a resumed study repeats them. */
  public void withdrawSuspects() {
    if (ledger != null) {
      watch.suspectPlaces().forEach(ledger::withdraw);
    }
  }

  private Attempted attemptAndRecord(Request request, String place, BooleanSupplier mayRetry) {
    long startedAt = watch.now();
    long startTime = System.nanoTime();
    Attempted result = attempt(request, mayRetry);
    boolean succeeded = result.outcome() instanceof Outcome.Success;
    if (succeeded) {
      watch.succeeded(request, startedAt);
      record(place, request, result, startTime);
    } else {
      synchronized (controlLock) {
        workers.throwIfStopped();
        record(place, request, result, startTime);
        watch.failed(place);
        ruleOutOutage(mayRetry);
      }
    }
    return result;
  }

  private void record(String place, Request request, Attempted result, long startTime) {
    if (ledger != null) {
      try {
        ledger.record(place, request, result, (System.nanoTime() - startTime) / 1_000_000);
      } catch (StudyFailedException unwritable) {
        throw workers.stop(unwritable);
      }
    }
  }

  private Attempted attempt(Request request, BooleanSupplier mayRetry) {
    for (int attempts = 1; ; attempts++) {
      Outcome outcome = model.call(request);
      if (outcome instanceof Outcome.Success) {
        return new Attempted(outcome, attempts, false);
      }
      workers.throwIfStopped();
      int allowed =
          outcome instanceof Outcome.Incomplete
              ? ATTEMPTS_IF_INCOMPLETE
              : mayBeFlaky ? ATTEMPTS_IF_FAILED : 1;
      if (attempts >= allowed || !grantRetry(request, mayRetry)) {
        return new Attempted(outcome, attempts, false);
      }
    }
  }

  private void ruleOutOutage(BooleanSupplier mayRetry) {
    Optional<Request> control = watch.control();
    if (control.isEmpty() || !mayRetry.getAsBoolean()) {
      return;
    }
    long startedAt = watch.now();
    Attempted repeated = attempt(control.get(), mayRetry);
    if (repeated.outcome() instanceof Outcome.Success) {
      watch.succeeded(control.get(), startedAt);
      return;
    }
    int streak = watch.suspectPlaces().size();
    String outside =
        streak
            + " runs in a row gave no result, and so does a run that worked before. The cause lies"
            + " outside the parameters, such as a licence server, so those runs are not recorded."
            + " Fix it and run the same command again.\nThe last run: "
            + repeated.reason();
    RuntimeException outage =
        workers.stop(new StudyFailedException(FullDisk.explain(repeated).orElse(outside)));
    withdrawSuspects();
    throw outage;
  }
}
