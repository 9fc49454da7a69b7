package org.rmlkit.internal.runs.execution;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.rmlkit.internal.runs.Request;

/**
 * Notices a streak of failures that is too long for the rate seen so far. Such a streak may be an
 * outage, of a licence server say, and not a fact about the parameters.
 */
final class OutageWatch {
  /** Two failures in a row are common near the edge of where a model works. */
  private static final int SHORTEST_STREAK = 3;

  /** The most runs that an outage may waste, even for a model that often fails. */
  private static final int LONGEST_STREAK = 20;

  /** A false alarm costs one run, so this adds about one run in a thousand. */
  private static final double LOG_CHANCE_OF_STREAK = Math.log(1e-3);

  private record Suspect(String place, long endedAt) {}

  private final List<Suspect> suspects = new ArrayList<>();
  private Optional<Request> lastSuccess = Optional.empty();
  private long clock;
  private long successes;
  private long failures;

  /** Returns a moment that is later than every earlier event. */
  synchronized long now() {
    return ++clock;
  }

  /** A success clears only the failures before its start: it may hold a licence from earlier. */
  synchronized void succeeded(Request request, long startedAt) {
    successes++;
    if (request.call() == Request.Call.VALUES) {
      lastSuccess = Optional.of(request);
    }
    int before = suspects.size();
    suspects.removeIf(suspect -> suspect.endedAt < startedAt);
    failures += before - suspects.size();
  }

  synchronized void failed(String place) {
    suspects.add(new Suspect(place, now()));
  }

  /** Returns a run that worked before, if it should be repeated to tell what the streak means. */
  synchronized Optional<Request> control() {
    double rate = (failures + 1.0) / (failures + successes + 2);
    double streak = Math.min(LONGEST_STREAK, LOG_CHANCE_OF_STREAK / Math.log(rate));
    return suspects.size() >= Math.max(SHORTEST_STREAK, streak) ? lastSuccess : Optional.empty();
  }

  /** Returns the places of the failures that no later success has confirmed. */
  synchronized List<String> suspectPlaces() {
    return suspects.stream().map(Suspect::place).toList();
  }
}
