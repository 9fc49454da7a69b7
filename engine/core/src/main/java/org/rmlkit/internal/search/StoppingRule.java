package org.rmlkit.internal.search;

import java.util.List;
import org.rmlkit.internal.algebra.Vectors;

/**
 * Says when a search by random starts has looked hard enough: once it has made {@link
 * #wantedStarts} of them, and {@link #unseenMass} is tolerable. It knows only what the starts
 * found, so it serves solves on the model and on a stand-in alike.
 *
 * @param basins what has been found
 */
public record StoppingRule(List<Basin> basins) {
  /** A minimum whose objective is this far above the best is e⁻¹² as high, and so no rival. */
  public static final double NEGLIGIBLE_DEPTH = 12;

  /** A basin counts as missable if all the starts would miss it this often. */
  private static final double MISS_CHANCE = 0.05;

  /** Up to here the probes cover the prior closely, and betray small basins by themselves. */
  private static final int LARGEST_PROBED_DIMENSION = 3;

  /** The missable basin where probes back the starts up: nine starts. */
  private static final double BASIN_IF_PROBED = 0.3;

  /** The missable basin while all solves end in one mode, or far above it: 29 starts. */
  private static final double BASIN_IF_PLAIN = 0.1;

  /** The missable basin once a rival has turned up, as further ones are then likely: 99 starts. */
  private static final double BASIN_IF_RIVALS = 0.03;

  /** The missable basin while rivals keep turning up: 2,000 starts, for one line in a spectrum. */
  private static final double BASIN_IF_RUGGED = 0.0015;

  /** Rivals keep turning up while more than this share of them has been met only once. */
  private static final double RUGGED_SHARE = 0.25;

  /** With a misfit below this, no other mode can fit better by enough to offset a small basin. */
  private static final double SMALLEST_ROOM = 5;

  /**
   * A mode's whole mass may be missing, in a twin, until it has been met more often than this. A
   * mode of a fifth of the mass then needs eight hits, and a twin is missed once in 3,000 searches.
   */
  private static final int HITS_THAT_PROVE_NOTHING = 4;

  /** Less would not show in a 90% interval. */
  private static final double VISIBLE_MASS = 0.05;

  /**
   * One mode, or all those that swaps of parameters turn into each other.
   *
   * @param logMass up to a constant that all share
   * @param objective −log π at its peak, likewise
   * @param hits how many solves ended in it that were started without knowledge of the modes
   */
  public record Basin(double logMass, double objective, int hits) {
    /** Returns this basin and another as one. */
    public Basin and(Basin other) {
      return new Basin(
          Vectors.logSumExp(new double[] {logMass, other.logMass}),
          Math.min(objective, other.objective),
          hits + other.hits);
    }
  }

  /** Returns the prior mass of a basin that so many starts would all miss one time in twenty. */
  public static double missableBasin(double starts) {
    return 1 - Math.pow(MISS_CHANCE, 1 / starts);
  }

  /**
   * Returns how many starts from the prior the signs of trouble call for.
   *
   * @param dimension the number of coupled parameters
   * @param room by how much the best misfit so far could still fall
   */
  public int wantedStarts(int dimension, double room) {
    List<Basin> rivals = rivals();
    long metOnce = rivals.stream().filter(rival -> rival.hits <= 1).count();
    double basin;
    if (room > SMALLEST_ROOM && metOnce > Math.max(1, RUGGED_SHARE * rivals.size())) {
      basin = BASIN_IF_RUGGED;
    } else if (dimension <= LARGEST_PROBED_DIMENSION) {
      basin = hasRivals() ? BASIN_IF_PLAIN : BASIN_IF_PROBED;
    } else {
      basin = hasRivals() ? BASIN_IF_RIVALS : BASIN_IF_PLAIN;
    }
    return startsToMeet(basin);
  }

  /** Returns the starts that a posterior with one mode calls for, among many parameters. */
  static int startsIfPlain() {
    return startsToMeet(BASIN_IF_PLAIN);
  }

  /** Returns the starts that a sign of rival modes calls for. */
  static int startsIfRivals() {
    return startsToMeet(BASIN_IF_RIVALS);
  }

  /** Returns the starts that a landscape of very many minima calls for. */
  static int startsIfRugged() {
    return startsToMeet(BASIN_IF_RUGGED);
  }

  private static int startsToMeet(double basin) {
    return (int) Math.ceil(Math.log(MISS_CHANCE) / Math.log1p(-basin));
  }

  /** Tells whether several minima are high enough to matter. */
  public boolean hasRivals() {
    return rivals().size() > 1;
  }

  /** Tells whether the modes other than the heaviest hold enough mass to show in an answer. */
  boolean isMassShared() {
    return !basins.isEmpty() && Vectors.max(masses()) < 1 - VISIBLE_MASS;
  }

  private double[] masses() {
    return Vectors.normalizedWeights(basins.stream().mapToDouble(Basin::logMass).toArray());
  }

  List<Basin> rivals() {
    double best = basins.stream().mapToDouble(Basin::objective).min().orElse(0);
    return basins.stream().filter(basin -> basin.objective < best + NEGLIGIBLE_DEPTH).toList();
  }

  /**
   * Returns an upper limit on the share of the posterior in modes not yet found. It holds for modes
   * whose basins are like those of the modes found, and it never falls to 0.
   */
  public double unseenMass() {
    if (basins.isEmpty()) {
      return 1;
    }
    double[] masses = masses();
    double unseen = Math.max(inManyLightModes(masses), inOneTwin(masses));
    return unseen / (1 + unseen);
  }

  /**
   * By Good and Turing's argument, the unseen mass is like that of the modes met only once. Where
   * those far outnumber the modes met twice, it is larger by Chao's ratio.
   */
  private double inManyLightModes(double[] masses) {
    double once = 0;
    double twice = 0;
    int metOnce = 0;
    for (int i = 0; i < masses.length; i++) {
      int hits = basins.get(i).hits;
      once += hits <= 1 ? masses[i] : 0;
      twice += hits == 2 ? masses[i] : 0;
      metOnce += hits <= 1 ? 1 : 0;
    }
    return once == 0 ? 0 : once * Math.max(1, once / (2 * twice + 2 * once / metOnce));
  }

  /**
   * Any mode may have a twin of the same mass and basin. Given h hits on the one, and no prior
   * knowledge of the basin's scale, the chance of none on the other is 2⁻ʰ.
   */
  private double inOneTwin(double[] masses) {
    double largest = 0;
    for (int i = 0; i < masses.length; i++) {
      int telling = Math.max(0, basins.get(i).hits - HITS_THAT_PROVE_NOTHING);
      largest = Math.max(largest, Math.scalb(masses[i], -telling));
    }
    return largest;
  }
}
