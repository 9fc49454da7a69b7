package org.rmlkit.internal.runs.ledger;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.runs.ledger.LedgerContents.StoredRound;

/**
 * The usable runs as one study sees them: its own, to replay, and those from before it began.
 *
 * <p>A study learns from the earlier runs, so it can be replayed only with the very same ones. Its
 * id is therefore its signature and a hash of those runs. If they are no longer the same, say after
 * damage to the file, it begins anew, with its own runs among the earlier ones.
 */
final class StudyIndex {
  private final String id;
  private final List<StoredRun> earlier;
  private final Map<String, StoredRun> byPlace = new HashMap<>();
  private final Map<Long, StoredRun> byInput = new HashMap<>();
  private final List<Ledger.Round> rounds = new ArrayList<>();

  /**
   * Finds a study's part of the ledger.
   *
   * @param runs the usable runs, in the order of their lines
   * @param storedRounds those of the same model, likewise
   */
  StudyIndex(String signature, List<StoredRun> runs, List<StoredRound> storedRounds) {
    earlier = earlierRuns(signature, runs, storedRounds);
    id = idOf(signature, earlier);
    for (StoredRun run : runs) {
      if (run.study().equals(id)) {
        byPlace.put(run.place(), run);
      }
      if (run.ending() != StoredRun.Ending.INCOMPLETE) {
        // The first success is the one that a study shared among its equal requests.
        byInput.merge(
            run.input(),
            run,
            (old, later) -> old.ending() == StoredRun.Ending.SUCCESS ? old : later);
      }
    }
    storedRounds.stream().filter(round -> round.study().equals(id)).forEach(this::accept);
  }

  private static List<StoredRun> earlierRuns(
      String signature, List<StoredRun> runs, List<StoredRound> storedRounds) {
    Map<String, Long> beginnings = new HashMap<>();
    runs.forEach(run -> beginnings.merge(run.study(), run.span().start(), Math::min));
    storedRounds.forEach(round -> beginnings.merge(round.study(), round.start(), Math::min));
    return beginnings.entrySet().stream()
        .filter(study -> study.getKey().startsWith(signature))
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .flatMap(
            study ->
                Optional.of(before(study.getValue(), runs))
                    .filter(earlier -> idOf(signature, earlier).equals(study.getKey()))
                    .stream())
        .findFirst()
        .orElseGet(() -> before(Long.MAX_VALUE, runs));
  }

  /** Lines stand in the order in which runs ended. That of the inputs' hashes is free of timing. */
  private static List<StoredRun> before(long start, List<StoredRun> runs) {
    Map<Long, StoredRun> oneForEachInput = new TreeMap<>();
    runs.stream()
        .filter(run -> run.hasValues() && run.span().start() < start)
        .forEach(run -> oneForEachInput.putIfAbsent(run.input(), run));
    return List.copyOf(oneForEachInput.values());
  }

  private static String idOf(String signature, List<StoredRun> earlier) {
    long hash = 0;
    for (StoredRun run : earlier) {
      hash = RandomStream.derive(hash, run.input());
    }
    return signature + "-" + HexFormat.of().toHexDigits((int) hash);
  }

  /** A round replaces any of its number and all after that: the study took another way there. */
  private void accept(StoredRound stored) {
    if (stored.number() >= 0 && stored.number() <= rounds.size()) {
      rounds.subList((int) stored.number(), rounds.size()).clear();
      rounds.add(stored.round());
    }
  }

  String id() {
    return id;
  }

  /** Returns the runs with values from before the study began, one for each x. */
  List<StoredRun> earlier() {
    return earlier;
  }

  List<Ledger.Round> rounds() {
    return List.copyOf(rounds);
  }

  Optional<StoredRun> atPlace(String place) {
    return Optional.ofNullable(byPlace.get(place));
  }

  /** Returns a run whose input has this hash, which the caller must still compare. */
  Optional<StoredRun> withInput(long input) {
    return Optional.ofNullable(byInput.get(input));
  }

  /** Counts the study's own runs for values that need no repeating. */
  long ownRuns() {
    return byPlace.values().stream()
        .filter(run -> run.isForValues() && run.ending() != StoredRun.Ending.INCOMPLETE)
        .count();
  }
}
