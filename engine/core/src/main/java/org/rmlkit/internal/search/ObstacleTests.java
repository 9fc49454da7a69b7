package org.rmlkit.internal.search;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.target.Factor;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/** Spends a few runs on each sign of an {@link Obstacle}, to see whether there is one. */
final class ObstacleTests {
  /** A test that each run fails half the time is passed by all once in 256. */
  private static final int RUNS = 8;

  /** A jump of the residuals by more than two sds, and twice the model's noise, matters. */
  private static final double SQUARED_JUMP = 4;

  /** A peak this much higher than the heaviest is light only by a volume that needs checking. */
  private static final double SUSPICIOUS_HEIGHT = 6;

  /** Where a typical draw is e⁻⁵ as high as its Gaussian says, that Gaussian's mass is a guess. */
  private static final double LARGEST_SURPRISE = 5;

  /** Beyond this, rounding alone changes the misfit by more than a hundredth. */
  static final double LARGEST_MISFIT = 1e14;

  /** A peak with e⁻²⁵ of another's volume is narrower in many directions, not in one or two. */
  private static final double FUNNEL_VOLUME = 25;

  /**
   * A highest peak that counts as light.
   *
   * @param narrowness the log of the heaviest mode's volume over its own
   */
  private record Suspect(int factor, LaplaceApproximation mode, double narrowness) {}

  private final Target target;
  private final long seed;
  private final Landscape landscape;
  private final Probes probes;
  private final Set<Double> heightsTested = new HashSet<>();
  private boolean stepsTested;
  private int[] stepped = {};
  private boolean funnel;

  ObstacleTests(Target target, long seed, Landscape landscape, Probes probes) {
    this.target = target;
    this.seed = seed;
    this.landscape = landscape;
    this.probes = probes;
  }

  Optional<Obstacle> found() {
    Point best = landscape.best();
    if (target.prior().isAtLimit(best.position())
        || (isWellProbed() && best.misfit() > LARGEST_MISFIT)) {
      return Optional.of(Obstacle.DATA_OUT_OF_REACH);
    }
    if (stepped.length > 0 && Arrays.equals(stepped, slopeless())) {
      return Optional.of(Obstacle.STEPS);
    }
    return funnel ? Optional.of(Obstacle.FUNNEL) : Optional.empty();
  }

  private boolean isWellProbed() {
    return probes.takenInOrder() > 0;
  }

  boolean areDue() {
    return isWellProbed()
        && ((!stepsTested && slopeless().length > 0) || (!funnel && suspect().isPresent()));
  }

  void advance() {
    if (!stepsTested) {
      stepsTested = true;
      testSteps(slopeless());
    }
    suspect().ifPresent(this::testFunnel);
  }

  private int[] slopeless() {
    return IntStream.range(0, target.dimension())
        .filter(j -> landscape.steepest()[j] == 0 && !landscape.heldSteps().holds(j))
        .toArray();
  }

  /** Coordinates without a slope are harmless only if the outputs really do not depend on them. */
  private void testSteps(int[] coordinates) {
    List<Point> origins =
        Stream.concat(
                Stream.generate(landscape::best).limit(RUNS / 2),
                probes.points().stream().filter(Point::isUsable).limit(RUNS / 2))
            .toList();
    double noise = target.derivatives().precision().noise();
    List<Boolean> jumps =
        target.each(
            Phase.EXPLORING,
            coordinates.length == 0 ? 0 : origins.size(),
            2,
            (i, model) -> {
              Point origin = model.restore(origins.get(i));
              double[] position = origin.position().clone();
              RandomStream random = RandomStream.of(seed, "steps", i);
              Arrays.stream(coordinates).forEach(j -> position[j] = random.normal());
              Point moved = model.evaluate(position);
              return origin.isUsable()
                  && moved.isUsable()
                  && Vectors.squaredDistance(origin.residual(), moved.residual())
                      > SQUARED_JUMP * (1 + noise * noise);
            });
    if (jumps.contains(true)) {
      stepped = coordinates;
    }
  }

  /** Returns a highest peak that counts as light, if it has not been tested. */
  private Optional<Suspect> suspect() {
    for (int f = 0; f < landscape.catalogues().size(); f++) {
      List<LaplaceApproximation> modes = landscape.catalogues().get(f).modes();
      Optional<LaplaceApproximation> highest =
          modes.stream().min(Comparator.comparingDouble(LaplaceApproximation::objective));
      Optional<LaplaceApproximation> heaviest =
          modes.stream().max(Comparator.comparingDouble(LaplaceApproximation::logMass));
      if (highest.isPresent()
          && highest.get().objective() < heaviest.orElseThrow().objective() - SUSPICIOUS_HEIGHT
          && !heightsTested.contains(highest.get().objective())) {
        return Optional.of(
            new Suspect(
                f,
                highest.get(),
                highest.get().shape().logPeak() - heaviest.get().shape().logPeak()));
      }
    }
    return Optional.empty();
  }

  private void testFunnel(Suspect suspect) {
    heightsTested.add(suspect.mode.objective());
    Factor factor = landscape.factors().get(suspect.factor);
    List<Double> surprises =
        target.each(
            Phase.EXPLORING,
            RUNS,
            1,
            (i, model) -> {
              double[] standard = RandomStream.of(seed, "funnel", i).normals(factor.dimension());
              double[] position = landscape.best().position().clone();
              factor.assign(position, suspect.mode.shape().fromStandard(standard));
              return factor.objective(model.evaluate(position))
                  - suspect.mode.objective()
                  - Vectors.squaredNorm(standard) / 2;
            });
    funnel |=
        suspect.narrowness > FUNNEL_VOLUME
            || surprises.stream().filter(s -> Math.abs(s) > LARGEST_SURPRISE).count() > 1;
  }
}
