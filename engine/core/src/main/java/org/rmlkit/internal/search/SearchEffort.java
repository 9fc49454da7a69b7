package org.rmlkit.internal.search;

import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.target.Target;

/** How many probes, starts and calls a search should spend, going by what it has met so far. */
record SearchEffort(Target target, Landscape landscape, Goal goal) {
  /** With noise of this many sds in the outputs, any dip looks like a mode, and none repeats. */
  private static final double DROWNING_NOISE = 3;

  /** Paid runs then go only into a search of a hundred or two solves, which shows as much. */
  private static final int SCALE_IF_DROWNED = 10;

  /** Up to here, probes lie close enough for neighbours to be compared. */
  private static final int CLOSELY_PROBED_DIMENSION = 6;

  /** Probes for each effective draw wanted, which adds about a sixth to a study's runs. */
  private static final double PROBES_PER_DRAW = 0.25;

  /** With more dimensions they show less, and mainly offer good first starts. */
  private static final double SPARSE_PROBES_PER_DRAW = 0.06;

  /** While nothing fits, a small region that does may still be out there. */
  private static final double PROBES_PER_DRAW_IF_POOR_FIT = 4;

  /** A study of a smaller size probes the prior as closely as one of this size. */
  private static final int SMALLEST_PROBED_SCALE = 640;

  /** Comparing neighbours takes time as the square of the probes, so a larger study adds none. */
  private static final int LARGEST_PROBED_SCALE = 8000;

  /** Twice the first solves, so that these have a choice. */
  private static final int FEWEST_PROBES = 8;

  /** Probes leave three quarters of a budget to the solves and the draws. */
  private static final double PROBES_SHARE_OF_BUDGET = 0.25;

  /** Fewer solves than these find mostly new modes even where there are only a few dozen. */
  private static final int SOLVES_TO_SUSPECT_MANY_MODES = 60;

  /** The modes count as many while more than this share of the mass is unseen after those. */
  private static final double UNSEEN_IF_MANY_MODES = 0.6;

  /**
   * Shows whether the prior is at least a hundredth efficient, which would serve for many modes.
   */
  private static final double PROBES_PER_DRAW_IF_MANY_MODES = 16;

  /** ... or, for a large study, at least a thousandth. */
  private static final int MOST_PROBES_IF_MANY_MODES = 10_000;

  /** A large study can afford a start for every so many draws and dimensions: a third more runs. */
  private static final int DRAWS_PER_START_AND_DIMENSION = 15;

  /** ... but no more than these, which leave only basins below 1% of the prior. */
  private static final int MOST_STARTS_FOR_SIZE = 400;

  /** A search may cost about as much as a tempered population, which would then serve better. */
  private static final int CALLS_PER_DRAW = 200;

  /** ... whose cost grows with the dimension, as that of a solve does. */
  private static final int CALLS_PER_DRAW_AND_DIMENSION = 40;

  /** A population needs several times its usual runs where the modes have small basins. */
  private static final int PATIENCE_IF_CHEAP = 4;

  /** ... and that much for a small study too. */
  private static final int SMALLEST_SEARCHED_SCALE = 300;

  /** If nothing fits among more modes than these, one that does may well have a small basin. */
  private static final int FEW_MODES = 8;

  /** Returns the most calls of the whole search, which leave half of a budget to the draws. */
  long mostCalls() {
    long perDraw =
        (CALLS_PER_DRAW + (long) CALLS_PER_DRAW_AND_DIMENSION * target.dimension())
            * (target.isExpensive() ? 1 : PATIENCE_IF_CHEAP);
    boolean findsOnlyNoise =
        target.isExpensive() && target.derivatives().precision().noise() > DROWNING_NOISE;
    long most =
        findsOnlyNoise
            ? perDraw * SCALE_IF_DROWNED
            : perDraw * Math.max(SMALLEST_SEARCHED_SCALE, goal.scale());
    return Math.min(goal.maxRuns() / 2, most);
  }

  /** Returns the starts, counted as draws from the prior. */
  int starts() {
    int forSize = goal.scale() / (DRAWS_PER_START_AND_DIMENSION * (target.dimension() + 1));
    // Every other start is from a wider range, and counts for less.
    return Math.max(startsForTrouble(), Math.min(MOST_STARTS_FOR_SIZE, forSize) / 2);
  }

  /** Returns the starts that the signs of trouble call for, whatever the size of the study. */
  int startsForTrouble() {
    List<ModeCatalogue> catalogues = landscape.catalogues();
    int forModes =
        IntStream.range(0, catalogues.size())
            .map(
                f ->
                    catalogues
                        .get(f)
                        .stoppingRule()
                        .wantedStarts(coupledDimension(f), landscape.leastLackOfFit()))
            .max()
            .orElse(0);
    if (landscape.isPoorFit()
        && catalogues.stream().anyMatch(each -> each.modes().size() > FEW_MODES)) {
      return StoppingRule.startsIfRugged();
    }
    boolean hasNoEffect = SwitchTrials.switchedOff(landscape).length > 0;
    return Math.max(forModes, hasNoEffect ? StoppingRule.startsIfRivals() : 0);
  }

  /** Probes lie as closely in a block as if it were alone, but not so in a subspace. */
  private int coupledDimension(int factor) {
    return landscape.factors().size() > 1
        ? landscape.factors().get(factor).dimension()
        : target.dimension();
  }

  int probes(double unseenMass) {
    if (!Factoring.fitsOneBlock(target.dimension())) {
      return FEWEST_PROBES;
    }
    double affordable =
        Math.min(PROBES_SHARE_OF_BUDGET * (double) goal.maxRuns(), mostCalls() / 2.0);
    if (landscape.factors().size() == 1
        && landscape.solves() >= SOLVES_TO_SUSPECT_MANY_MODES
        && unseenMass > UNSEEN_IF_MANY_MODES) {
      double wanted = PROBES_PER_DRAW_IF_MANY_MODES * goal.scale();
      return (int) Math.min(Math.min(wanted, MOST_PROBES_IF_MANY_MODES), affordable);
    }
    double perDraw =
        target.dimension() <= CLOSELY_PROBED_DIMENSION ? PROBES_PER_DRAW : SPARSE_PROBES_PER_DRAW;
    boolean isComputable = landscape.best().misfit() < ObstacleTests.LARGEST_MISFIT;
    if (landscape.isPoorFit() && isComputable && !landscape.factors().isEmpty()) {
      perDraw = PROBES_PER_DRAW_IF_POOR_FIT;
    }
    int scale = Math.min(LARGEST_PROBED_SCALE, Math.max(SMALLEST_PROBED_SCALE, goal.scale()));
    return (int) Math.max(FEWEST_PROBES, Math.min(perDraw * scale, affordable));
  }
}
