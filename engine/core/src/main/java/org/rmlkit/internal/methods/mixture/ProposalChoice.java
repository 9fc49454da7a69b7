package org.rmlkit.internal.methods.mixture;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.emulation.surrogate.Surrogate;
import org.rmlkit.internal.emulation.surrogate.TrainingRuns;
import org.rmlkit.internal.methods.proposal.Mixture;
import org.rmlkit.internal.methods.proposal.ProposalDensity;
import org.rmlkit.internal.search.Factoring;
import org.rmlkit.internal.target.Factor;

/**
 * Puts a {@link FilteredProposal} or an {@link RidgeProposal} in the place of each mixture that
 * wastes most of its runs.
 */
final class ProposalChoice {
  /** Above this, a mixture's quasi-random evenness is worth more than a filter's gain. */
  private static final double POOR_EFFICIENCY = 0.4;

  /** Below this, one more refit will not rescue the first mixture. */
  private static final double HOPELESS_EFFICIENCY = 0.1;

  /** In noise sds: beyond it, the surrogate's posterior is hardly narrower than the mixture. */
  private static final double LARGEST_ERROR = 3;

  /** ... unless the mixture is hopeless, and anything nearer to the ridge helps. */
  private static final double LARGEST_FIRST_ERROR = 30;

  /** Four times the usual share shows that the prior is there for unseen modes. */
  private static final double LARGEST_PRIOR_SHARE = 0.1;

  /** Above this, patches take too long to compute, and chains cover the tails better. */
  private static final int LARGEST_RIDGE_DIMENSION = 12;

  /**
   * Up to here a surrogate has few centres, and filtering by it takes under a millisecond a run.
   */
  private static final int LARGEST_QUICK_DIMENSION = 5;

  private final boolean savesRuns;
  private final DrawHistory history;
  private final TrainingRuns trainingRuns;

  /**
   * Makes the choice for one stage.
   *
   * @param savesRuns whether ridge patches, which take milliseconds a draw, are worth their time
   */
  ProposalChoice(boolean savesRuns, DrawHistory history, TrainingRuns trainingRuns) {
    this.savesRuns = savesRuns;
    this.history = history;
    this.trainingRuns = trainingRuns;
  }

  /** Returns the sources of the next stage. */
  List<ProposalDensity> sources(List<Factor> factors, List<Mixture> mixtures, long seed) {
    return IntStream.range(0, factors.size())
        .mapToObj(
            f ->
                filter(f, factors.get(f), mixtures.get(f), RandomStream.derive(seed, f))
                    .orElse(mixtures.get(f)))
        .toList();
  }

  private Optional<ProposalDensity> filter(int index, Factor factor, Mixture mixture, long seed) {
    int stages = history.stageCount();
    // A large share of the prior is there for unseen modes, of which a surrogate knows nothing.
    if (stages == 0
        || !Factoring.fitsOneBlock(factor.dimension())
        || (!savesRuns && factor.dimension() > LARGEST_QUICK_DIMENSION)
        || mixture.priorShare() > LARGEST_PRIOR_SHARE) {
      return Optional.empty();
    }
    int lastPlain = stages - 1;
    while (!(history.stage(lastPlain).sources().get(index) instanceof Mixture)) {
      lastPlain--;
    }
    double plain = history.efficiency(lastPlain, index);
    boolean letDown = lastPlain < stages - 2 && history.efficiency(stages - 1, index) < plain / 2;
    if (letDown || plain > (stages == 1 ? HOPELESS_EFFICIENCY : POOR_EFFICIENCY)) {
      return Optional.empty();
    }
    boolean filterMayDo =
        IntStream.range(0, stages)
            .noneMatch(
                stage -> {
                  ProposalDensity source = history.stage(stage).sources().get(index);
                  return source instanceof RidgeProposal
                      || (source instanceof FilteredProposal
                          && history.efficiency(stage, index) < POOR_EFFICIENCY / 2);
                });
    // Even a poor surrogate leads nearer to a ridge, and the runs made there improve it.
    double largestError = plain < HOPELESS_EFFICIENCY / 2 ? LARGEST_FIRST_ERROR : LARGEST_ERROR;
    return trainingRuns
        .fit(factor)
        .filter(surrogate -> surrogate.error() < largestError)
        .flatMap(surrogate -> guided(mixture, surrogate, filterMayDo, plain, seed));
  }

  /**
   * Returns a filter or ridge patches, if one promises more than the plain mixture's efficiency.
   */
  private Optional<ProposalDensity> guided(
      Mixture mixture, Surrogate surrogate, boolean filterMayDo, double plain, long seed) {
    boolean patchesMayDo =
        savesRuns
            && mixture.dimension() > 1
            && mixture.dimension() <= LARGEST_RIDGE_DIMENSION
            && !mixture.components().isEmpty();
    Optional<ProposalDensity> filter =
        filterMayDo || !patchesMayDo
            ? FilteredProposal.of(mixture, surrogate, seed).map(ProposalDensity.class::cast)
            : Optional.empty();
    if (filter.isPresent() || !patchesMayDo) {
      return filter;
    }
    RidgeProposal.Fitted fitted = RidgeProposal.fit(mixture, surrogate, seed);
    return fitted.efficiency() > plain ? Optional.of(fitted.ridge()) : Optional.empty();
  }
}
