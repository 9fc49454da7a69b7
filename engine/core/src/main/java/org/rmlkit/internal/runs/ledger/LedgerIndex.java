package org.rmlkit.internal.runs.ledger;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.runs.Request;
import org.rmlkit.internal.runs.ledger.LineFile.Span;

/** Where the ledger's lines for one model and one study are. It is fed the lines in order. */
final class LedgerIndex {
  private final String model;
  private final String study;
  private final Map<String, Span> byPlace = new HashMap<>();
  private final Map<Long, Span> byInput = new HashMap<>();
  private final Map<String, Span> failuresByPlace = new HashMap<>();
  private final Set<Span> withdrawn = new HashSet<>();
  private final List<String> unconfirmed = new ArrayList<>();
  private final List<Ledger.Round> rounds = new ArrayList<>();
  private boolean inOwnStudy;
  private long ownRuns;
  private long otherRuns;

  LedgerIndex(String model, String study) {
    this.model = model;
    this.study = study;
  }

  void accept(LedgerLine line, Span span) {
    if (line.has("format")) {
      inOwnStudy = line.text("model").equals(model) && line.text("study").equals(study);
      failuresByPlace.clear();
      unconfirmed.clear();
    } else if (line.has("at")) {
      acceptRun(line, span);
    } else if (line.has("withdrawn")) {
      withdraw(line.text("withdrawn"));
    } else if (line.has("finished")) {
      unconfirmed.clear();
    } else if (inOwnStudy) {
      acceptRound(line);
    }
  }

  private void acceptRun(LedgerLine line, Span span) {
    String place = line.text("at");
    if (line.has("values")) {
      unconfirmed.clear();
    } else {
      failuresByPlace.put(place, span);
      unconfirmed.add(place);
    }
    // Each run names its model, so that a lost header cannot hand it to another.
    if (!line.text("model").equals(model)) {
      otherRuns++;
      return;
    }
    ownRuns++;
    if (inOwnStudy) {
      byPlace.put(place, span);
    }
    if (!line.has("incomplete")) {
      byInput.put(inputKey(line.text("call"), line.numbers("x"), line.numbers("vector")), span);
    }
  }

  /** A round replaces any of its number and all after that: the study took another way there. */
  private void acceptRound(LedgerLine line) {
    long index = line.number("round", -1);
    if (index >= 0 && index <= rounds.size()) {
      rounds.subList((int) index, rounds.size()).clear();
      Goal goal =
          new Goal(
              (int) line.number("ess", 1),
              line.number("samples", 0),
              line.number("max_runs", Goal.UNLIMITED));
      rounds.add(new Ledger.Round(goal, line.has("retries")));
    }
  }

  void withdraw(String place) {
    unconfirmed.remove(place);
    Optional.ofNullable(failuresByPlace.remove(place)).ifPresent(withdrawn::add);
  }

  Optional<Span> atPlace(String place) {
    return Optional.ofNullable(byPlace.get(place)).filter(span -> !withdrawn.contains(span));
  }

  /** Returns a line whose input has the same hash, which the caller must still compare. */
  Optional<Span> withInput(Request request) {
    long key = inputKey(request.call().key, request.parameters(), request.vector());
    return Optional.ofNullable(byInput.get(key)).filter(span -> !withdrawn.contains(span));
  }

  /** Returns the places of the runs without a result that an interrupted study ended on. */
  List<String> unconfirmedFailures() {
    return List.copyOf(unconfirmed);
  }

  List<Ledger.Round> rounds() {
    return List.copyOf(rounds);
  }

  /** Tells whether the last header was this study's. */
  boolean endsInOwnStudy() {
    return inOwnStudy;
  }

  long ownRuns() {
    return ownRuns;
  }

  long otherRuns() {
    return otherRuns;
  }

  private static long inputKey(String call, double[] parameters, double[] vector) {
    long key = call.hashCode() + 31L * Arrays.hashCode(vector);
    for (double value : parameters) {
      key = RandomStream.derive(key, Double.doubleToLongBits(value));
    }
    return key;
  }
}
