package org.rmlkit.internal.study;

import static org.rmlkit.internal.table.Wording.count;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.runs.Account;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.runs.ModelRuns;
import org.rmlkit.internal.runs.PastRun;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.runs.Request;
import org.rmlkit.internal.runs.ledger.RunStore;
import org.rmlkit.internal.runs.ledger.RunStore.PastDerivative;
import org.rmlkit.internal.runs.ledger.SetAside;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.Ability;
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
              : repeat(samples, store.derivativeOf(old).filter(this::isOffered));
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

  private boolean isOffered(PastDerivative old) {
    return model.abilities().contains(Ability.valueOf(old.request().call().name()));
  }

  /** Returns the first difference. */
  private Optional<String> repeat(List<PastRun> samples, Optional<PastDerivative> derivative) {
    try (ModelRuns runs =
        new ModelRuns(
            model, rowNames, Goal.UNLIMITED, options.jobs(), Optional.of(store.study(SIGNATURE)))) {
      int count = samples.size() + (derivative.isPresent() ? 1 : 0);
      return runs
          .each(
              Phase.CHECKING,
              count,
              1,
              (i, account) ->
                  i < samples.size()
                      ? compare(samples.get(i), account)
                      : compare(derivative.orElseThrow(), account))
          .stream()
          .flatMap(Optional::stream)
          .findFirst();
    }
  }

  private Optional<String> compare(PastRun old, Account account) {
    Request request = new Request(Request.Call.VALUES, old.parameters());
    return compare(request, old.values(), row -> Wording.quote(rowNames.get(row)), account);
  }

  private Optional<String> compare(PastDerivative old, Account account) {
    return compare(old.request(), old.values(), entry -> "a derivative", account);
  }

  private static Optional<String> compare(
      Request request, double[] then, IntFunction<String> nameOf, Account account) {
    double[] now = account.call(request.parameters(), request);
    if (now == null) {
      return Optional.of(
          "a run that worked then gives no result now: " + account.mishaps().get(0).kind());
    }
    return IntStream.range(0, Math.min(now.length, then.length))
        .filter(i -> Math.abs(now[i] - then[i]) > RELATIVE_TOLERANCE * Math.abs(then[i]))
        .mapToObj(
            i ->
                "in a repeated run, %s was %s and is now %s"
                    .formatted(nameOf.apply(i), then[i], now[i]))
        .findFirst();
  }
}
