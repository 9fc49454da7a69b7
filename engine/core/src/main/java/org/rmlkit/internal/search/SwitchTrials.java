package org.rmlkit.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/**
 * Looks beyond a mode of "no effect", where a spread or an amplitude near 0 has switched other
 * parameters off. Nearly every random start ends there, since a wrong effect fits worse than none.
 */
final class SwitchTrials {
  /** A slope below this is no match for the prior's, which is 1. */
  private static final double IDLE_SLOPE = 0.3;

  /** A parameter that is this much steeper elsewhere has been switched off. */
  private static final double SWITCHED_OFF_RATIO = 100;

  /** Among more coordinates, as in a field, some slope passes through 0 by chance. */
  private static final int MOST_COORDINATES = 400;

  /** A switch is thrown to this z, the outer 2% of its prior. */
  private static final double THROW = 2;

  /** The other idle coordinates move enough to show an effect, but not to throw a switch. */
  private static final double JIGGLE = 0.2;

  /** A change of the residuals by one sd shows that something has been switched on. */
  private static final double SQUARED_EFFECT = 1;

  /** More switches than a funnel may have are left to the random starts. */
  private static final int MOST_SWITCHES = 5;

  private final Target target;
  private final long seed;
  private final Landscape landscape;
  private double objectiveTried = Double.POSITIVE_INFINITY;
  private int rounds;

  SwitchTrials(Target target, long seed, Landscape landscape) {
    this.target = target;
    this.seed = seed;
    this.landscape = landscape;
  }

  /** Returns the coordinates that do nothing at the best point, but much elsewhere. */
  static int[] switchedOff(Landscape landscape) {
    double[] atBest = landscape.slopesAtBest();
    return IntStream.range(0, atBest.length <= MOST_COORDINATES ? atBest.length : 0)
        .filter(j -> atBest[j] < IDLE_SLOPE)
        .filter(j -> landscape.steepest()[j] > SWITCHED_OFF_RATIO * atBest[j])
        .toArray();
  }

  /** Tells whether the best point has changed since the last trials, and has idle coordinates. */
  boolean areDue() {
    return rounds < MOST_SWITCHES
        && landscape.best().objective() < objectiveTried - 1
        && switchedOff(landscape).length > 0;
  }

  /**
   * Throws each idle coordinate both ways, at one run each, and solves where that has an effect.
   */
  void advance() {
    Point best = landscape.best();
    objectiveTried = best.objective();
    double[] atBest = landscape.slopesAtBest();
    int[] idle = IntStream.range(0, atBest.length).filter(j -> atBest[j] < IDLE_SLOPE).toArray();
    long roundSeed = RandomStream.derive(seed, rounds++);
    double noise = target.derivatives().precision().noise();
    List<Optional<Point>> thrown =
        target.each(
            Phase.EXPLORING,
            2 * idle.length,
            2,
            (i, model) -> {
              RandomStream random = RandomStream.of(roundSeed, "switch", i);
              double[] position = best.position().clone();
              Arrays.stream(idle).forEach(j -> position[j] += JIGGLE * random.normal());
              position[idle[i / 2]] = i % 2 == 0 ? THROW : -THROW;
              Point origin = model.restore(best);
              return Optional.of(model.evaluate(position))
                  .filter(point -> point.isUsable() && origin.isUsable())
                  .filter(
                      point ->
                          Vectors.squaredDistance(point.residual(), origin.residual())
                              > SQUARED_EFFECT + 2 * noise * noise);
            });
    List<Point> starts = new ArrayList<>(thrown.stream().flatMap(Optional::stream).toList());
    starts.sort((first, second) -> Double.compare(second.misfit(), first.misfit()));
    landscape.descend(
        starts.subList(0, Math.min(MOST_SWITCHES, starts.size())), Landscape.Start.AIMED);
  }
}
