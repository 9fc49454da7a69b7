package org.rmlkit.internal.emulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.search.StoppingRule;
import org.rmlkit.internal.target.Point;

/**
 * The emulator of one mode, as accurate as the runs around it allow. Its settings are those that
 * predict the runs in the mode's bulk best, each left out in turn.
 *
 * @param runs those that it passes through
 */
record Patch(LocalEmulator emulator, Settings settings, List<Point> runs) {
  /** A fit costs the cube of its runs: this many take about a third of a second. */
  private static final int MOST_RUNS = 900;

  /** With few inputs, more runs than this for each add nothing but rounding. */
  private static final int MOST_RUNS_PER_INPUT = 80;

  /** The cubes of the runs of all the fits of one round: about a second. */
  private static final double WORK = 1.5e9;

  /** The settings go on improving from round to round, so a few fits in each are enough. */
  private static final int FEWEST_FITS = 4;

  private static final int MOST_FITS = 40;

  /** Runs within this many squared radii of the posterior judge the settings. */
  private static final double BULK_REACH = 4;

  /** Enough for a steady mean error; more would cost as much as the fit. */
  private static final int MOST_JUDGES = 80;

  /** What may be left out of the outputs, in sds: far below the error of any trusted answer. */
  private static final double BASIS_TOLERANCE = 1e-3;

  /** Runs nearer than this share of the posterior's width repeat each other, as differences do. */
  private static final double FINEST_SHARE = 0.01;

  /** A patch is refitted at most this often for false fits; the test meets any that are left. */
  private static final int MOST_CORRECTIONS = 3;

  /** A change of settings must gain this share, so that noise does not lead them about. */
  private static final double SMALLEST_GAIN = 0.02;

  /**
   * How to fit.
   *
   * @param whitening and {@code length} as in {@link Frame#along}
   * @param nugget the share of the variance that is noise
   * @param reach how far away runs are used, in squared radii of the posterior
   * @param nextMove where the search for better settings goes on
   */
  record Settings(
      Inputs inputs, double whitening, double length, double nugget, double reach, int nextMove) {
    /** Where the shipped problems most often end up. */
    static Settings first(Inputs inputs) {
      return new Settings(inputs, 0.25, 8, 1e-12, 64, 0);
    }

    /** Returns the neighbouring settings; the ranges end where nothing changes any more. */
    private static List<UnaryOperator<Settings>> moves(int axisCount) {
      List<UnaryOperator<Settings>> moves = new ArrayList<>();
      for (int sign : new int[] {1, -1}) {
        moves.add(
            s ->
                new Settings(
                    s.inputs,
                    s.whitening,
                    within(s.length * Math.pow(2, sign), 0.25, 256),
                    s.nugget,
                    s.reach,
                    0));
        moves.add(
            s ->
                new Settings(
                    s.inputs,
                    s.whitening,
                    s.length,
                    s.nugget,
                    within(s.reach * Math.pow(4, -sign), 4, 4096),
                    0));
        moves.add(
            s ->
                new Settings(
                    s.inputs,
                    within(s.whitening - 0.25 * sign, 0, 1),
                    s.length,
                    s.nugget,
                    s.reach,
                    0));
        moves.add(
            s ->
                new Settings(
                    s.inputs,
                    s.whitening,
                    s.length,
                    within(s.nugget * Math.pow(100, sign), 1e-14, 1e-2),
                    s.reach,
                    0));
      }
      moves.add(s -> s.with(s.inputs.plain()));
      IntStream.range(0, axisCount)
          .forEach(axis -> moves.add(s -> s.with(s.inputs.switched(axis))));
      return moves;
    }

    private Settings with(Inputs other) {
      return new Settings(other, whitening, length, nugget, reach, 0);
    }

    private Settings resumingAt(int move) {
      return new Settings(inputs, whitening, length, nugget, reach, move);
    }

    private static double within(double value, double least, double most) {
      return Math.max(least, Math.min(most, value));
    }
  }

  /** Returns the most runs that a patch learns from. */
  private static int capacity(int inputCount) {
    return Math.min(MOST_RUNS, MOST_RUNS_PER_INPUT * (inputCount + 1));
  }

  /**
   * Fits a patch.
   *
   * @param peak a real run at the top of the mode
   * @param candidates the runs that are not clearly another mode's, oldest first
   * @param workShare its share of the round's processor time
   */
  static Patch fit(
      PaidRuns paid,
      Point peak,
      Cloud cloud,
      List<Point> candidates,
      Settings start,
      double workShare) {
    Set<Point> refuting = new HashSet<>();
    Outputs fitted = new Outputs(peak.predicted(), run -> paid.change(peak, run), BASIS_TOLERANCE);
    Patch patch =
        tuned(new Training(paid, peak, cloud, candidates, refuting, fitted), start, workShare);
    for (int pass = 0;
        pass < MOST_CORRECTIONS && refuting.addAll(patch.falseFits(peak, candidates));
        pass++) {
      patch =
          tuned(
              new Training(paid, peak, cloud, candidates, refuting, fitted),
              patch.settings,
              workShare / MOST_CORRECTIONS);
    }
    return patch;
  }

  /**
   * What a patch stands for.
   *
   * @param change how a run's outputs differ from those at the peak
   * @param tolerance the measured length that may be left out of a change
   */
  record Outputs(double[] atPeak, Function<Point, OutputBasis.Change> change, double tolerance) {}

  /** Fits a patch of other outputs than the fitted ones. */
  static Patch ofOther(
      PaidRuns paid,
      Point peak,
      Cloud cloud,
      List<Point> candidates,
      Outputs outputs,
      double workShare) {
    return tuned(
        new Training(paid, peak, cloud, candidates, Set.of(), outputs),
        Settings.first(paid.inputs()),
        workShare);
  }

  /** Returns the outputs that it would give at a run, had it not learnt from that run. */
  double[] outputsWithout(Point run) {
    int site = runs.indexOf(run);
    return site < 0
        ? emulator.outputs(run.position(), run.parameters())
        : emulator.outputsWithout(site, run);
  }

  /** Returns the far runs at which it imagines a fit, since it has not learnt from them. */
  private List<Point> falseFits(Point peak, List<Point> candidates) {
    Set<Point> used = new HashSet<>(runs);
    double low = peak.objective() + StoppingRule.NEGLIGIBLE_DEPTH;
    return candidates.stream()
        .filter(
            run ->
                !used.contains(run)
                    && emulator.at(run.position()).objective()
                        < Math.min(low, run.objective() - StoppingRule.NEGLIGIBLE_DEPTH))
        .toList();
  }

  private static Patch tuned(Training training, Settings start, double workShare) {
    List<UnaryOperator<Settings>> moves = Settings.moves(start.inputs.axes().size());
    int move = start.nextMove;
    Trial best = training.trial(start.resumingAt(0));
    double affordable = workShare * WORK / Math.pow(best.patch.runs.size(), 3);
    int fitsLeft = (int) Math.max(FEWEST_FITS, Math.min(MOST_FITS, affordable));
    Set<Settings> tried = new HashSet<>(Set.of(best.patch.settings));
    for (int failures = 0; failures < moves.size() && fitsLeft > 0; ) {
      Settings next = moves.get(move).apply(best.patch.settings);
      Trial trial = best;
      if (tried.add(next)) {
        fitsLeft--;
        trial = training.trial(next);
      }
      if (trial.miss < (1 - SMALLEST_GAIN) * best.miss) {
        best = trial;
        failures = 0;
      } else {
        move = (move + 1) % moves.size();
        failures++;
      }
    }
    return new Patch(best.patch.emulator, best.patch.settings.resumingAt(move), best.patch.runs);
  }

  private record Trial(Patch patch, double miss) {}

  /** The runs that a patch may use, the nearest to the mode first. */
  private static final class Training {
    private record Member(Point run, double remoteness) {}

    private final PaidRuns paid;
    private final double[] reference;
    private final Cloud cloud;
    private final List<Member> members;
    private final OutputBasis basis;
    private final int fewest;
    private final int[] judges;

    /** Takes the refuting runs as if they lay in the bulk. */
    Training(
        PaidRuns paid,
        Point peak,
        Cloud cloud,
        List<Point> candidates,
        Set<Point> refuting,
        Outputs outputs) {
      this.paid = paid;
      reference = outputs.atPeak;
      this.cloud = cloud;
      double[] centre = paid.placeOf(peak);
      // The squared distance of a posterior draw by this measure is about the number of inputs.
      double squaredRadius = centre.length + 2;
      List<Member> all = new ArrayList<>();
      for (Point run : candidates) {
        OutputBasis.Change change = paid.change(peak, run);
        double remoteness =
            (Vectors.squaredNorm(change.measured())
                    + Vectors.squaredDistance(centre, paid.placeOf(run)))
                / squaredRadius;
        all.add(0, new Member(run, refuting.contains(run) ? 0 : remoteness));
      }
      // Within the bulk the newest come first: the nearest would leave out its edges.
      all.sort(Comparator.comparingDouble(member -> Math.max(BULK_REACH, member.remoteness)));
      members = distinct(all, capacity(centre.length));
      basis =
          OutputBasis.of(
              members.stream().map(Member::run).map(outputs.change).toList(),
              outputs.tolerance,
              Math.sqrt(BULK_REACH * squaredRadius));
      fewest = Math.min(members.size(), 2 * centre.length + 4);
      judges =
          IntStream.range(0, Math.min(MOST_JUDGES, Math.max(fewest / 2, within(BULK_REACH))))
              .toArray();
    }

    private List<Member> distinct(List<Member> all, int most) {
      Frame frame = Frame.along(paid.inputs(), cloud, 1, FINEST_SHARE);
      List<Member> kept = new ArrayList<>();
      List<double[]> places = new ArrayList<>();
      for (int i = 0; i < all.size() && kept.size() < most; i++) {
        double[] place = frame.of(all.get(i).run);
        if (places.stream().allMatch(other -> Vectors.squaredDistance(place, other) > 1)) {
          kept.add(all.get(i));
          places.add(place);
        }
      }
      return kept;
    }

    private int within(double reach) {
      return (int) members.stream().filter(member -> member.remoteness <= reach).count();
    }

    Trial trial(Settings settings) {
      int[] used = IntStream.range(0, Math.max(fewest, within(settings.reach))).toArray();
      List<Point> runs = Arrays.stream(used).mapToObj(i -> members.get(i).run).toList();
      Frame frame = Frame.along(settings.inputs, cloud, settings.whitening, settings.length);
      Interpolation interpolation =
          new Interpolation(runs.stream().map(frame::of).toArray(double[][]::new), settings.nugget);
      LocalEmulator emulator =
          new LocalEmulator(paid, reference, frame, interpolation, basis.restrictedTo(used));
      return new Trial(new Patch(emulator, settings, runs), emulator.meanMiss(judges));
    }
  }
}
