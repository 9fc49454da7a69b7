package org.rmlkit.internal.methods.ensemble;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.methods.Barriers;
import org.rmlkit.internal.methods.Remarks;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.methods.ensemble.Cohort.Purpose;
import org.rmlkit.internal.problem.SamplerSettings;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.search.solve.Perturbation;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/**
 * Runs a cohort of prior draws, then fresh cohorts that teach the regression, and then cohorts that
 * are corrected until they have settled, and are the draws. The regression is fitted again after
 * every round.
 */
public final class EnsembleSampler implements Sampler {
  /** A median χ² that changes by this factor has plunged, or has overshot. */
  private static final double GREAT_CHANGE = 4;

  /**
   * Members have settled once their squared distance from their minima is this much for each
   * informed direction, which widens the posterior's sds by 7% at most.
   */
  private static final double SETTLED_DISTANCE = 0.15;

  /** The share of the members that must be so close. The rest may be caught on a bend for good. */
  private static final double SETTLED_SHARE = 0.75;

  /** Above this share of the runs, those that come back late have shaped the draws. */
  private static final double NOTABLE_RECOVERY = 0.05;

  private static final Cohort NO_COHORT = new Cohort(Purpose.PRIOR, List.of(), 0, 0);

  private static final String LOPSIDED =
      "Runs that were not completed at first now have results, but the draws were placed without them, and avoid those places. Double sampler.max_runs, and the ensemble is made anew.";

  private static final String MORE_RUNS =
      "sampler.max_runs allowed no more draws. A larger one gives more of them, and better ones.";

  private final Target target;
  private final long seed;
  private final Point working;
  private final Learner learner;
  private final History history;

  /** The members of earlier cohorts that count as draws. */
  private final List<Member> finished = new ArrayList<>();

  private Cohort cohort = NO_COHORT;

  /** The last cohort that did not overshoot, around which the regression is fitted. */
  private Cohort central = cohort;

  private @Nullable Fit fit;
  private Goal lastGoal;
  private int setbacks;
  private boolean plunging;

  /** Whether the members avoid places where the model has since turned out to work. */
  private boolean lopsided;

  /** How many times too far from their minima the cohort's members are. */
  private double unsettled = Double.POSITIVE_INFINITY;

  /** The same of the last cohort when it was fresh. */
  private double unsettledWhenFresh = Double.POSITIVE_INFINITY;

  /**
   * Makes the sampler.
   *
   * @param working stands for the posterior until a member has been run
   */
  public EnsembleSampler(Target target, SamplerSettings settings, Point working) {
    this.target = target;
    seed = settings.seed();
    lastGoal = settings.goal();
    this.working = working;
    learner = new Learner(target);
    history = new History(target);
  }

  @Override
  public void advance(Goal goal) {
    lastGoal = goal;
    Schedule schedule = schedule(goal);
    if (beginsAnew(schedule)) {
      finished.clear();
      cohort = NO_COHORT;
      central = NO_COHORT;
      fit = null;
      lopsided = false;
    }
    int corrections = Schedule.correctionsFor(unsettledWhenFresh);
    int learningRound = (int) Math.min(schedule.left(), schedule.learningRound());
    if (fit == null) {
      begin(Purpose.PRIOR, learningRound);
    } else if (isUnderCorrection() || (canBeCorrected() && !schedule.affordsCohort(corrections))) {
      correct(fit, schedule.left());
    } else if (schedule.wantsLearning(learningSoFar(), plunging || setbacks > 0)) {
      begin(Purpose.LEARNING, learningRound);
    } else {
      begin(Purpose.DRAWS, schedule.cohortSize(drawCount(), corrections));
    }
  }

  @Override
  public void recover(List<Point> points) {
    lopsided |= points.size() > NOTABLE_RECOVERY * (double) target.modelRuns();
    learner.learn(points);
  }

  /** With too few runs left, a lopsided answer is better than a new one that is cut short. */
  private boolean beginsAnew(Schedule schedule) {
    return lopsided && schedule.left() >= schedule.spent() / 2;
  }

  private Schedule schedule(Goal goal) {
    return new Schedule(target.dimension(), goal, target.modelRuns());
  }

  /**
   * Whatever is known, a round of learning follows the priors': it shows what corrections to plan.
   */
  private long learningSoFar() {
    return cohort.purpose() == Purpose.PRIOR ? 0 : learner.knownRuns();
  }

  private boolean canBeCorrected() {
    return cohort.purpose() == Purpose.DRAWS && !cohort.members().isEmpty();
  }

  private boolean isUnderCorrection() {
    return canBeCorrected() && unsettled > 1 && cohort.corrections() < Schedule.MOST_CORRECTIONS;
  }

  /** Runs a cohort of fresh members. */
  private void begin(Purpose purpose, int size) {
    if (countsAsDraws()) {
      finished.addAll(cohort.members());
    }
    List<Perturbation> perturbations = perturbations(size);
    List<Point> points =
        target.evaluateAll(
            purpose == Purpose.DRAWS ? Phase.DRAWING : Phase.TUNING, place(perturbations));
    cohort =
        new Cohort(purpose, Member.ofUsable(perturbations, points, learner.learn(points)), size, 0);
    Optional<FreshTest> test = Optional.empty();
    if (fit == null) {
      points.forEach(target.priorRuns()::add);
    } else if (!cohort.members().isEmpty()) {
      test = Optional.of(fit.test(cohort));
    }
    refit();
    unsettledWhenFresh =
        Math.max(unsettled, test.map(fresh -> fresh.squaredError() / dataTolerance()).orElse(0.0));
    history.add(cohort, points, test, learner.scoring());
  }

  private double dataTolerance() {
    return SETTLED_DISTANCE * (1 + learner.scoring().dataCount());
  }

  /** Runs each member again at a better place, and fresh ones in place of those that failed. */
  private void correct(Fit current, long runsLeft) {
    List<Member> members = new ArrayList<>(cohort.members());
    double[] distances = current.distances(cohort);
    int[] chosen =
        IntStream.range(0, members.size())
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -distances[i]))
            .limit(runsLeft)
            .mapToInt(Integer::intValue)
            .toArray();
    double[][] corrected = current.correct(cohort);
    // A replacement must have a correction ahead of it, or it would spoil the draws.
    boolean replaces =
        runsLeft >= 2L * cohort.size() && cohort.corrections() + 1 < Schedule.MOST_CORRECTIONS;
    List<Perturbation> replacements = perturbations(replaces ? cohort.size() - members.size() : 0);
    List<Point> points =
        target.evaluateAll(
            Phase.DRAWING,
            Stream.concat(
                    Arrays.stream(chosen).mapToObj(i -> learner.scoring().withNoise(corrected[i])),
                    place(replacements).stream())
                .toList());
    List<Optional<Run>> runs = learner.learn(points);
    int tried = Math.min(chosen.length, points.size());
    for (int i = 0; i < tried; i++) {
      Member member = members.get(chosen[i]);
      Point point = points.get(i);
      members.set(
          chosen[i],
          runs.get(i)
              .map(run -> member.after(point, run, learner.scoring()))
              .orElseGet(member::hindered));
    }
    members.addAll(
        Member.ofUsable(
            replacements, points.subList(tried, points.size()), runs.subList(tried, runs.size())));
    cohort = new Cohort(Purpose.DRAWS, members, cohort.size(), cohort.corrections() + 1);
    refit();
    history.add(cohort, points, Optional.empty(), learner.scoring());
  }

  private List<Perturbation> perturbations(int count) {
    return Member.perturbations(
        count, learner.scoring(), RandomStream.of(seed, "ensemble", history.roundCount()));
  }

  private List<double[]> place(List<Perturbation> fresh) {
    if (fit == null || fresh.isEmpty()) {
      return fresh.stream().map(Perturbation::anchor).toList();
    }
    return Arrays.stream(fit.place(fresh, setbacks)).map(learner.scoring()::withNoise).toList();
  }

  private void refit() {
    double before = central.medianChiSquare(learner.scoring());
    double now = cohort.medianChiSquare(learner.scoring());
    int dataCount = learner.scoring().dataCount();
    // One member has no spread, which the regression takes as its unit.
    boolean isUsable = cohort.members().size() > 1;
    if (isUsable && !(now > GREAT_CHANGE * (before + dataCount))) {
      plunging = before > GREAT_CHANGE * now && now > GREAT_CHANGE * dataCount;
      central = cohort;
      setbacks = 0;
    } else if (cohort.corrections() == 0 && fit != null) {
      setbacks++;
    }
    unsettled = Double.POSITIVE_INFINITY;
    if (central.members().isEmpty()) {
      return;
    }
    // The old fit may be too large to hold beside the new.
    fit = null;
    Regression regression = learner.fit(central.runs());
    fit = new Fit(regression, learner.scoring(), learner.runs());
    if (!cohort.members().isEmpty()) {
      double[] distances = fit.distances(cohort);
      Arrays.sort(distances);
      unsettled =
          distances[(int) (SETTLED_SHARE * distances.length)]
              / (SETTLED_DISTANCE * (1 + fit.directions().informedCount()));
    }
  }

  /** Tells whether the present cohort belongs in the answer. */
  @SuppressWarnings("ReferenceEquality") // It is the central cohort itself, or it has overshot.
  private boolean countsAsDraws() {
    return switch (cohort.purpose()) {
      case PRIOR -> false;
      case LEARNING -> unsettledWhenFresh <= 1;
      case DRAWS -> unsettled <= 1 || cohort == central;
    };
  }

  private Ensemble ensemble() {
    List<Member> members = new ArrayList<>(finished);
    // A cohort that has only begun would spoil those that have settled.
    if (countsAsDraws() && (finished.isEmpty() || unsettled <= 1 || cohort.corrections() > 0)) {
      members.addAll(cohort.members());
    }
    if (members.isEmpty()) {
      members.addAll(central.members().isEmpty() ? cohort.members() : central.members());
    }
    return Ensemble.of(members, learner.scoring());
  }

  private long drawCount() {
    return finished.isEmpty() && !countsAsDraws() ? 0 : ensemble().members().size();
  }

  /** Tells whether the last fresh members were where they belong without any correction. */
  public boolean findsModelLinear() {
    return unsettledWhenFresh <= 1 && cohort.purpose() != Purpose.PRIOR;
  }

  /** Returns all its usable runs if there are few parameters, and otherwise none. */
  public List<Point> keptRuns() {
    return learner.keptPoints();
  }

  /** Returns the draws so far as they were run, the likeliest first. */
  public List<Point> points() {
    return ensemble().members().stream()
        .map(Member::point)
        .sorted(Comparator.comparingDouble(Point::objective))
        .toList();
  }

  @Override
  public boolean isFinished(Goal goal) {
    Schedule schedule = schedule(goal);
    return schedule.isSpent()
        || (!beginsAnew(schedule) && !isUnderCorrection() && drawCount() >= schedule.wantedDraws());
  }

  @Override
  public boolean canRecover() {
    return true;
  }

  @Override
  public double ess() {
    return drawCount();
  }

  @Override
  public OptionalDouble runsLeft(Goal goal) {
    Schedule schedule = schedule(goal);
    long learning =
        Math.max(
            0, (long) Schedule.LEARNING_ROUNDS * schedule.learningRound() - learner.knownRuns());
    long perDraw =
        learning > 0
            ? EnsembleMethod.USUAL_RUNS_PER_DRAW
            : 1 + Schedule.correctionsFor(unsettledWhenFresh);
    long drawing = Math.max(0, schedule.wantedDraws() - drawCount()) * perDraw;
    long correcting = isUnderCorrection() ? cohort.size() : 0;
    return OptionalDouble.of((double) Math.min(schedule.left(), learning + drawing + correcting));
  }

  @Override
  public Optional<String> notice() {
    return seamDoubt().map(doubt -> "Warning: " + doubt);
  }

  private Optional<String> seamDoubt() {
    if (target.prior().periodicEntries().isEmpty() || !history.hasLeftPrior()) {
      return Optional.empty();
    }
    return Barriers.besideSeam(
        target.prior(), points().stream().map(Point::parameters).toArray(double[][]::new));
  }

  @Override
  public Sample sample() {
    Schedule schedule = schedule(lastGoal);
    boolean lacksRuns = schedule.isBudgetSpent() && drawCount() < schedule.wantedDraws();
    return new EnsembleAnswer(ensemble(), learner.scoring(), history, Optional.ofNullable(fit))
        .sample(working, seed)
        .with(seamDoubt().map(Remarks::doubt).orElse(Remarks.NONE))
        .with(lacksRuns ? Remarks.doubt(MORE_RUNS) : Remarks.NONE)
        .with(lopsided ? Remarks.doubt(LOPSIDED) : Remarks.NONE);
  }
}
