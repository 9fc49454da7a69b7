package org.rmlkit.internal.methods.mixture;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.methods.proposal.Component;
import org.rmlkit.internal.methods.proposal.Mixture;
import org.rmlkit.internal.methods.proposal.MixtureFit;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.search.Coverage;
import org.rmlkit.internal.search.Explorer;
import org.rmlkit.internal.search.LaplaceApproximation;
import org.rmlkit.internal.target.Factor;
import org.rmlkit.internal.target.Point;

/**
 * Makes each stage's mixtures, from the last ones, the draws so far and the explorer's new
 * approximations.
 */
final class Adaptation {
  /** Lighter approximations are left to the prior layer. */
  private static final double SMALLEST_WEIGHT = 1e-6;

  /** A draw is an outlier if its weight is this many times the typical one. */
  private static final double OUTLYING = 4;

  /** Their solves cost about as much as a small round of draws. */
  private static final int MOST_OUTLIERS = 6;

  /** A prior that is less efficient than this would not find the unseen modes in any study. */
  private static final double LEAST_PRIOR_EFFICIENCY = 1e-4;

  /** New modes outweigh the known mass by at most e⁵, so that a wrong estimate cannot erase it. */
  private static final double LARGEST_LOG_LEAD = 5;

  /**
   * There weights vary with the other directions too, so only a quarter of all weight stands out.
   */
  private static final double OUTLYING_SHARE_IN_SUBSPACE = 0.25;

  /** Solves from within a tenth of a prior sd of each other end alike. */
  private static final double SQUARED_DISTANCE_OF_ONE_SPOT = 0.01;

  private final Explorer explorer;
  private final DrawHistory history;
  private List<Mixture> mixtures = List.of();

  /** For each factor, how many of its approximations are in the mixture already. */
  private int[] approximationsUsed = {};

  Adaptation(Explorer explorer, DrawHistory history) {
    this.explorer = explorer;
    this.history = history;
  }

  /**
   * Returns the mass of the approximations that no stage has used yet, as a multiple of the known
   * mass.
   */
  double unusedMass() {
    return IntStream.range(0, approximationsUsed.length)
        .mapToDouble(f -> newComponents(f).stream().mapToDouble(Component::weight).sum())
        .sum();
  }

  /** Returns how many components the largest of the latest mixtures has. */
  int mostComponents() {
    return mixtures.stream().mapToInt(mixture -> mixture.components().size()).max().orElse(0);
  }

  /** Returns the next stage's mixtures. */
  List<Mixture> nextMixtures(Goal goal) {
    int count = explorer.factors().size();
    if (approximationsUsed.length == 0) {
      approximationsUsed = new int[count];
    }
    List<Coverage> coverages = explorer.coverages();
    boolean needsPrior = explorer.leavesModesUnseen(goal);
    List<Mixture> next = new ArrayList<>();
    for (int f = 0; f < count; f++) {
      List<Component> components = newComponents(f);
      approximationsUsed[f] = explorer.catalogues().get(f).approximations().size();
      if (!mixtures.isEmpty()) {
        components.addAll(mixtures.get(f).exposedTo(history.lastStage().issued()).components());
      }
      Coverage coverage = coverages.get(f);
      boolean priorHelps = needsPrior && coverage.priorEfficiency() > LEAST_PRIOR_EFFICIENCY;
      Mixture mixture =
          new Mixture(
              explorer.factors().get(f).dimension(),
              components,
              1 / Math.sqrt(count),
              priorHelps ? coverage.priorShare() : 0);
      if (!mixtures.isEmpty()) {
        mixture = MixtureFit.refit(mixture, history.pointsOf(f));
      }
      next.add(
          mixture.with(
              mixture.components().stream().filter(c -> c.weight() > SMALLEST_WEIGHT).toList()));
    }
    mixtures = next;
    return next;
  }

  private List<Component> newComponents(int factor) {
    List<LaplaceApproximation> approximations = explorer.catalogues().get(factor).approximations();
    List<LaplaceApproximation> unused =
        approximations.subList(approximationsUsed[factor], approximations.size());
    List<Component> components = new ArrayList<>();
    if (unused.isEmpty()) {
      return components;
    }
    double constant = explorer.factors().get(factor).dimension() * Math.log(2 * Math.PI) / 2;
    double logKnown =
        history.stageCount() == 0
            ? Double.NEGATIVE_INFINITY
            : history.logEvidenceOf(factor) + constant;
    double logHeaviest =
        unused.stream().mapToDouble(LaplaceApproximation::logMass).max().orElseThrow();
    double logUnit =
        Math.max(logKnown, logHeaviest - (history.stageCount() == 0 ? 0 : LARGEST_LOG_LEAD));
    for (LaplaceApproximation approximation : unused) {
      double weight = Math.exp(approximation.logMass() - logUnit);
      if (weight > SMALLEST_WEIGHT) {
        components.add(new Component(approximation.shape(), weight, 0));
      }
    }
    return components;
  }

  /**
   * Picks the draws of a round whose weights stand out, at most one from each spot.
   *
   * @param points the round's points, which are the history's last draws
   */
  List<Point> outliers(List<Point> points) {
    List<Draw> round =
        history.draws().subList(history.draws().size() - points.size(), history.draws().size());
    List<Point> picked = new ArrayList<>();
    for (int f = 0; f < explorer.factors().size(); f++) {
      int factor = f;
      double logEvidence = history.logEvidenceOf(f);
      double[] ratios =
          round.stream()
              .mapToDouble(
                  d -> Math.exp(d.logTargets()[factor] - d.logProposals()[factor] - logEvidence))
              .toArray();
      boolean dense = explorer.factors().get(f) instanceof Factor.Block;
      IntStream.range(0, ratios.length)
          .filter(
              i ->
                  ratios[i]
                      > (dense ? OUTLYING : OUTLYING_SHARE_IN_SUBSPACE * history.draws().size()))
          .boxed()
          .sorted(Comparator.comparingDouble(i -> -ratios[i]))
          .map(points::get)
          .filter(point -> !explorer.recognizes(point))
          .filter(point -> picked.stream().noneMatch(other -> areClose(point, other)))
          .limit(dense ? MOST_OUTLIERS : 1)
          .forEachOrdered(picked::add);
    }
    return picked;
  }

  private static boolean areClose(Point first, Point second) {
    return Vectors.squaredDistance(first.position(), second.position())
        < SQUARED_DISTANCE_OF_ONE_SPOT;
  }
}
