package org.rmlkit.internal.runs.ledger;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.runs.Request;
import org.rmlkit.internal.runs.ledger.LineFile.Span;
import org.rmlkit.internal.runs.ledger.StoredRun.Ending;

/**
 * All that a ledger holds but the numbers of its runs, which stay on the disk. It is fed the lines
 * in order. Each line names its own model and study, so that a lost one costs no other.
 */
final class LedgerContents {
  /** A round as it was recorded. */
  record StoredRound(long start, String model, String study, long number, Ledger.Round round) {}

  /** Two families that agreed in some rows, which says nothing of their other outputs. */
  private record SameResults(String family, String otherFamily, Set<Long> rows) {}

  private final Map<String, ModelVersion> versions = new HashMap<>();
  private final List<SameResults> sameResults = new ArrayList<>();
  private final Set<StoredRun> runs = new LinkedHashSet<>();
  private final List<StoredRound> rounds = new ArrayList<>();
  private final Map<String, StoredRun> lastFailureAt = new HashMap<>();
  private final Set<String> unconfirmed = new LinkedHashSet<>();
  private final Map<String, String> sharedIds = new HashMap<>();

  /** Takes in a line, and tells whether it is of a kind that ledgers hold. */
  boolean accept(LedgerLine line, Span span) {
    if (line.has("format") && line.has("model")) {
      if (line.has("family")) {
        versions.put(line.text("model"), ModelVersion.read(line));
      }
    } else if (line.has("at") && line.has("call")) {
      acceptRun(line, span);
    } else if (line.has("withdrawn")) {
      withdraw(line.text("withdrawn"));
    } else if (line.has("finished")) {
      unconfirmed.clear();
    } else if (line.has("same")) {
      sameResults.add(new SameResults(line.text("same"), line.text("as"), comparedRows(line)));
    } else if (line.has("round") && line.has("ess")) {
      acceptRound(line, span);
    } else {
      return line.isChecked();
    }
    return true;
  }

  private Set<Long> comparedRows(LedgerLine line) {
    Stream<long[]> rows =
        line.has("rows")
            ? Stream.of(ModelVersion.decode(line.text("rows")))
            : versions.values().stream()
                .filter(version -> version.family().equals(line.text("as")))
                .map(ModelVersion::rows);
    return rows.flatMapToLong(Arrays::stream).boxed().collect(Collectors.toSet());
  }

  private void acceptRun(LedgerLine line, Span span) {
    String call = line.text("call");
    Ending ending = line.has("incomplete") ? Ending.INCOMPLETE : Ending.SUCCESS;
    StoredRun run =
        new StoredRun(
            span,
            shared(line.text("model")),
            shared(line.text("study")),
            line.text("at"),
            line.isChecked()
                ? Long.parseUnsignedLong(line.text("input"), 16)
                : StoredRun.inputOf(call, line.numbers("x"), line.numbers("vector")),
            call.equals(Request.Call.VALUES.key),
            line.has("failed") ? Ending.FAILURE : ending);
    runs.add(run);
    if (run.ending() == Ending.SUCCESS) {
      unconfirmed.clear();
    } else {
      lastFailureAt.put(run.place(), run);
      unconfirmed.add(run.place());
    }
  }

  private void acceptRound(LedgerLine line, Span span) {
    Goal goal =
        new Goal(
            (int) line.number("ess", 1),
            line.number("samples", 0),
            line.number("max_runs", Goal.UNLIMITED));
    rounds.add(
        new StoredRound(
            span.start(),
            shared(line.text("model")),
            shared(line.text("study")),
            line.number("round", -1),
            new Ledger.Round(goal, line.has("retries"))));
  }

  /** A few ids stand in many thousands of lines. */
  private String shared(String id) {
    return sharedIds.computeIfAbsent(id, unused -> id);
  }

  /** Forgets the last run at a place that gave no result. */
  void withdraw(String place) {
    unconfirmed.remove(place);
    runs.remove(lastFailureAt.remove(place));
  }

  /** Returns the places of the runs without a result that an interrupted study ended on. */
  List<String> unconfirmedFailures() {
    return List.copyOf(unconfirmed);
  }

  /** Returns the runs in the order of their lines. */
  List<StoredRun> runs() {
    return List.copyOf(runs);
  }

  List<StoredRound> rounds() {
    return rounds;
  }

  Optional<ModelVersion> version(String id) {
    return Optional.ofNullable(versions.get(id));
  }

  /** Returns a family and those that have been found to give the same results in these rows. */
  Set<String> familiesLike(String family, long[] rows) {
    List<SameResults> pairs =
        sameResults.stream()
            .filter(pair -> Arrays.stream(rows).allMatch(pair.rows::contains))
            .toList();
    Set<String> found = new HashSet<>(Set.of(family));
    for (int before = 0; before < found.size(); ) {
      before = found.size();
      for (SameResults pair : pairs) {
        if (found.contains(pair.family) || found.contains(pair.otherFamily)) {
          found.addAll(List.of(pair.family, pair.otherFamily));
        }
      }
    }
    return found;
  }
}
