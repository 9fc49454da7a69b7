package org.rmlkit.internal.methods.population;

import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;

/** The kinds of Metropolis proposal. None needs a derivative. */
enum Move {
  /** Crank-Nicolson around the population's Gaussian, which does not slow with the dimension. */
  GAUSSIAN {
    @Override
    Proposal propose(double[] from, Guide guide, double scale, RandomStream random) {
      double[] mean = guide.shape().mean();
      double[] fresh = guide.shape().fromStandard(random.normals(from.length));
      double[] to = Vectors.plusScaled(mean, scale, Vectors.minus(fresh, mean));
      Vectors.addScaled(to, Math.sqrt(1 - scale * scale), Vectors.minus(from, mean));
      return new Proposal(to, guide.shape().logDensity(from) - guide.shape().logDensity(to));
    }
  },

  /** The whole difference of two others, which carries a member from one mode to the next. */
  LEAP {
    @Override
    Proposal propose(double[] from, Guide guide, double scale, RandomStream random) {
      return new Proposal(Vectors.plus(from, guide.difference(random)), 0);
    }
  },

  /** Differential evolution: a share of such a difference, as short as a thin ridge demands. */
  STEP {
    @Override
    Proposal propose(double[] from, Guide guide, double scale, RandomStream random) {
      return new Proposal(
          Vectors.plusScaled(from, scale * Math.exp(random.normal()), guide.difference(random)), 0);
    }
  },

  /** One coordinate, by a length of any order, for members in a mode unlike those of the rest. */
  NUDGE {
    @Override
    Proposal propose(double[] from, Guide guide, double scale, RandomStream random) {
      double[] to = from.clone();
      to[(int) (random.uniform() * to.length)] +=
          Math.pow(SHORTEST_NUDGE, random.uniform()) * random.normal();
      return new Proposal(to, 0);
    }
  },

  /** A few coordinates drawn anew from the prior, for those that matter in only some places. */
  REDRAW {
    @Override
    Proposal propose(double[] from, Guide guide, double scale, RandomStream random) {
      double[] to = from.clone();
      do {
        to[(int) (random.uniform() * to.length)] = random.normal();
      } while (random.uniform() < CHANCE_OF_ONE_MORE);
      return new Proposal(to, (Vectors.squaredNorm(to) - Vectors.squaredNorm(from)) / 2);
    }
  },

  /** A draw near a mode that the solves found, which may be too narrow for cooling to find. */
  JUMP {
    @Override
    Proposal propose(double[] from, Guide guide, double scale, RandomStream random) {
      double[] to = guide.modes().draw(random);
      return new Proposal(to, guide.modes().logDensity(from) - guide.modes().logDensity(to));
    }
  };

  /** In prior sds; a narrower mode is found only once most members are in it, and STEP is tuned. */
  private static final double SHORTEST_NUDGE = 0.003;

  /** Mostly one coordinate is redrawn, and two or three often enough to move a pair together. */
  private static final double CHANCE_OF_ONE_MORE = 0.4;

  /**
   * Where a move leads.
   *
   * @param logReturnRatio the log density of proposing the way back, less that of the way there
   */
  record Proposal(double[] position, double logReturnRatio) {}

  /**
   * Proposes a move.
   *
   * @param scale its length, from 0 to 1, for the kinds that have one
   */
  abstract Proposal propose(double[] from, Guide guide, double scale, RandomStream random);

  /** Tells whether it stays near the member, at a length that is tuned. */
  boolean isLocal() {
    return this == GAUSSIAN || this == STEP;
  }
}
