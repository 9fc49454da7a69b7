package org.rmlkit.internal.runs;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.rmlkit.internal.answer.RunTally;

/** The counts of a study. Tasks are added in index order, so nothing here depends on timing. */
public final class Tally {
  /** Enough points to show where a model fails, and few enough for a plot. */
  private static final int FAILURES_KEPT = 500;

  /** More kinds than this are one kind whose text holds a number. */
  private static final int KINDS_KEPT = 20;

  private final Map<String, Long> runsByPhase = new LinkedHashMap<>();
  private final List<Mishap> failures = new ArrayList<>();
  private final Map<String, Long> failureKinds = new LinkedHashMap<>();
  private final List<Mishap> incomplete = new ArrayList<>();
  private long modelRuns;
  private long retries;
  private long gradientRuns;
  private long failedRuns;
  private long failedGradientRuns;
  private String firstGradientFailure = "";
  private long reusedRuns;

  void add(Phase phase, List<Account> accounts) {
    long runs = 0;
    for (Account account : accounts) {
      runs += account.modelRuns();
      retries += account.retries();
      gradientRuns += account.gradientRuns();
      reusedRuns += account.reusedRuns();
      account.mishaps().forEach(this::add);
    }
    if (phase == Phase.RETRYING) {
      retries += runs;
    } else if (runs > 0) {
      modelRuns += runs;
      runsByPhase.merge(phase.label(), runs, Long::sum);
    }
  }

  private void add(Mishap mishap) {
    if (mishap.result().isIncomplete()) {
      incomplete.add(mishap);
      return;
    }
    failedRuns++;
    if (mishap.request().call() != Request.Call.VALUES && failedGradientRuns++ == 0) {
      firstGradientFailure = mishap.result().reason();
    }
    count(failureKinds, mishap);
    if (failures.size() < FAILURES_KEPT) {
      failures.add(mishap);
    }
  }

  private static void count(Map<String, Long> kinds, Mishap mishap) {
    boolean listed = kinds.size() < KINDS_KEPT || kinds.containsKey(mishap.kind());
    kinds.merge(listed ? mishap.kind() : "other reasons", 1L, Long::sum);
  }

  long modelRuns() {
    return modelRuns;
  }

  long gradientRuns() {
    return gradientRuns;
  }

  /** Returns how often the model was started, which is what the budget limits. */
  long starts() {
    return modelRuns + retries;
  }

  /** Returns the live list of the calls that are still incomplete. */
  List<Mishap> incomplete() {
    return incomplete;
  }

  /** Returns the first call that gave no values, failures before incomplete runs. */
  Mishap firstMishap() {
    return failures.isEmpty() ? incomplete.get(0) : failures.get(0);
  }

  /** Returns why the first call for derivatives failed, if all have, and at least so many. */
  Optional<String> reasonForNoDerivatives(int fewestCalls) {
    return failedGradientRuns == gradientRuns && gradientRuns >= fewestCalls
        ? Optional.of(firstGradientFailure)
        : Optional.empty();
  }

  RunTally snapshot(Function<Mishap, double[]> parametersOf) {
    Map<String, Long> kinds = new LinkedHashMap<>(failureKinds);
    incomplete.forEach(mishap -> count(kinds, mishap));
    List<Mishap> listed = new ArrayList<>(failures);
    listed.addAll(incomplete.subList(0, Math.min(FAILURES_KEPT, incomplete.size())));
    return new RunTally(
        modelRuns,
        gradientRuns,
        failedRuns,
        incomplete.size(),
        reusedRuns,
        Collections.unmodifiableMap(new LinkedHashMap<>(runsByPhase)),
        Collections.unmodifiableMap(kinds),
        listed.stream()
            .map(mishap -> new RunTally.FailedRun(parametersOf.apply(mishap), mishap.kind()))
            .toList());
  }
}
