package org.rmlkit.internal.methods.mixture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.methods.proposal.WeightedPoints;
import org.rmlkit.internal.statistics.Weights;

/**
 * All draws of all stages; none is thrown away as warm-up.
 *
 * <p>For the answer, a draw is weighed against the stage that made it, which was frozen beforehand,
 * and each stage counts by its efficiency. For learning, a draw is weighed against all stages
 * together, which is steadier but would bias the answer, since later stages were fitted to it.
 */
final class DrawHistory {
  /** What Gaussians at the modes usually achieve, for planning the first round. */
  private static final double FIRST_EFFICIENCY = 0.5;

  /** Lighter draws together hold under a thousandth of the mass, and only slow the fit. */
  private static final double SMALLEST_RELATIVE_WEIGHT = 1e-3;

  /** Stands for 0, so that the draws keep their weights if every stage is useless. */
  private static final double LEAST_SHARE = 1e-200;

  private final List<Draw> draws = new ArrayList<>();
  private final List<FrozenProposal> stages = new ArrayList<>();

  /** For each stage, its log density by factor at each draw that is learned from. */
  private final List<List<double[]>> logDensities = new ArrayList<>();

  private double[] efficiencies = {};
  private int[] learnedByStage = {};
  private int learned;

  List<Draw> draws() {
    return draws;
  }

  int stageCount() {
    return stages.size();
  }

  FrozenProposal stage(int index) {
    return stages.get(index);
  }

  FrozenProposal lastStage() {
    return stages.get(stages.size() - 1);
  }

  /** Returns how many of one factor's draws were meant to come from the prior. */
  double priorDraws(int factor) {
    return stages.stream()
        .mapToDouble(s -> s.issued() * s.sources().get(factor).priorShare())
        .sum();
  }

  void open(FrozenProposal stage) {
    stages.add(stage);
    logDensities.add(new ArrayList<>());
  }

  /** Returns the last stage's effective draws per draw. */
  double efficiency() {
    return efficiencies.length == 0 ? FIRST_EFFICIENCY : efficiencies[efficiencies.length - 1];
  }

  /** Returns the better of the last two stages' efficiencies, since one draw can spoil either. */
  double recentEfficiency() {
    return efficiencies.length < 2
        ? efficiency()
        : Math.max(efficiency(), efficiencies[efficiencies.length - 2]);
  }

  /** Takes the new draws into account for learning, and judges every stage again. */
  void learn() {
    learned = draws.size();
    learnedByStage = new int[stages.size()];
    draws.forEach(draw -> learnedByStage[draw.stage()]++);
    for (int s = 0; s < stages.size(); s++) {
      int stage = s;
      List<double[]> known = logDensities.get(s);
      known.addAll(
          draws.subList(known.size(), learned).parallelStream()
              .map(
                  d ->
                      d.stage() == stage
                          ? d.logProposals()
                          : stages.get(stage).logDensities(d.coordinates()))
              .toList());
    }
    double[] pooled = pooledLogWeights(Vectors::sum);
    efficiencies = new double[stages.size()];
    Arrays.setAll(efficiencies, stage -> efficiency(stage, pooled, Vectors::sum));
  }

  /** Returns the effective draws per draw of one factor's source in one stage. */
  double efficiency(int stage, int factor) {
    return efficiency(stage, pooledLogWeights(logs -> logs[factor]), logs -> logs[factor]);
  }

  private double efficiency(int stage, double[] pooled, ToDoubleFunction<double[]> part) {
    double logEvidence = Vectors.logSumExp(pooled);
    if (!Double.isFinite(logEvidence)) {
      return 0;
    }
    // A stage cannot see a mode that it missed; the draws of the others can.
    double[] terms = new double[learned];
    Arrays.setAll(
        terms,
        i ->
            pooled[i]
                + part.applyAsDouble(draws.get(i).logTargets())
                - part.applyAsDouble(logDensities.get(stage).get(i)));
    double[] own =
        draws.stream()
            .filter(draw -> draw.stage() == stage)
            .mapToDouble(
                d -> part.applyAsDouble(d.logTargets()) - part.applyAsDouble(d.logProposals()))
            .toArray();
    return Math.min(
        Math.exp(2 * logEvidence - Vectors.logSumExp(terms)),
        Weights.ess(Vectors.normalizedWeights(own)) / Math.max(1, own.length));
  }

  /** Returns one factor's draws as its mixture learns from them. */
  WeightedPoints pointsOf(int factor) {
    double[] pooled = pooledLogWeights(logs -> logs[factor]);
    double logEvidence = Vectors.logSumExp(pooled);
    int[] relevant =
        IntStream.range(0, learned)
            .filter(i -> pooled[i] - logEvidence > Math.log(SMALLEST_RELATIVE_WEIGHT / learned))
            .toArray();
    return new WeightedPoints(
        Arrays.stream(relevant)
            .mapToObj(i -> draws.get(i).coordinates()[factor])
            .toArray(double[][]::new),
        Arrays.stream(relevant).mapToDouble(i -> Math.exp(pooled[i] - logEvidence)).toArray(),
        Arrays.stream(relevant)
            .mapToDouble(i -> draws.get(i).logTargets()[factor] - logEvidence)
            .toArray());
  }

  /** Returns the log of one factor's evidence, without the likelihood's normaliser. */
  double logEvidenceOf(int factor) {
    return Vectors.logSumExp(pooledLogWeights(logs -> logs[factor]));
  }

  /** Returns the log weights for the answer. Their sum estimates the evidence. */
  double[] logWeights() {
    double total = draws.stream().mapToDouble(this::share).sum();
    return draws.stream()
        .mapToDouble(draw -> draw.logWeight() + Math.log(share(draw) / total))
        .toArray();
  }

  private double share(Draw draw) {
    return Math.max(LEAST_SHARE, efficiencies[draw.stage()]);
  }

  /** Weighs against the sum of all stages, over the factors that {@code part} picks. */
  private double[] pooledLogWeights(ToDoubleFunction<double[]> part) {
    double[] logCounts = Arrays.stream(learnedByStage).mapToDouble(Math::log).toArray();
    double[] pooled = new double[learned];
    double[] terms = new double[logCounts.length];
    for (int i = 0; i < learned; i++) {
      for (int s = 0; s < terms.length; s++) {
        terms[s] = logCounts[s] + part.applyAsDouble(logDensities.get(s).get(i));
      }
      pooled[i] = part.applyAsDouble(draws.get(i).logTargets()) - Vectors.logSumExp(terms);
    }
    return pooled;
  }
}
