package org.rmlkit.internal.methods.emulated;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.Gaussian;
import org.rmlkit.internal.algebra.Spectrum;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.emulation.LocalEmulator;
import org.rmlkit.internal.emulation.PaidRuns;
import org.rmlkit.internal.search.StoppingRule;
import org.rmlkit.internal.target.Point;

/**
 * One descent to a minimum, which takes its slopes from the runs already made. A step is free where
 * their emulator is sure of it, and costs one run where it is not.
 */
final class CheapSolve {
  /** The first step's length, in prior sds for each two dimensions: short, to stay in the basin. */
  private static final double FIRST_RADIUS = 0.5;

  /** No step is longer than this in the same units, lest it leap over a basin unseen. */
  private static final double LARGEST_RADIUS = 1;

  /** A minimum is reached when a step promises less than this: within an sd of it. */
  private static final double SMALLEST_GAIN = 0.4;

  /** A step is sure if the emulator's error is below this share of the way left to a fit. */
  private static final double SURE_SHARE = 0.2;

  /** A slope is known if the emulator's error over a step is below this share of its change. */
  private static final double KNOWN_SHARE = 0.15;

  /** Slopes are measured over no more than this, in prior sds, so that they stay local. */
  private static final double LONGEST_DIFFERENCE = 0.5;

  /** A step that gains this share of its promise may be followed by one twice as long. */
  private static final double GOOD_RATIO = 0.5;

  /** Steps that fail this often in a row point to wrong slopes, and not just to a bend. */
  private static final int FAILURES_TO_MEASURE = 2;

  /** Slopes that stay unknown after so many measurements are those of a rough model. */
  private static final int MOST_MEASUREMENTS = 4;

  /** Ordinary solves take under ten paid steps, and those along thin valleys thirty. */
  private static final int MOST_PAID_STEPS = 40;

  /**
   * A solve whose steps have failed this often is at a kink, in noise, or where the model fails.
   */
  private static final int MOST_SETBACKS = 12;

  /** One incomplete run may be chance. A second shows ground where each run would be wasted. */
  private static final int MOST_INCOMPLETE_RUNS = 2;

  /** Bounds the processor time of a solve that creeps along a valley. */
  private static final int MOST_FREE_STEPS = 60;

  /** A run that tests a step, and what the emulator promised of it. */
  private record Trial(double gain, double length) {}

  private final PaidRuns paid;
  private final Minima minima;
  private final double largestRadius;
  private final Start start;
  private final List<Point> incomplete = new ArrayList<>();
  private double[] position;
  private double objective = Double.POSITIVE_INFINITY;

  /** The real run at the position, if there is one. */
  private @Nullable Point run;

  private @Nullable Trial trial;
  private @Nullable Point landing;
  private double radius;
  private int failures;
  private int setbacks;
  private int measurements;
  private int paidSteps;
  private int freeSteps;
  private boolean ended;
  private boolean stalled;
  private boolean heldUp;

  /**
   * Where a solve begins.
   *
   * @param random whether it was drawn at random, so that where it ends tells of the basins
   * @param origin the minimum that it is a jump from, if it is to keep its discrete entries
   */
  record Start(double[] position, boolean random, Minima.@Nullable Minimum origin) {
    /** Returns a start that there is a reason for. */
    static Start lead(double[] position) {
      return new Start(position, false, null);
    }
  }

  CheapSolve(PaidRuns paid, Minima minima, Start start) {
    this.paid = paid;
    this.minima = minima;
    this.start = start;
    position = minima.steps().centred(start.position);
    double scale = Math.sqrt(Math.max(1, position.length / 2.0));
    radius = FIRST_RADIUS * scale;
    largestRadius = LARGEST_RADIUS * scale;
  }

  boolean isRandom() {
    return start.random;
  }

  boolean hasEnded() {
    return ended;
  }

  /** Tells whether it ended without reaching a minimum. */
  boolean hasStalled() {
    return stalled;
  }

  /** Tells whether it broke off at incomplete runs, which say nothing of the model's shape. */
  boolean isHeldUp() {
    return heldUp;
  }

  /** Tells whether the runs that held it up have all had their outcome since. */
  boolean mayBeginAnew() {
    return heldUp && incomplete.stream().noneMatch(paid.target()::isIncomplete);
  }

  CheapSolve begunAnew() {
    return new CheapSolve(paid, minima, start);
  }

  /** Returns where it first came down to the posterior's level, which may be far along a ridge. */
  Optional<Point> landing() {
    return Optional.ofNullable(landing);
  }

  /** Goes on as far as is free, and returns where it needs runs; nowhere once it has ended. */
  List<double[]> proceed() {
    List<double[]> wanted = List.of();
    while (!ended && wanted.isEmpty()) {
      wanted = step();
    }
    return wanted;
  }

  private List<double[]> step() {
    if (run == null) {
      run = paid.knownAt(position).orElse(null);
    }
    LocalEmulator local = LocalEmulator.around(paid, position, radius);
    Point emulated = local.at(position);
    if (run == null && !(emulated.isUsable() && isSure(local, emulated, emulated))) {
      return List.of(position);
    }
    Point here = run == null ? emulated : run;
    objective = here.objective();
    if (landing == null && minima.height(objective) < Minima.bulkHeight(position.length)) {
      landing = here;
    }
    Optional<Minima.Basin> known = minima.recognize(here);
    if (known.isPresent()) {
      return arrive(known.get());
    }
    if (!emulated.isUsable()) {
      return stall();
    }
    FreeDescent descent = new FreeDescent(local::at, minima.steps());
    if (paidSteps > MOST_PAID_STEPS || setbacks > MOST_SETBACKS) {
      // It may hold mass, and a sampler can do without its exact bottom.
      if (run != null && minima.height(objective) < Minima.bulkHeight(position.length)) {
        minima.add(new Minima.Minimum(run, descent.shapeAt(emulated)), start.origin);
      }
      return stall();
    }
    Point end =
        start.origin == null ? descent.withJump(emulated, radius) : descent.from(emulated, radius);
    double gain = emulated.objective() - end.objective();
    double length = Math.sqrt(Vectors.squaredDistance(position, end.position()));
    boolean atEdge = FreeDescent.reachesEdge(length, radius);
    boolean settled =
        !atEdge && gain < SMALLEST_GAIN + Minima.ALIKE_SHARE / 2 * minima.height(objective);
    if (settled
        && start.origin != null
        && minima.height(objective) > 2 * StoppingRule.NEGLIGIBLE_DEPTH) {
      // This value of a discrete entry holds nothing, and is no sign of trouble either.
      ended = true;
      return List.of();
    }
    if (settled || failures >= FAILURES_TO_MEASURE) {
      if (run == null) {
        return List.of(position);
      }
      Gaussian shape = descent.shapeAt(emulated);
      List<double[]> differences =
          measurements < MOST_MEASUREMENTS
              ? unknownSlopes(local, shape, run.parameters())
              : List.of();
      failures = 0;
      if (!differences.isEmpty()) {
        measurements++;
        return differences;
      }
      if (settled) {
        return arrive(minima.add(new Minima.Minimum(run, shape), start.origin));
      }
    }
    Point midway = local.at(Vectors.mean(List.of(position, end.position())));
    boolean sure =
        isSure(local, end, here)
            && isSure(local, midway, here)
            && local.uncertainty(end) < Math.sqrt(2 * gain) / 2;
    if (sure && freeSteps < MOST_FREE_STEPS) {
      freeSteps++;
      position = end.position();
      run = null;
      radius = atEdge ? Math.min(largestRadius, 2 * radius) : radius;
      return List.of();
    }
    trial = new Trial(gain, length);
    return List.of(end.position());
  }

  private boolean isSure(LocalEmulator local, Point at, Point from) {
    return local.uncertainty(at) < SURE_SHARE * wayLeft(from.objective());
  }

  /** Returns how far the residual has yet to move, in sds; at least the width of a mode. */
  private double wayLeft(double fromObjective) {
    return Math.sqrt(2 * minima.height(fromObjective) + position.length + 2);
  }

  /** Returns a step along each axis of the Gaussian along which the slope is not yet known. */
  private List<double[]> unknownSlopes(LocalEmulator local, Gaussian shape, double[] parameters) {
    Spectrum axes = Spectrum.of(shape.covariance(), position.length, 0);
    double change = Math.max(1.5, wayLeft(objective) / 3);
    List<double[]> wanted = new ArrayList<>();
    for (int i = 0; i < axes.values().length; i++) {
      double length =
          Math.min(Math.min(LONGEST_DIFFERENCE, radius), change * Math.sqrt(axes.values()[i]));
      double[] axis = axes.vectors().column(i);
      // Towards the prior's centre, where models fail least.
      Point moved =
          local.at(
              Vectors.plusScaled(
                  position, -Math.copySign(length, Vectors.dot(axis, position)), axis));
      if (!minima.steps().agree(parameters, moved.parameters())) {
        continue;
      }
      double expected = Math.max(change / 4, length / Math.sqrt(axes.values()[i]));
      if (!(local.uncertainty(moved) < KNOWN_SHARE * expected)) {
        wanted.add(moved.position());
      }
    }
    return wanted;
  }

  /** Takes the runs that it asked for, which are among the paid runs by now. */
  void receive(List<Point> runs) {
    paidSteps++;
    Point best = runs.stream().min(Comparator.comparingDouble(Point::objective)).orElseThrow();
    Trial tried = trial;
    trial = null;
    runs.stream().filter(paid.target()::isIncomplete).forEach(incomplete::add);
    boolean lacksPosition = tried == null && run == null;
    if (incomplete.size() >= MOST_INCOMPLETE_RUNS
        || (lacksPosition && paid.target().isIncomplete(best))) {
      heldUp = true;
      ended = true;
    } else if (lacksPosition) {
      run = best;
      if (!best.isUsable()) {
        // A start where the model fails is no solve, and says nothing of the basins.
        ended = true;
        stalled = freeSteps > 0;
      }
    } else if (tried != null) {
      double ratio = (objective - best.objective()) / tried.gain;
      if (ratio > 0) {
        position = best.position();
        run = best;
        failures = 0;
        radius =
            Math.min(
                largestRadius, Math.max(radius / 2, tried.length * (ratio > GOOD_RATIO ? 2 : 1)));
      } else {
        failures++;
        setbacks++;
        radius = Math.max(radius / 4, tried.length / 2);
      }
    }
  }

  private List<double[]> arrive(Minima.Basin basin) {
    if (start.random) {
      basin.countArrival();
    }
    ended = true;
    return List.of();
  }

  private List<double[]> stall() {
    ended = true;
    stalled = true;
    return List.of();
  }
}
