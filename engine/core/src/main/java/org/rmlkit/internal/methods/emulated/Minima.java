package org.rmlkit.internal.methods.emulated;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.Gaussian;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.emulation.LocalEmulator;
import org.rmlkit.internal.emulation.PaidRuns;
import org.rmlkit.internal.search.StoppingRule;
import org.rmlkit.internal.target.Point;

/** The minima that solves have ended in. Those with no barrier between them are one basin. */
final class Minima {
  /** A basin whose Laplace mass is below this share holds nothing, even if that is far off. */
  private static final double NEGLIGIBLE_SHARE = 1e-5;

  /** Far above the best fit, objectives that differ by this share of their height are alike. */
  static final double ALIKE_SHARE = 0.02;

  /** A rise of the objective by less than this does not part two minima. */
  private static final double BARRIER = 1.5;

  /** A path is split this often, so barriers are sought at fifteen places along it. */
  private static final int SPLITS = 4;

  /** Off the middle, where a periodic model has another mode. */
  private static final double SPLIT_AT = 0.44;

  /** Data that narrow the prior by less than this share tell nothing. */
  private static final double FLAT_NARROWING = 0.01;

  /** An emulator has patches for at most so many modes, as each costs a fit. */
  private static final int MOST_EMULATED = 16;

  /** The length of the steps over which a run that is no minimum gets its slopes, in prior sds. */
  private static final double STEP_LENGTH = 0.3;

  /** A minimum: a real run, and the Gaussian that the slopes there stand for. */
  record Minimum(Point run, Gaussian shape) {
    double logMass() {
      return -run.objective() - shape.logPeak();
    }

    /** Tells whether the data hardly notice the parameters here. */
    boolean isFlat() {
      return shape.logPeak() - Gaussian.logStandardDensity(new double[shape.mean().length])
          < FLAT_NARROWING;
    }
  }

  /** Minima that belong together. */
  static final class Basin {
    private final int id;
    private final List<Minimum> minima = new ArrayList<>();
    private int arrivals;

    private Basin(int id) {
      this.id = id;
    }

    int id() {
      return id;
    }

    List<Minimum> minima() {
      return minima;
    }

    Minimum lowest() {
      return minima.stream()
          .min(Comparator.comparingDouble(minimum -> minimum.run.objective()))
          .orElseThrow();
    }

    /** Returns how many solves from random starts ended here. */
    int arrivals() {
      return arrivals;
    }

    void countArrival() {
      arrivals++;
    }

    double logMass() {
      return minima.stream().mapToDouble(Minimum::logMass).max().orElseThrow();
    }
  }

  private final PaidRuns paid;
  private final Steps steps;
  private final List<Basin> basins = new ArrayList<>();
  private int made;

  Minima(PaidRuns paid, Steps steps) {
    this.paid = paid;
    this.steps = steps;
  }

  Steps steps() {
    return steps;
  }

  /** Returns how far above its peak a mode's bulk reaches: half of χ², to three of its sds. */
  static double bulkHeight(int dimension) {
    return dimension / 2.0 + 3 * Math.sqrt(dimension / 2.0);
  }

  List<Basin> basins() {
    return basins;
  }

  /** Returns the basins that may hold some of the posterior, the heaviest first. */
  List<Basin> modes() {
    double heaviest = basins.stream().mapToDouble(Basin::logMass).max().orElse(0);
    return basins.stream()
        .filter(basin -> basin.logMass() > heaviest + Math.log(NEGLIGIBLE_SHARE))
        .sorted(Comparator.comparingDouble(basin -> -basin.logMass()))
        .toList();
  }

  /**
   * Returns the modes to emulate. Until a solve has come down to it, the best run stands for one.
   */
  List<Basin> emulated() {
    List<Basin> modes = modes().stream().limit(MOST_EMULATED).toList();
    if (modes.stream()
        .anyMatch(mode -> height(mode.lowest().run.objective()) < StoppingRule.NEGLIGIBLE_DEPTH)) {
      return modes;
    }
    Point best = paid.best().get(0);
    LocalEmulator local = LocalEmulator.around(paid, best.position(), STEP_LENGTH);
    Point emulated = local.at(best.position());
    Basin provisional = new Basin(-1);
    provisional.minima.add(
        new Minimum(
            best,
            new FreeDescent(local::at, steps).shapeAt(emulated.isUsable() ? emulated : best)));
    return Stream.concat(Stream.of(provisional), modes.stream()).toList();
  }

  /** Returns how far an objective lies above the best of any run. */
  double height(double objective) {
    return Math.max(0, objective - paid.bestObjective());
  }

  /** Returns the basin of a minimum whose Gaussian both covers a point and explains its height. */
  Optional<Basin> recognize(Point point) {
    return basins.stream()
        .filter(basin -> basin.minima.stream().anyMatch(minimum -> explains(minimum, point)))
        .findFirst();
  }

  private boolean explains(Minimum minimum, Point point) {
    int dimension = point.position().length;
    double slack = ALIKE_SHARE * height(minimum.run.objective());
    double expectedRise = minimum.shape.squaredDistance(point.position()) / 2;
    double rise = point.objective() - minimum.run.objective();
    double bulk = bulkHeight(dimension);
    return steps.agree(minimum.run.parameters(), point.parameters())
        && expectedRise < bulk + 5 * slack
        && Math.abs(rise - expectedRise) < expectedRise / 2 + 1 + slack;
  }

  /**
   * Files a minimum, joins the basins that it links, and returns its basin.
   *
   * @param origin the minimum from which a jump of a discrete entry led to it, if one did
   */
  Basin add(Minimum minimum, @Nullable Minimum origin) {
    List<Basin> linked =
        basins.stream()
            .filter(
                basin ->
                    (origin != null && basin.minima.contains(origin))
                        || isLinked(minimum, nearest(basin, minimum)))
            .toList();
    Basin basin = linked.isEmpty() ? new Basin(made++) : linked.get(0);
    if (linked.isEmpty()) {
      basins.add(basin);
    }
    for (Basin other : linked.stream().skip(1).toList()) {
      basin.minima.addAll(other.minima);
      basin.arrivals += other.arrivals;
      basins.remove(other);
    }
    basin.minima.add(minimum);
    return basin;
  }

  private static Minimum nearest(Basin basin, Minimum to) {
    return basin.minima.stream()
        .min(
            Comparator.comparingDouble(
                minimum -> Vectors.squaredDistance(minimum.run.position(), to.run.position())))
        .orElseThrow();
  }

  /** Tells whether the emulator is sure of a low path between two minima. */
  private boolean isLinked(Minimum one, Minimum other) {
    double higher = Math.max(one.run.objective(), other.run.objective());
    return isLinked(one.run.position(), other.run.position(), higher, SPLITS);
  }

  /** Seeks a low point between two others, and then between it and each of them. */
  private boolean isLinked(double[] from, double[] to, double level, int splits) {
    double[] path = Vectors.minus(to, from);
    double leeway = Vectors.norm(path) / 4;
    if (splits == 0 || leeway == 0) {
      return true;
    }
    double[] position = Vectors.plusScaled(from, SPLIT_AT, path);
    LocalEmulator local = LocalEmulator.around(paid, position, leeway);
    Point straight = local.at(position);
    Point low =
        straight.isUsable() ? new FreeDescent(local::at, steps).from(straight, leeway) : straight;
    double slack = BARRIER + ALIKE_SHARE * height(level);
    return low.objective() < level + slack
        && local.uncertainty(low) < Math.sqrt(2 * slack)
        && isLinked(from, low.position(), level, splits - 1)
        && isLinked(low.position(), to, level, splits - 1);
  }
}
