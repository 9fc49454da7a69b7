package org.rmlkit.internal.study;

import static org.rmlkit.internal.table.Wording.count;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.runs.Account;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.runs.ModelRuns;
import org.rmlkit.internal.runs.PastRun;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.runs.Request;
import org.rmlkit.internal.runs.ledger.RunStore;
import org.rmlkit.internal.runs.ledger.SetAside;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.ForwardModel;

/** {@code --keep-runs}: repeats a few runs of an older model, and keeps all if those agree. */
final class RunKeeper {
  /** One from each end of a study and one between; a change that all three miss is a local one. */
  private static final int RUNS_REPEATED = 3;

  /** Lets a recompiled program round differently, and is far below any difference step. */
  private static final double RELATIVE_TOLERANCE = 1e-10;

  /** The repeated runs are paid for too, and are recorded as a study of this name. */
  private static final String SIGNATURE = "keep-runs";

  private final RunStore store;
  private final List<String> rowNames;
  private final ForwardModel model;
  private final StudyOptions options;

  RunKeeper(RunStore store, ProblemDefinition problem, ForwardModel model, StudyOptions options) {
    this.store = store;
    this.model = model;
    this.options = options;
    rowNames = problem.observations().names();
  }

  /**
   * Goes back through the older models until one differs. Those that were kept before a row was
   * added are compared again unasked: that costs no run if the repeated ones hold the row.
   *
   * @return whether there was any to compare
   */
  boolean keepWhatAgrees() {
    List<SetAside> candidates =
        store.setAside().stream().filter(old -> options.keepRuns() || old.wasKept()).toList();
    for (SetAside old : candidates) {
      List<PastRun> samples = store.samplesOf(old, RUNS_REPEATED);
      Optional<String> objection =
          samples.isEmpty()
              ? Optional.of("they have other parameters, or lack one of today's rows")
              : repeat(samples);
      String runs = count(old.runCount(), "run") + " of the model as it was";
      if (objection.isPresent()) {
        String remedy = old.wasKept() ? " Taking the new rows out again restores them." : "";
        options
            .listener()
            .message("Cannot keep the %s: %s.%s".formatted(runs, objection.get(), remedy));
        break;
      }
      store.keep(old);
      options
          .listener()
          .message(
              "Keeping the %s: repeating %s gave the same results. Any that failed are tried again."
                  .formatted(runs, samples.size()));
    }
    return !candidates.isEmpty();
  }

  /** Returns the first difference. */
  private Optional<String> repeat(List<PastRun> samples) {
    try (ModelRuns runs =
        new ModelRuns(
            model, rowNames, Goal.UNLIMITED, options.jobs(), Optional.of(store.study(SIGNATURE)))) {
      return runs
          .each(Phase.CHECKING, samples.size(), 1, (i, account) -> compare(samples.get(i), account))
          .stream()
          .flatMap(Optional::stream)
          .findFirst();
    }
  }

  private Optional<String> compare(PastRun old, Account account) {
    double[] now =
        account.call(old.parameters(), new Request(Request.Call.VALUES, old.parameters()));
    if (now == null) {
      return Optional.of(
          "a run that worked then gives no result now: " + account.mishaps().get(0).kind());
    }
    double[] then = old.values();
    return IntStream.range(0, now.length)
        .filter(row -> Math.abs(now[row] - then[row]) > RELATIVE_TOLERANCE * Math.abs(then[row]))
        .mapToObj(
            row ->
                "in a repeated run, %s was %s and is now %s"
                    .formatted(Wording.quote(rowNames.get(row)), then[row], now[row]))
        .findFirst();
  }
}
