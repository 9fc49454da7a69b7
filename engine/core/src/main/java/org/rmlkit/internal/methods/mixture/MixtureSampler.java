package org.rmlkit.internal.methods.mixture;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.Proposals;
import org.rmlkit.internal.emulation.surrogate.TrainingRuns;
import org.rmlkit.internal.methods.EntryFigures;
import org.rmlkit.internal.methods.Evidence;
import org.rmlkit.internal.methods.OutputKeeper;
import org.rmlkit.internal.methods.Remarks;
import org.rmlkit.internal.methods.Resampled;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.methods.Thrift;
import org.rmlkit.internal.methods.proposal.Mixture;
import org.rmlkit.internal.methods.proposal.ProposalDensity;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.search.Coverage;
import org.rmlkit.internal.search.Explorer;
import org.rmlkit.internal.search.Obstacle;
import org.rmlkit.internal.search.SearchFindings;
import org.rmlkit.internal.statistics.Weights;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/**
 * Mixture RML: solves find the modes, and an explicit density samples them. The weights need g
 * alone, so poor derivatives cost runs but never correctness.
 */
public final class MixtureSampler implements Sampler {
  /** A stage this efficient is not refitted: there is little to gain, and its evenness to lose. */
  private static final double GOOD_EFFICIENCY = 0.8;

  /** A surrogate's proposal spends a fifth of its runs on hedging, and is slow to refit. */
  private static final double GOOD_FILTERED_EFFICIENCY = 0.5;

  /** More draws than these teach nothing new, and cost time. */
  private static final int MOST_DRAWS_LEARNED = 200_000;

  /** These fit a mixture to within a percent. */
  private static final int MOST_EFFECTIVE_DRAWS_LEARNED = 20_000;

  /** Every draw is weighed against every stage; with rounds that double, more are never needed. */
  private static final int MOST_STAGES = 24;

  /** 320 MB of draws, a third of the heap that large problems are run in. */
  private static final long MOST_NUMBERS_HELD = 40_000_000;

  /** A mixture this poor will not recover, and its weights cannot be trusted. */
  private static final int DRAWS_PER_EFFECTIVE_DRAW_TO_STALL = 300;

  /** Fewer effective draws say less of the spread than the Gaussians at the modes do. */
  private static final double SMALLEST_USEFUL_ESS = 5;

  /** A larger goal gives a hopeless mixture no more time. */
  private static final int LARGEST_PATIENT_SCALE = 1000;

  /** With under an eighth of the draws to go, a new stage could save little. */
  private static final double NEARLY_DONE = 8.0;

  /** A refit needs a fifth of the draws to be new, or it would find what the last one did. */
  private static final int DRAWS_PER_NEW_DRAW = 5;

  /** A heavy tail that four times the draws do not cure is there to stay. */
  private static final double PATIENCE_IF_UNHEALTHY = 4.0;

  /** Stands for 0, and keeps forecasts finite. */
  private static final double LEAST_EFFICIENCY = 1e-6;

  /** Up to here, the draws from the prior and the probes meet any arm that matters. */
  private static final int LARGEST_COVERED_DIMENSION = 3;

  /**
   * Separate round modes give twice this; a regression that lacked a sixth of its mass gave less.
   */
  private static final double BRANCHING_EFFICIENCY = 0.4;

  private record Made(Draw draw, Point point) {}

  private final Target target;
  private final long seed;
  private final Explorer explorer;
  private final DrawHistory history = new DrawHistory();
  private final TrainingRuns trainingRuns = new TrainingRuns();
  private final Adaptation adaptation;
  private final OutputKeeper keeper;
  private double[] weights = {};
  private double logEvidence = Double.NEGATIVE_INFINITY;
  private @Nullable Resampled resampled;
  private boolean learning = true;

  public MixtureSampler(Target target, long seed, Explorer explorer) {
    this.target = target;
    this.seed = seed;
    this.explorer = explorer;
    adaptation = new Adaptation(explorer, history);
    keeper = new OutputKeeper(target);
  }

  @Override
  public void advance(Goal goal) {
    if (explorer.wantsMore(goal)) {
      explorer.advance(goal);
      return;
    }
    if (history.stageCount() == 0) {
      explorer.freezeFactors();
      explorer.probes().forEach(trainingRuns::add);
      openStage(goal);
    } else if (wantsNewStage(goal) && (lacksMode(goal) || isWorthRefitting(goal))) {
      openStage(goal);
    }
    List<Point> points = draw(roundSize(goal));
    if (learning) {
      points.forEach(trainingRuns::add);
      history.learn();
    }
    weigh();
    if (learning) {
      explorer.investigate(adaptation.outliers(points));
      learning =
          drawCount() < MOST_DRAWS_LEARNED
              && history.stageCount() < MOST_STAGES
              && (ess() < MOST_EFFECTIVE_DRAWS_LEARNED || lacksMode(goal));
    }
  }

  private void openStage(Goal goal) {
    long stageSeed = RandomStream.derive(seed, history.stageCount());
    List<ProposalDensity> sources =
        new ProposalChoice(Thrift.savesRuns(target, goal), history, trainingRuns)
            .sources(explorer.factors(), adaptation.nextMixtures(goal), stageSeed);
    history.open(new FrozenProposal(explorer.factors(), sources, stageSeed));
  }

  /**
   * Tells whether the posterior has several modes that Gaussians fit poorly. It may then have arms
   * that lead to no mode, and that no number of draws would meet.
   */
  public boolean mayHideArms() {
    return drawCount() > 0
        && explorer.factors().size() == 1
        && target.dimension() > LARGEST_COVERED_DIMENSION
        && Weights.ess(weights) < BRANCHING_EFFICIENCY * drawCount()
        && explorer.isMassShared();
  }

  private boolean isWorthRefitting(Goal goal) {
    boolean nearlyDone =
        ess() < goal.scale() && runsToReach(goal.scale()) < drawCount() / NEARLY_DONE;
    return history.lastStage().issued() >= drawCount() / DRAWS_PER_NEW_DRAW && !nearlyDone;
  }

  private boolean wantsNewStage(Goal goal) {
    boolean filtered = !history.lastStage().sources().stream().allMatch(Mixture.class::isInstance);
    double good = filtered ? GOOD_FILTERED_EFFICIENCY : GOOD_EFFICIENCY;
    return learning && (history.efficiency() < good || lacksMode(goal));
  }

  /** Tells whether the explorer has found mass that matters and that no stage covers yet. */
  private boolean lacksMode(Goal goal) {
    return adaptation.unusedMass() > 2 * SearchFindings.tolerableUnseenMass(goal.scale());
  }

  private int roundSize(Goal goal) {
    double left = drawCount() == 0 || goal.countsProposals() ? 0 : drawsLeft(goal);
    return new RoundSize(goal, drawCount(), ess(), left)
        .of(
            adaptation.mostComponents(),
            wantsNewStage(goal),
            (long) target.dimension() + target.prior().entryCount());
  }

  private List<Point> draw(int count) {
    int index = history.stageCount() - 1;
    FrozenProposal stage = history.stage(index);
    List<FrozenProposal.Ticket> tickets = stage.nextTickets(count);
    List<Made> round =
        target.each(
            Phase.DRAWING,
            count,
            1,
            (i, model) -> {
              Point point = model.evaluate(stage.position(tickets.get(i), target.dimension()));
              Draw draw =
                  Draw.of(point, explorer.factors(), stage, index, stage.isBulk(tickets.get(i)));
              keeper.keep(point);
              return new Made(draw, point.asOneOf(count));
            });
    for (Made made : round) {
      history.draws().add(made.draw);
      explorer.noteFit(made.point);
    }
    return round.stream().map(Made::point).toList();
  }

  private void weigh() {
    double[] logWeights = history.logWeights();
    weights = Vectors.normalizedWeights(logWeights);
    logEvidence = Vectors.logSumExp(logWeights) + target.logLikelihoodNormalizer();
    resampled = null;
  }

  @Override
  public void recover(List<Point> points) {
    explorer.recover(points);
    List<Draw> draws = history.draws();
    for (int i = 0; i < draws.size(); i++) {
      Draw lost = draws.get(i);
      for (Point point : lost.failed() ? points : List.<Point>of()) {
        if (Arrays.equals(point.parameters(), lost.parameters())) {
          draws.set(
              i,
              Draw.of(
                  point,
                  explorer.factors(),
                  history.stage(lost.stage()),
                  lost.stage(),
                  lost.inBulk()));
          keeper.keep(point);
        }
      }
    }
    if (!draws.isEmpty()) {
      history.learn();
      weigh();
    }
  }

  @Override
  public boolean canRecover() {
    return true;
  }

  @Override
  public boolean isFinished(Goal goal) {
    if (explorer.obstacle().equals(Optional.of(Obstacle.DATA_OUT_OF_REACH))) {
      return true;
    }
    if (goal.countsProposals()) {
      return drawCount() >= goal.samples();
    }
    if (hasStalled(goal)) {
      return true;
    }
    return Weights.ess(weights) >= goal.ess()
        && !explorer.wantsMore(goal)
        && !(learning && lacksMode(goal))
        && EntryFigures.smallest(resampled().essByEntry()) >= goal.ess()
        && (Evidence.isSettled(weights) || ess() >= Evidence.PATIENCE * goal.ess())
        && (ess() >= PATIENCE_IF_UNHEALTHY * goal.ess()
            || (!Resampled.health(weights, OptionalDouble.empty()).isHeavyTailed(goal.ess())
                && missedMass() <= SearchFindings.tolerableUnseenMass(goal.scale())));
  }

  /**
   * Returns the mass of the unseen modes, as far as no draw from the prior is likely to be in it.
   */
  private double missedMass() {
    return Coverage.missed(explorer.coverages(), history::priorDraws);
  }

  /** Returns a rough mass, from its height alone, of the best minimum that no draw can reach. */
  public double strayMass() {
    return explorer.strays().stream()
        .mapToDouble(stray -> 1 / (1 + Math.exp(stray.objective() - explorer.best().objective())))
        .max()
        .orElse(0);
  }

  /** Returns the runs so far, for a method that takes over. */
  public TrainingRuns trainingRuns() {
    return trainingRuns;
  }

  /** Tells whether so many draws have been made that more are not worth it, or would not fit. */
  private boolean hasStalled(Goal goal) {
    boolean hopeless =
        drawCount()
            > DRAWS_PER_EFFECTIVE_DRAW_TO_STALL
                * Math.max(ess(), Math.min(LARGEST_PATIENT_SCALE, goal.scale()));
    return hopeless || (long) drawCount() * target.prior().entryCount() > MOST_NUMBERS_HELD;
  }

  public int drawCount() {
    return history.draws().size();
  }

  /** Estimates the runs that are still needed for an effective sample size. */
  public double runsToReach(double wantedEss) {
    return Math.max(0, wantedEss - ess()) / Math.max(LEAST_EFFICIENCY, history.recentEfficiency());
  }

  @Override
  public double ess() {
    return Weights.ess(weights) * Resampled.KEPT_SHARE;
  }

  private double drawsLeft(Goal goal) {
    double reached = ess() < goal.ess() ? ess() : EntryFigures.smallest(resampled().essByEntry());
    return Math.max(0, goal.ess() - reached) / Math.max(LEAST_EFFICIENCY, history.efficiency());
  }

  @Override
  public OptionalDouble runsLeft(Goal goal) {
    return OptionalDouble.of(
        goal.countsProposals() ? (double) (goal.samples() - drawCount()) : drawsLeft(goal));
  }

  private Resampled resampled() {
    if (resampled == null) {
      double[][] rows = history.draws().stream().map(Draw::parameters).toArray(double[][]::new);
      resampled = Resampled.of(target.prior(), rows, weights, seed);
    }
    return resampled;
  }

  @Override
  public Sample sample() {
    List<Draw> draws = history.draws();
    double[] logWeights = history.logWeights();
    List<Proposals.Row> proposals =
        IntStream.range(0, draws.size())
            .mapToObj(
                i ->
                    new Proposals.Row(
                        EntryFigures.listed(draws.get(i).parameters()), logWeights[i], true, 0))
            .toList();
    OptionalDouble evidence =
        Double.isFinite(logEvidence) && !mayHideArms() && Evidence.isSettled(weights)
            ? OptionalDouble.of(logEvidence)
            : OptionalDouble.empty();
    Sample.Body body =
        resampled()
            .body(
                proposals,
                keeper,
                Resampled.health(weights, evidence),
                draws.stream()
                    .filter(Draw::inBulk)
                    .mapToDouble(d -> d.failed() ? 1 : 0)
                    .average()
                    .orElse(0));
    return new Sample(
            new MixtureMethod(),
            Map.of(),
            isSketchBetter() ? Sketch.of(explorer, target, seed, body) : body,
            explorer.search(
                ModeList.of(explorer, target.prior(), draws, weights),
                Math.max(missedMass(), strayMass())))
        .with(explorer.doubt().map(Remarks::doubt).orElse(Remarks.NONE))
        .with(remarks(evidence));
  }

  private boolean isSketchBetter() {
    return ess() < SMALLEST_USEFUL_ESS && Sketch.isPossible(explorer);
  }

  private Remarks remarks(OptionalDouble evidence) {
    if (isSketchBetter()) {
      return Remarks.doubt(
          "These draws are a sketch, from Gaussians at the modes found so far. "
              + (drawCount() == 0
                  ? "None has been checked against the model."
                  : "Too few of the draws that were run fitted as those predict, so the true posterior may be quite different."));
    }
    if (mayHideArms()) {
      return Remarks.warning(
          "The posterior has several modes that are far from Gaussian, and thin arms between them may have been missed, so there is no log evidence. Method tempered-population would show them, but takes 100,000 runs or more.");
    }
    return evidence.isEmpty() && ess() > 0
        ? Remarks.warning(
            "The draws are too few for a reliable log evidence. An ess of 500 gives one.")
        : Remarks.NONE;
  }
}
