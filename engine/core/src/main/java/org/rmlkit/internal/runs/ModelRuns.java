package org.rmlkit.internal.runs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.rmlkit.internal.answer.RunTally;
import org.rmlkit.internal.runs.execution.GuardedModel;
import org.rmlkit.internal.runs.execution.Runner;
import org.rmlkit.internal.runs.execution.Workers;
import org.rmlkit.internal.runs.ledger.Ledger;
import org.rmlkit.spi.Ability;
import org.rmlkit.spi.ForwardModel;

/**
 * Runs batches of independent tasks against a model, within the budget. A run is x → g(x), whatever
 * the priors, the data and their errors are.
 *
 * <p>Which tasks finish depends on neither threads nor timing: a task starts only when the budget
 * covers the worst case of every task before it.
 */
public final class ModelRuns implements AutoCloseable {
  /** Above this, handing a call to another thread costs little beside the call. */
  private static final long SLOW_NANOSECONDS = 200_000;

  /** A model that works in a third of its range passes 39 times in 40. */
  private static final int STARTS_TRIED_IF_EXPENSIVE = 9;

  /** Where runs are free, a model may work in under a hundredth of its range. */
  private static final int STARTS_TRIED_IF_CHEAP = 1000;

  /** A long task may retry one run in this many; more failures than that are no accidents. */
  private static final int RUNS_PER_EXTRA_RETRY = 8;

  /** One independent piece of work. */
  @FunctionalInterface
  public interface Task<T> {
    T run(int index, Account account);
  }

  private final ForwardModel model;
  private final GuardedModel guarded;
  private final Workers workers;
  private final Runner runner;
  private final Optional<Ledger> ledger;
  private final boolean expensive;
  private final long budget;
  private final Tally tally = new Tally();
  private final LongAdder finishedRuns = new LongAdder();
  private final LongAdder replayedRuns = new LongAdder();
  private volatile Phase phase = Phase.STARTING;
  private int batches;
  private boolean exhausted;

  /**
   * Prepares to run a model, which the caller closes afterwards.
   *
   * @param budget the most runs to start
   * @param jobs the most runs at once; the model's preference if absent
   */
  public ModelRuns(
      ForwardModel model,
      List<String> outputNames,
      long budget,
      OptionalInt jobs,
      Optional<Ledger> ledger) {
    this.model = model;
    this.budget = budget;
    this.ledger = ledger;
    expensive = model.fingerprint().isPresent();
    int slots = Math.min(jobs.orElseGet(model::preferredConcurrency), model.maxConcurrency());
    guarded = new GuardedModel(model, outputNames);
    workers = new Workers(Math.max(1, slots), model::cancel);
    runner = new Runner(guarded, workers, ledger, expensive);
  }

  /** Starts the model only once for equal inputs, if it has a ledger. Call it before any run. */
  public ModelRuns sharingEqualInputs() {
    runner.shareResults();
    return this;
  }

  /**
   * Runs tasks 0 to count − 1.
   *
   * @param worstCaseRuns the most model runs that one task makes
   * @return their results in order; only the first ones if the budget ran out
   */
  public <T> List<T> each(Phase purpose, int count, long worstCaseRuns, Task<T> task) {
    phase = purpose;
    int batch = batches++;
    List<T> results = new ArrayList<>(count);
    long retries = Runner.ATTEMPTS_IF_INCOMPLETE + worstCaseRuns / RUNS_PER_EXTRA_RETRY;
    while (results.size() < count && !exhausted) {
      long left = budgetLeft();
      long covered = left / (worstCaseRuns + retries);
      int size = (int) Math.max(1, Math.min(count - results.size(), covered));
      long runsEach = covered > 0 ? worstCaseRuns : Math.min(left, worstCaseRuns);
      long retriesEach = left / size - runsEach;
      Account.Batch shared =
          new Account.Batch(
              runner, workers, finishedRuns, replayedRuns, purpose, batch, runsEach, retriesEach);
      runWave(shared, size, task, results);
      requireWorkingDerivatives();
      if (exhausted && runsEach == worstCaseRuns) {
        throw new IllegalStateException("A task made more runs than its worst case.");
      }
    }
    return results;
  }

  /** Without any derivatives, a search would spend the whole budget on solves that cannot move. */
  private void requireWorkingDerivatives() {
    Optional<String> reason = tally.reasonForNoDerivatives(startsTried());
    if (reason.isPresent()) {
      throw new StudyFailedException(
          "The model declares derivatives, but gave none in its first "
              + tally.gradientRuns()
              + " calls for them. Supply them, or set sampler.derivatives to finite-differences;"
              + " 'rmlkit check' tries them.\nThe first call: "
              + reason.get());
    }
  }

  /** Returns how many calls may fail, with none that works, before the model is given up on. */
  public int startsTried() {
    return expensive ? STARTS_TRIED_IF_EXPENSIVE : STARTS_TRIED_IF_CHEAP;
  }

  private <T> void runWave(Account.Batch shared, int size, Task<T> task, List<T> results) {
    int first = results.size();
    Account[] accounts = new Account[size];
    List<Optional<T>> finished = new ArrayList<>(size);
    for (int i = 0; i < size; i++) {
      finished.add(Optional.empty());
    }
    long start = System.nanoTime();
    workers.runTasks(
        size,
        i -> {
          accounts[i] = new Account(shared, first + i);
          try {
            finished.set(i, Optional.of(task.run(first + i, accounts[i])));
          } catch (Account.Exhausted cutShort) {
            finished.set(i, Optional.empty());
          }
        });
    long callsBefore = tally.starts() + tally.gradientRuns();
    tally.add(shared.phase(), Arrays.asList(accounts));
    long calls = tally.starts() + tally.gradientRuns() - callsBefore;
    long threads =
        Math.min(Math.min(size, workers.slots()), Runtime.getRuntime().availableProcessors());
    workers.setModelIsSlow(
        expensive || (System.nanoTime() - start) * threads > calls * SLOW_NANOSECONDS);
    for (Optional<T> result : finished) {
      exhausted |= result.isEmpty();
      result.filter(unused -> !exhausted).ifPresent(results::add);
    }
  }

  /**
   * Takes the failures so far out of the ledger, as they say nothing of x, and returns the first.
   *
   * @throws StudyFailedException if it was for a full disk, which needs no other advice
   */
  public Mishap withdrawFailures() {
    runner.withdrawSuspects();
    Mishap first = tally.firstMishap();
    Optional<String> fullDisk =
        tally.incomplete().stream()
            .flatMap(mishap -> FullDisk.explain(mishap.result()).stream())
            .findFirst();
    if (fullDisk.isPresent()) {
      throw new StudyFailedException(fullDisk.get());
    }
    return first;
  }

  /** Tells whether some run is incomplete that an earlier sitting had already given up on. */
  public boolean hasRunsToRetry() {
    return tally.incomplete().stream().anyMatch(mishap -> mishap.result().reused());
  }

  /** Tells whether a call with this tag is still incomplete. */
  public boolean isIncomplete(double[] tag) {
    return tally.incomplete().stream().anyMatch(mishap -> Arrays.equals(mishap.tag(), tag));
  }

  /** Hands each call that is still incomplete to a task, which makes it again. */
  public <T> List<T> retryIncomplete(BiFunction<Mishap, Account, T> repeat) {
    List<Mishap> open = List.copyOf(tally.incomplete());
    tally.incomplete().clear();
    List<T> retried =
        each(Phase.RETRYING, open.size(), 1, (i, account) -> repeat.apply(open.get(i), account));
    tally.incomplete().addAll(open.subList(retried.size(), open.size()));
    return retried;
  }

  /** Reads the runs from before this study began; see {@link Ledger#earlierRuns}. */
  public Stream<PastRun> earlierRuns() {
    return ledger.map(Ledger::earlierRuns).orElseGet(Stream::empty);
  }

  public Set<Ability> abilities() {
    return model.abilities();
  }

  /** Returns x as the model gets it, after any rounding on the way. */
  public double[] asReceived(double[] parameters) {
    return model.asReceived(parameters);
  }

  /**
   * Tells whether the model has a fingerprint, by which it says that its runs are worth keeping.
   */
  public boolean isExpensive() {
    return expensive;
  }

  /** Returns how many runs may be in progress at once. */
  public int slots() {
    return workers.slots();
  }

  /** Returns how many more runs may be started; a retry takes one too. */
  public long budgetLeft() {
    return budget - tally.starts();
  }

  /** Tells whether a task was cut short or left out for lack of budget. */
  public boolean isExhausted() {
    return exhausted;
  }

  /** Returns the model runs of the finished batches. */
  public long modelRuns() {
    return tally.modelRuns();
  }

  /** Returns those runs and the calls for the model's own derivatives. */
  public long calls() {
    return tally.modelRuns() + tally.gradientRuns();
  }

  /** Returns the model runs finished at this moment; any thread may ask. */
  public long finishedRuns() {
    return finishedRuns.sum();
  }

  /** Returns how many of those came from the ledger; any thread may ask. */
  public long replayedRuns() {
    return replayedRuns.sum();
  }

  /** Returns the purpose of the current batch; any thread may ask. */
  public Phase phase() {
    return phase;
  }

  /** Returns the counts, for a model that gets all of x. */
  public RunTally tally() {
    return tally.snapshot(mishap -> mishap.request().parameters());
  }

  /** Returns the counts, with each failure's whole x made from its tag. */
  public RunTally tally(UnaryOperator<double[]> parametersByTag) {
    return tally.snapshot(mishap -> parametersByTag.apply(mishap.tag()));
  }

  @Override
  public void close() {
    workers.close();
    guarded.close();
  }
}
