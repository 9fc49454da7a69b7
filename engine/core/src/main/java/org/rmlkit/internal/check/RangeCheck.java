package org.rmlkit.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.internal.problem.observations.Observations;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.results.content.Digits;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.Outcome;

/** Runs the model across the priors: whether it survives there, and what it responds to. */
final class RangeCheck {
  private static final int MOST_GROUPS = 20;
  private static final int JOINT_DRAWS = 4;

  /** In prior standard deviations. A study of a thousand runs goes about this far. */
  private static final double TAIL = 3;

  /** In standard deviations of the data's errors. */
  private static final double WEAK_RESPONSE = 0.1;

  /** In prior standard deviations. Rounding that swallows this is felt by most posteriors. */
  private static final double NUDGE = 0.005;

  private record Probe(String place, Trial.Result result) {}

  private final Subject subject;
  private final Prior prior;
  private final double[] central;
  private final double jitter;
  private final double noise;
  private final List<Probe> probes = new ArrayList<>();

  /**
   * Prepares the check.
   *
   * @param central the outputs at the prior medians
   * @param jitter how far apart two runs at the same x were
   * @param noise the length of the outputs' numerical error, in the same unit
   */
  RangeCheck(Subject subject, double[] central, double jitter, double noise) {
    this.subject = subject;
    this.central = central;
    this.jitter = jitter;
    this.noise = noise;
    prior = subject.prior();
  }

  void run() {
    List<Group> groups = Group.split(subject.problem(), MOST_GROUPS);
    double[] medians = subject.medians();
    List<String> places = new ArrayList<>();
    List<double[]> points = new ArrayList<>();
    for (Group group : groups) {
      for (int sign : new int[] {-1, 1}) {
        double[] point = group.takenFrom(extreme(group, sign), medians, prior);
        points.add(point);
        places.add(
            group.isSingle()
                ? group.name() + "=" + Digits.significant(point[group.entries()[0]], 6)
                : "a draw of " + group.name());
      }
    }
    for (int i = 0; i < JOINT_DRAWS; i++) {
      double[] draw = prior.toPhysical(subject.position(i, 1));
      points.add(draw);
      places.add("(" + subject.describe(draw) + ")");
    }
    for (Trial.Result result : subject.trial().runAll(points)) {
      probes.add(new Probe(places.get(probes.size()), result));
    }
    if (!subject.trial().hasGivenUp()) {
      reportResponses(groups, points);
      reportSteps(groups);
      reportOutputs();
    }
    reportTails();
  }

  /** One entry goes to its tail. Among many, a draw has entries in the tails already. */
  private double[] extreme(Group group, int sign) {
    return group.isSingle()
        ? prior.transforms().stream().mapToDouble(each -> each.toPhysical(sign * TAIL)).toArray()
        : prior.toPhysical(subject.position(JOINT_DRAWS, sign));
  }

  private void reportResponses(List<Group> groups, List<double[]> points) {
    List<String> dead = new ArrayList<>();
    List<String> weak = new ArrayList<>();
    List<String> untested = new ArrayList<>();
    for (int i = 0; i < groups.size(); i++) {
      Group group = groups.get(i);
      List<double[]> changed = new ArrayList<>();
      List<double[]> unchanged = new ArrayList<>();
      for (Probe probe : probes.subList(2 * i, 2 * i + 2)) {
        changed.add(probe.result.values());
        unchanged.add(central);
      }
      if (response(changed, unchanged) < WEAK_RESPONSE) {
        // Another parameter's median, such as a factor of 0, may hide this one.
        int firstDraw = 2 * groups.size();
        int base = livelyProbe(firstDraw);
        if (base >= 0) {
          double[] source = base < firstDraw ? points.get(firstDraw) : subject.medians();
          changed.add(subject.run(group.takenFrom(source, points.get(base), prior)).values());
          unchanged.add(probes.get(base).result.values());
        }
      }
      double response = response(changed, unchanged);
      if (response < 0) {
        untested.add(group.name());
      } else if (response < WEAK_RESPONSE) {
        (response <= 3 * jitter && !movesAnyOutput(changed, unchanged) ? dead : weak)
            .add(group.name());
      }
    }
    // Beside an unknown sd, whose prior may be vague, no response can be called weak.
    reportResponses(
        groups, dead, subject.likelihood().estimatesNoise() ? List.of() : weak, untested);
  }

  private void reportResponses(
      List<Group> groups, List<String> dead, List<String> weak, List<String> untested) {
    if (!dead.isEmpty()) {
      subject.report(
          Finding.fault(
              "No output responds to "
                  + Wording.list(dead)
                  + ". See that the model reads the values that rmlkit writes. If it is not meant"
                  + " to, remove them or make them 'fixed'."));
    }
    if (!weak.isEmpty()) {
      subject.report(
          Finding.warning(
              "The fitted outputs hardly respond to "
                  + Wording.list(weak)
                  + ", so the posterior there will be much like the prior."));
    }
    if (!untested.isEmpty()) {
      subject.report(
          Finding.warning("No run showed whether it responds to " + Wording.list(untested) + "."));
    }
    if (dead.isEmpty() && weak.isEmpty() && untested.isEmpty()) {
      subject.report(
          Finding.ok(
              groups.stream().allMatch(Group::isSingle)
                  ? "It responds to every parameter."
                  : "It responds to the parameters, which were moved in "
                      + Digits.count(groups.size(), "group")
                      + " to save runs."));
    }
  }

  /**
   * Chooses a working probe, or −1: a draw before a tail, and if possible one that is off any
   * plateau that the medians lie on.
   */
  private int livelyProbe(int firstDraw) {
    List<Integer> working =
        IntStream.concat(IntStream.range(firstDraw, probes.size()), IntStream.range(0, firstDraw))
            .filter(i -> probes.get(i).result.succeeded())
            .boxed()
            .toList();
    return working.stream()
        .filter(i -> subject.distance(probes.get(i).result.values(), central) >= WEAK_RESPONSE)
        .findFirst()
        .or(() -> working.stream().filter(i -> i >= firstDraw).findFirst())
        .orElse(-1);
  }

  /** Returns the largest distance within the pairs that have values, or −1 if none has. */
  private double response(List<double[]> changed, List<double[]> unchanged) {
    return IntStream.range(0, changed.size())
        .filter(i -> changed.get(i).length > 0)
        .mapToDouble(i -> subject.distance(changed.get(i), unchanged.get(i)))
        .max()
        .orElse(-1);
  }

  /** A parameter may be there for the rows that are only predicted. */
  private boolean movesAnyOutput(List<double[]> changed, List<double[]> unchanged) {
    return jitter == 0
        && IntStream.range(0, changed.size())
            .anyMatch(
                i -> changed.get(i).length > 0 && !Arrays.equals(changed.get(i), unchanged.get(i)));
  }

  /** Finds parameters that the model itself rounds, as a wrapper does that prints few digits. */
  private void reportSteps(List<Group> groups) {
    double[] nudges = prior.transforms().stream().mapToDouble(t -> t.toPhysical(NUDGE)).toArray();
    double[] received = subject.trial().asReceived(subject.medians());
    List<String> names = new ArrayList<>();
    List<double[]> points = new ArrayList<>();
    for (int i = 0; i < groups.size(); i++) {
      double[] point = groups.get(i).takenFrom(nudges, subject.medians(), prior);
      if (groups.get(i).isSingle()
          && probes.subList(2 * i, 2 * i + 2).stream().allMatch(this::promisesVisibleNudge)
          && !Arrays.equals(subject.trial().asReceived(point), received)) {
        names.add(groups.get(i).name());
        points.add(point);
      }
    }
    List<Trial.Result> results = subject.trial().runAll(points);
    List<String> stepped =
        IntStream.range(0, results.size())
            .filter(i -> Arrays.equals(results.get(i).values(), central))
            .mapToObj(names::get)
            .toList();
    if (!stepped.isEmpty()) {
      subject.report(
          Finding.warning(
              "Large changes of "
                  + Wording.list(stepped)
                  + " move the outputs, but a small one at the medians moves none. Unless the"
                  + " model is meant to be flat there, see that its inputs are written with all"
                  + " their digits."));
    }
  }

  /** Tells whether even a parabola through this tail would rise above the noise at a nudge. */
  private boolean promisesVisibleNudge(Probe tail) {
    return tail.result.succeeded()
        && subject.distance(tail.result.values(), central) * Math.pow(NUDGE / TAIL, 2) > noise;
  }

  private void reportOutputs() {
    Observations observations = subject.problem().observations();
    List<double[]> outputs = new ArrayList<>(List.of(central));
    probes.stream()
        .filter(probe -> probe.result.succeeded())
        .forEach(probe -> outputs.add(probe.result.values()));
    if (outputs.size() <= JOINT_DRAWS) {
      return;
    }
    List<String> constant = new ArrayList<>();
    List<String> unreached = new ArrayList<>();
    int[] rows = observations.fittedRows();
    for (int i = 0; i < rows.length; i++) {
      int row = rows[i];
      DoubleSummaryStatistics range =
          outputs.stream().mapToDouble(each -> each[row]).summaryStatistics();
      double span = range.getMax() - range.getMin();
      double observed = observations.values()[row];
      double gap =
          switch (observations.censoring(row)) {
            case NONE -> Math.max(range.getMin() - observed, observed - range.getMax());
            case BELOW -> range.getMin() - observed;
            case ABOVE -> observed - range.getMax();
          };
      if (span == 0) {
        constant.add(observations.names().get(row));
      }
      if (gap > span + 5 * observations.noise().standardDeviation(i)) {
        unreached.add(observations.names().get(row));
      }
    }
    if (!constant.isEmpty()) {
      subject.report(
          Finding.warning(
              "These outputs were the same in every run: "
                  + Wording.list(constant)
                  + ". If they should vary, see that they are read from the right place."));
    }
    if (!unreached.isEmpty()) {
      subject.report(
          Finding.warning(
              "No run came near the observed values of "
                  + Wording.list(unreached)
                  + ". Check their units and order, and whether the priors are wide enough."));
    }
  }

  private void reportTails() {
    List<Probe> hung = probes.stream().filter(probe -> probe.result.hung()).toList();
    List<Probe> failed =
        probes.stream().filter(probe -> probe.result.outcome() instanceof Outcome.Failure).toList();
    List<Probe> incomplete =
        probes.stream()
            .filter(probe -> probe.result.outcome() instanceof Outcome.Incomplete)
            .toList();
    if (!failed.isEmpty()) {
      subject.report(
          Finding.fault(
              "In the priors' tails it fails at "
                  + places(failed)
                  + ". A study would count such values as impossible. If they are, bound the"
                  + " priors with min and max; if not, fix the model.\n"
                  + failed.get(0).result.reason()));
    }
    if (subject.trial().hasGivenUp()) {
      subject.report(
          Finding.fault(
              "In the priors' tails a run took so much longer than the first that it was ended"
                  + (hung.isEmpty()
                      ? ""
                      : ", after "
                          + Digits.duration(hung.get(0).result.seconds())
                          + " at "
                          + places(hung))
                  + ". Bound the priors with min and max, and give the model a timeout."));
    } else if (!incomplete.isEmpty()) {
      subject.report(
          Finding.fault(
              "In the priors' tails no run was completed at "
                  + places(incomplete)
                  + ". Such runs keep a study from being trusted. Remove the cause, or bound the"
                  + " priors with min and max.\n"
                  + incomplete.get(0).result.reason()));
    } else if (failed.isEmpty()) {
      subject.report(Finding.ok("It survives the priors' tails, and draws from the priors."));
    }
  }

  private static String places(List<Probe> probes) {
    List<String> first = probes.stream().limit(4).map(Probe::place).toList();
    int more = probes.size() - first.size();
    return String.join("; ", first) + (more > 0 ? " and " + Digits.count(more, "other place") : "");
  }
}
