package org.rmlkit.internal.reading.priors;

import static org.rmlkit.internal.table.Wording.quote;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.problem.prior.Link;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.problem.prior.Tied;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.Parameter;
import org.rmlkit.spi.Transform;

/** Reads the parameters' {@code start} into a position in z. */
final class StartReader {
  /** A bound is infinitely far out in z, so a start on one moves in to the last thousandth. */
  private static final double GAUSSIAN_AT_BOUND = 3;

  /** The distance of the 1% quantile from the median, in z. */
  private static final double FIRST_PERCENTILE = 2.326;

  private final List<Node> items;
  private final EntryFinder entries;
  private final Prior prior;
  private final double[] wanted;
  private final double[] physical;

  private StartReader(List<Node> items, EntryFinder entries, Prior prior) {
    this.items = items;
    this.entries = entries;
    this.prior = prior;
    wanted = new double[prior.entryCount()];
    Arrays.fill(wanted, Double.NaN);
    physical = wanted.clone();
  }

  static Optional<double[]> read(List<Node> items, EntryFinder entries, Prior prior) {
    if (items.stream().noneMatch(item -> item.has("start"))) {
      return Optional.empty();
    }
    return Optional.of(new StartReader(items, entries, prior).position());
  }

  private double[] position() {
    for (int entry = 0; entry < wanted.length; entry++) {
      if (!prior.links().isLinked(entry) && !prior.isTied(entry)) {
        place(entry, prior.transforms().get(entry));
      }
    }
    System.arraycopy(prior.followTies(physical), 0, physical, 0, physical.length);
    for (Link link : prior.links().inOrder()) {
      Transform given = link.given(physical);
      if (given == null) {
        throw itemOf(link.first())
            .invalid(
                "This prior is invalid at the 'start' of the parameters that it names. Move it.");
      }
      for (int entry = link.first(); entry < link.end(); entry++) {
        if (prior.transforms().get(entry) instanceof Tied tied) {
          physical[entry] = tied.ratio() * physical[tied.leader()];
        } else {
          place(entry, given);
        }
      }
    }
    return prior.nearestGaussian(wanted).orElseThrow();
  }

  private Node itemOf(int entry) {
    return items.get(entries.ownerOf(entry));
  }

  /** Takes an entry's start, or else its median. A fixed entry has no use for a start. */
  private void place(int entry, Transform transform) {
    Optional<Node> start = itemOf(entry).child("start");
    if (start.isEmpty() || transform.isConstant()) {
      physical[entry] = transform.toPhysical(0);
      return;
    }
    Node given = valueOf(entry, start.get());
    double value = transform.labels().isEmpty() ? given.asNumber() : indexOf(given, transform);
    double lower = transform.lowerBound();
    double upper = transform.upperBound();
    if (prior.period(entry).isPresent()) {
      value -= (upper - lower) * Math.floor((value - lower) / (upper - lower));
    }
    if (value == lower || value == upper) {
      value = transform.toPhysical(value == lower ? -GAUSSIAN_AT_BOUND : GAUSSIAN_AT_BOUND);
    }
    double gaussian = transform.toGaussian(value);
    if (transform.isDiscrete()
        && (Double.isInfinite(gaussian) || transform.toPhysical(gaussian) != value)) {
      throw given.invalid(
          "The prior never takes the value %s. Start at one that it does, such as %s."
              .formatted(given.asText(), (float) transform.toPhysical(0)));
    }
    if (!Prior.isWithinReach(gaussian)) {
      throw given.invalid(
          "The start %s lies outside the prior, 98%% of which is between %s and %s%s. Move it, or widen the prior."
              .formatted(
                  given.asText(),
                  (float) transform.toPhysical(-FIRST_PERCENTILE),
                  (float) transform.toPhysical(FIRST_PERCENTILE),
                  prior.links().isLinked(entry)
                      ? " at the start of the parameters that it names"
                      : ""));
    }
    wanted[entry] = value;
    physical[entry] = value;
  }

  private Node valueOf(int entry, Node start) {
    Parameter parameter = entries.parameterOf(entry);
    List<Node> values = start.items();
    if (values.size() != 1 && values.size() != parameter.size()) {
      throw start.invalid(
          "'start' lists %s for %s. Give one for all, or one for each."
              .formatted(
                  Wording.count(values.size(), "value"),
                  Wording.count(parameter.size(), "number")));
    }
    return values.get(values.size() == 1 ? 0 : entry - parameter.offset());
  }

  private static int indexOf(Node name, Transform transform) {
    int index = transform.labels().indexOf(name.asText());
    if (index < 0) {
      throw name.invalid(
          quote(name.asText())
              + " is none of the prior's values. "
              + Wording.choose(name.asText(), transform.labels()));
    }
    return index;
  }
}
