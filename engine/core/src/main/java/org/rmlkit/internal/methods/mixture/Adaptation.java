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
 * Makes each stage's mixtures, from the last ones, the draws so far and the explorer's new sites.
 */
final class Adaptation {
  /** Lighter sites are left to the prior layer. */
  private static final double SMALLEST_WEIGHT = 1e-6;

  /** A draw is an outlier if its weight is this many times the typical one. */
  private static final double OUTLYING = 4;

  private static final int MOST_OUTLIERS = 6;

  /** A prior that is less efficient than this would not find the unseen modes in any study. */
  private static final double LEAST_PRIOR_EFFICIENCY = 1e-4;

  private final Explorer explorer;
  private final DrawHistory history;
  private List<Mixture> mixtures = List.of();

  /** For each factor, how many of its sites are in the mixture already. */
  private int[] sitesUsed = {};

  Adaptation(Explorer explorer, DrawHistory history) {
    this.explorer = explorer;
    this.history = history;
  }

  /** Returns the mass of the sites that no stage has used yet, as a multiple of the known mass. */
  double unusedMass() {
    return IntStream.range(0, sitesUsed.length)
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
    if (sitesUsed.length == 0) {
      sitesUsed = new int[count];
    }
    List<Coverage> coverages = explorer.coverages();
    boolean needsPrior = explorer.leavesModesUnseen(goal);
    List<Mixture> next = new ArrayList<>();
    for (int f = 0; f < count; f++) {
      List<Component> components = newComponents(f);
      sitesUsed[f] = explorer.catalogues().get(f).approximations().size();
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
    List<LaplaceApproximation> sites = explorer.catalogues().get(factor).approximations();
    List<LaplaceApproximation> unused = sites.subList(sitesUsed[factor], sites.size());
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
    double logUnit = Math.max(logKnown, logHeaviest - (history.stageCount() == 0 ? 0 : 5));
    for (LaplaceApproximation site : unused) {
      double weight = Math.exp(site.logMass() - logUnit);
      if (weight > SMALLEST_WEIGHT) {
        components.add(new Component(site.shape(), weight, 0));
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
          .filter(i -> ratios[i] > (dense ? OUTLYING : 0.25 * history.draws().size()))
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
    return Vectors.squaredDistance(first.position(), second.position()) < 0.01;
  }
}
