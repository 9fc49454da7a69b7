package org.rmlkit.internal.methods.population;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.methods.OutputKeeper;
import org.rmlkit.internal.methods.population.MoveChoice.Attempt;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.search.ModeDensity;
import org.rmlkit.internal.statistics.Weights;
import org.rmlkit.internal.target.ModelAccess;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/**
 * Draws from the prior, brought to the posterior in stages (sequential Monte Carlo). Each stage
 * raises the power of the likelihood, resamples, and spreads the copies by Metropolis moves.
 */
final class Population {
  /** Each stage keeps this share effective, which about minimises the runs times the variance. */
  private static final double EFFECTIVE_SHARE = 0.7;

  /** The first members in a narrow mode must multiply slowly, for others to find it too. */
  private static final double MOST_COPIES = 3;

  /** On a plateau nothing limits a stage, but the moves need a few in which to find a hole. */
  private static final double LARGEST_RISE = 0.25;

  /** Enough to place the rise to within a part in a thousand, on a scale of logs down to e⁻⁷⁰⁰. */
  private static final int BISECTIONS = 20;

  /** Moves of each member between two looks at the population, which cost time of their own. */
  private static final int MOVES_PER_SWEEP = 2;

  /** The mean squared change that ends a stage; independent draws would give about 1.5. */
  private static final double MIXED_WEIGHT = 0.7;

  /**
   * The same for the slowest coordinate, which matters less, as the weights do not depend on it.
   */
  private static final double MIXED_POSITION = 0.3;

  /** Beyond this many sweeps, and one more for every few coordinates, more members pay better. */
  private static final int MOST_SWEEPS = 12;

  /** Moves in more dimensions are shorter, about in proportion. */
  private static final int COORDINATES_PER_SWEEP = 4;

  private record Moved(Member member, List<Attempt> attempts) {}

  private final Target target;
  private final long seed;
  private final int size;
  private final ModeDensity modes;
  private final OutputKeeper keeper;
  private final MoveChoice choice = new MoveChoice();
  private List<Member> members = List.of();
  private double power;
  private double logEvidence;
  private int stages;
  private int sweeps;
  private long runs;
  private double failedShare;
  private double lastDiscovery;
  private boolean complete;

  Population(Target target, long seed, int size, ModeDensity modes, OutputKeeper keeper) {
    this.keeper = keeper;
    this.target = target;
    this.seed = seed;
    this.size = size;
    this.modes = modes;
  }

  /** Makes one stage. If the budget cuts it short, the population never completes. */
  void advance() {
    long before = target.modelRuns();
    if (members.isEmpty()) {
      members = target.each(Phase.EXPLORING, size, 1, this::founder);
    } else {
      cool();
      double lowest = lowestMisfit();
      spread();
      lastDiscovery = lowest - lowestMisfit();
      stages++;
      complete = power == 1 && !target.isExhausted();
    }
    runs += target.modelRuns() - before;
  }

  private Member founder(int index, ModelAccess model) {
    double[] position = RandomStream.of(seed, "founder", index).normals(target.dimension());
    Point point = model.evaluate(position);
    target.priorRuns().add(point);
    return new Member(point.asOneOf(size), index);
  }

  private void cool() {
    double lowest = lowestMisfit();
    double[] excess = excessMisfits();
    double rise = rise(excess, Math.min(LARGEST_RISE, 1 - power));
    double[] logWeights = Vectors.scaled(-rise, excess);
    logEvidence += Vectors.logSumExp(logWeights) - rise * lowest - Math.log(size);
    power = rise == 1 - power ? 1 : power + rise;
    // Relatives stand side by side, so systematic resampling hardly disturbs a family's share.
    int[] counts =
        Weights.resample(
            Vectors.normalizedWeights(logWeights),
            size,
            RandomStream.of(seed, "resampling", stages).uniform());
    List<Member> copies = new ArrayList<>(size);
    for (int i = 0; i < counts.length; i++) {
      copies.addAll(Collections.nCopies(counts[i], members.get(i)));
    }
    members = copies;
  }

  private double[] excessMisfits() {
    double lowest = lowestMisfit();
    return members.stream().mapToDouble(member -> member.point().misfit() - lowest).toArray();
  }

  /** Returns the largest rise of the power that leaves enough of the usable members effective. */
  private static double rise(double[] excess, double largest) {

    if (isGentle(excess, largest)) {
      return largest;
    }
    double low = Math.log(Double.MIN_NORMAL);
    double high = Math.log(largest);
    for (int i = 0; i < BISECTIONS; i++) {
      double middle = (low + high) / 2;
      if (isGentle(excess, Math.exp(middle))) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return Math.exp(low);
  }

  private static boolean isGentle(double[] excess, double rise) {
    double usable = (double) Arrays.stream(excess).filter(Double::isFinite).count();
    double[] weights = Vectors.normalizedWeights(Vectors.scaled(-rise, excess));
    return Weights.ess(weights) >= EFFECTIVE_SHARE * usable
        && Vectors.max(weights) * usable <= MOST_COPIES;
  }

  private void spread() {
    List<Member> start = members;
    Yardstick yardstick = new Yardstick(start, rise(excessMisfits(), LARGEST_RISE));
    List<Guide> guides = List.of(guideFor(0), guideFor(1));
    int most = MOST_SWEEPS + target.dimension() / COORDINATES_PER_SWEEP;
    for (int sweep = 1; sweep <= most; sweep++) {
      long sweepSeed = RandomStream.derive(seed, sweeps++);
      List<Moved> moved =
          target.each(
              Phase.STEPPING,
              size,
              MOVES_PER_SWEEP,
              (i, model) ->
                  move(
                      members.get(i),
                      guides.get(members.get(i).half()),
                      yardstick,
                      RandomStream.of(sweepSeed, "move", i),
                      model));
      if (moved.size() < size) {
        return;
      }
      members = moved.stream().map(Moved::member).toList();
      List<Attempt> attempts = moved.stream().flatMap(each -> each.attempts.stream()).toList();
      choice.learn(attempts);
      failedShare =
          attempts.stream()
              .filter(attempt -> attempt.move().isLocal())
              .mapToInt(attempt -> attempt.failed() ? 1 : 0)
              .average()
              .orElse(0);
      if (hasMixed(start, yardstick, (double) sweep / most)) {
        return;
      }
    }
  }

  private Guide guideFor(int half) {
    List<Member> others = members.stream().filter(member -> member.half() != half).toList();
    // With so few left in the other half the answer is worthless anyway, and the families show it.
    List<Member> steering = others.size() > target.dimension() + 1 ? others : members;
    return Guide.of(steering.stream().map(member -> member.point().position()).toList(), modes);
  }

  private Moved move(
      Member member, Guide guide, Yardstick yardstick, RandomStream random, ModelAccess model) {
    Point point = member.point();
    keepIfFinal(point);
    List<Attempt> attempts = new ArrayList<>(MOVES_PER_SWEEP);
    for (int i = 0; i < MOVES_PER_SWEEP; i++) {
      Move move = choice.pick(random.uniform());
      Move.Proposal proposal = move.propose(point.position(), guide, choice.scale(move), random);
      double logRatio =
          proposal.logReturnRatio()
              + (Vectors.squaredNorm(point.position()) - Vectors.squaredNorm(proposal.position()))
                  / 2;
      Point tried = model.evaluate(proposal.position());
      boolean accepted = random.accepts(logRatio + power * (point.misfit() - tried.misfit()));
      attempts.add(
          new Attempt(
              move, accepted, accepted ? yardstick.gain(point, tried) : 0, tried.hasFailed()));
      if (accepted) {
        keepIfFinal(tried);
        point = tried.asOneOf(size);
      }
    }
    return new Moved(new Member(point, member.family()), attempts);
  }

  private void keepIfFinal(Point point) {
    if (power == 1) {
      keeper.keep(point);
    }
  }

  /**
   * Tells whether more sweeps would gain little. A coordinate that is too slow to mix in all the
   * sweeps allowed, as along a thin ridge, is not waited for.
   */
  private boolean hasMixed(List<Member> start, Yardstick yardstick, double shareOfSweeps) {
    double[] inPosition = new double[target.dimension()];
    for (int i = 0; i < size; i++) {
      Vectors.addScaled(
          inPosition,
          1.0 / size,
          yardstick.inPosition(start.get(i).point(), members.get(i).point()));
    }
    double inWeight =
        IntStream.range(0, size)
            .mapToDouble(i -> yardstick.inWeight(start.get(i).point(), members.get(i).point()))
            .average()
            .orElseThrow();
    return inWeight > MIXED_WEIGHT
        && Arrays.stream(inPosition)
            .allMatch(
                moved -> moved > MIXED_POSITION || moved < MIXED_POSITION * shareOfSweeps / 2);
  }

  double lowestMisfit() {
    return members.stream()
        .mapToDouble(member -> member.point().misfit())
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** Tells whether the model gave no result at any founder. */
  boolean isExtinct() {
    return !members.isEmpty() && lowestMisfit() == Double.POSITIVE_INFINITY;
  }

  /** Tells whether it has reached the posterior. */
  boolean isComplete() {
    return complete;
  }

  List<Member> members() {
    return members;
  }

  int size() {
    return size;
  }

  int stages() {
    return stages;
  }

  long runs() {
    return runs;
  }

  /** Returns the log of the evidence, without the likelihood's normaliser. */
  double logEvidence() {
    return logEvidence;
  }

  /** Returns the share of the last sweep's local moves at which the model gave no result. */
  double failedShare() {
    return failedShare;
  }

  /** Returns by how much the last stage's moves lowered the best misfit. */
  double lastDiscovery() {
    return lastDiscovery;
  }
}
