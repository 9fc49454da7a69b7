package org.rmlkit.internal.methods.checked;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.methods.chain.StepCounts;
import org.rmlkit.internal.methods.randomized.Minimizer;
import org.rmlkit.internal.methods.randomized.MoveRate;
import org.rmlkit.internal.methods.randomized.SlackDensity;
import org.rmlkit.internal.methods.randomized.SlackDensity.Tether;

/**
 * Chooses checked RML's settings from work already done. They change its cost, never its answer.
 */
final class CheckedTuning {
  /**
   * Each family of tethers goes from loose to tight, by doubling, which changes the rate little.
   */
  private static final List<Tether> TETHERS =
      Stream.concat(
              DoubleStream.of(0, 0.5, 1, 2, 4, 8, 16, 32, 64, 128, 256, 1024)
                  .mapToObj(lambda -> new Tether(lambda, 0)),
              DoubleStream.iterate(1e-6, kappa -> kappa < 0.6, kappa -> 2 * kappa)
                  .mapToObj(kappa -> new Tether(0, kappa)))
          .toList();

  /** A tighter tether is safer for narrow basins, so it is worth this share of the moves. */
  private static final double SHARE_GIVEN_UP = 0.1;

  /** Beyond this the reach check is under a twentieth of the cost, and rests only grow. */
  private static final int LONGEST_CYCLE = 12;

  /**
   * A pilot solve that converged.
   *
   * @param logWeights for each tether
   * @param logCurvature log det H − log det(I + GᵀG)
   */
  record Trial(CheckedKernel.State state, double[] logWeights, double logCurvature) {
    static Trial of(Minimizer minimizer) {
      SlackDensity density = new SlackDensity(minimizer.at());
      return new Trial(
          CheckedKernel.State.startingAt(minimizer),
          TETHERS.stream()
              .mapToDouble(tether -> density.logWeightTimesDeterminant(tether, minimizer.slack()))
              .map(numerator -> numerator - minimizer.logDeterminant())
              .toArray(),
          minimizer.logDeterminant() - density.logGaussNewtonDeterminant());
    }
  }

  private final List<Trial> trials;
  private final int chosen;

  CheckedTuning(List<Trial> trials) {
    this.trials = trials;
    double[] rates = new double[TETHERS.size()];
    int best = 0;
    for (int i = 0; i < rates.length; i++) {
      rates[i] = MoveRate.log(logWeights(i));
      best = rates[i] > rates[best] ? i : best;
    }
    double enough = rates[best] + Math.log1p(-SHARE_GIVEN_UP);
    while (best + 1 < rates.length
        && TETHERS.get(best + 1).lambda() >= TETHERS.get(best).lambda()
        && rates[best + 1] > enough) {
      best++;
    }
    chosen = best;
  }

  Tether tether() {
    return TETHERS.get(chosen);
  }

  /** Returns the trials' weights under the chosen tether, normalised. */
  double[] weights() {
    return Vectors.normalizedWeights(logWeights(chosen));
  }

  /**
   * Tells whether screening the proposals gives more moves for the same model runs.
   *
   * @param secondShare the second derivatives' share of the runs of a weighed solve
   */
  boolean screeningPays(double secondShare) {
    double[] weights = weights();
    double moves = 0;
    double screenedMoves = 0;
    double passes = 0;
    double pairs = 0;
    for (int from = 0; from < weights.length; from++) {
      for (int to = 0; to < weights.length; to++) {
        if (to != from && weights[from] > 0) {
          double ratio = weights[to] / weights[from];
          double correction = Math.exp(trials.get(from).logCurvature - trials.get(to).logCurvature);
          double pass = Math.min(1, ratio / correction);
          pairs += weights[from];
          moves += weights[from] * Math.min(1, ratio);
          passes += weights[from] * pass;
          screenedMoves += weights[from] * pass * Math.min(1, correction);
        }
      }
    }
    return screenedMoves > moves * (1 - secondShare * (1 - passes / pairs));
  }

  /**
   * Returns the length of a cycle. A long one spreads the cost of the reach check over more solves,
   * but after a failed check the chain rests for longer. This is the least product of the cost of a
   * step and the autocorrelation time, if a check costs half as much as a solve.
   */
  static int cycle(StepCounts counts) {
    double reached = (counts.proposals() + 1.0) / (counts.steps() + 2.0);
    double acceptance = (counts.accepted() + 1.0) / (counts.proposals() + 2.0);
    double best = Math.sqrt((1 / acceptance - 0.5) / (reached * (1 - reached) * (2 - reached)));
    return (int) Math.min(LONGEST_CYCLE, Math.max(1, Math.round(best)));
  }

  private double[] logWeights(int tether) {
    return trials.stream().mapToDouble(trial -> trial.logWeights[tether]).toArray();
  }
}
