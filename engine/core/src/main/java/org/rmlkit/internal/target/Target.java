package org.rmlkit.internal.target;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.Forecast;
import org.rmlkit.internal.problem.ModelInputs;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.problem.observations.Observations;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.runs.Account;
import org.rmlkit.internal.runs.ModelRuns;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.runs.StudyFailedException;

/**
 * The posterior as a method sees it: a function from z to a {@link Point}, paid for in model runs.
 */
public final class Target {
  /** Few enough to waste little once one works, and enough to keep some slots busy. */
  private static final int STARTS_TRIED_AT_ONCE = 3;

  /** A step in z that clears a jump at the median, and falls short of a discrete prior's next. */
  private static final double OFF_CENTRE = 1e-6;

  /** One independent piece of work, such as a solve or a draw. */
  @FunctionalInterface
  public interface Task<T> {
    T run(int index, ModelAccess model);
  }

  private final ProblemDefinition problem;
  private final ModelRuns runs;
  private final Prior prior;
  private final Likelihood likelihood;
  private final long seed;
  private final int[] forecastRows;
  private final PriorRuns priorRuns;
  private final FieldOrigins origins;
  private final EarlierRuns earlierRuns;
  private final RunWatch watch;
  private Derivatives derivatives;
  private boolean hasRepeated;

  /** Scores runs by a problem's priors and data. The runs may be those of a stand-in model. */
  public Target(ProblemDefinition problem, ModelRuns runs) {
    this.problem = problem;
    this.runs = runs;
    prior = problem.prior();
    likelihood = Likelihood.of(problem);
    watch = new RunWatch(problem.inputs(), likelihood.estimatesNoise());
    seed = problem.sampler().seed();
    forecastRows = problem.forecasts().stream().mapToInt(Forecast::row).toArray();
    priorRuns = new PriorRuns(forecastRows);
    origins = new FieldOrigins(prior, runs.isExpensive());
    earlierRuns = new EarlierRuns(problem, likelihood, origins, runs::earlierRuns);
    derivatives = Derivatives.of(problem, likelihood, runs.abilities());
  }

  /** Runs tasks 0 to count − 1; see {@link ModelRuns#each}. */
  public <T> List<T> each(Phase purpose, int count, long worstCaseRuns, Task<T> task) {
    return runs.each(purpose, count, worstCaseRuns, (i, account) -> task.run(i, access(account)));
  }

  /**
   * Runs the model at several z side by side, which {@link #each} does not near the budget's end.
   *
   * @return the points in order; only the first ones if the budget ran out
   */
  public List<Point> evaluateAll(Phase purpose, List<double[]> positions) {
    // With nothing left, asking for one run marks the budget as used up.
    int count = (int) Math.min(positions.size(), Math.max(1, runs.budgetLeft()));
    return each(purpose, 1, count, (i, model) -> model.evaluateAll(positions.subList(0, count)))
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private ModelAccess access(Account account) {
    return new ModelAccess(derivatives, watch, origins, account);
  }

  /**
   * Makes sure that the model works at all, and measures its precision.
   *
   * @param needsDerivatives whether the method will ask for any
   * @return a point where it works, the prior's centre if possible; empty if the budget ran out
   * @throws StudyFailedException if it works nowhere
   */
  public Optional<Point> start(boolean needsDerivatives) {
    List<Point> tried =
        each(Phase.STARTING, 1, 1, (i, access) -> access.evaluate(new double[dimension()]));
    Optional<Point> ran = tried.stream().filter(point -> !point.hasFailed()).findFirst();
    for (int offset = 0;
        tried.stream().noneMatch(this::isStart) && offset < runs.startsTried() && !isExhausted();
        offset += STARTS_TRIED_AT_ONCE) {
      int first = offset;
      tried =
          each(
              Phase.STARTING,
              STARTS_TRIED_AT_ONCE,
              1,
              (i, access) ->
                  access.evaluate(RandomStream.of(seed, "start", first + i).normals(dimension())));
      ran =
          Stream.concat(ran.stream(), tried.stream())
              .filter(point -> !point.hasFailed())
              .findFirst();
    }
    Optional<Point> working = tried.stream().filter(this::isStart).findFirst();
    if (working.isEmpty() && modelRuns() > 0) {
      throw new StudyFailedException(ran.map(this::whyNothingFits).orElseGet(this::whyNothingRan));
    }
    if (isExpensive() && hasOnlyDiscreteInputs()) {
      // Equal inputs share a run, which would hide the model's noise from all other tests.
      working.ifPresent(this::checkRepetition);
    }
    if (needsDerivatives) {
      working.ifPresent(this::measurePrecision);
    }
    return working;
  }

  private boolean hasOnlyDiscreteInputs() {
    return Arrays.equals(inputsAt(OFF_CENTRE), inputsAt(2 * OFF_CENTRE));
  }

  private double[] inputsAt(double everyCoordinate) {
    double[] position = new double[dimension()];
    Arrays.fill(position, everyCoordinate);
    return inputs().select(prior.toPhysical(position));
  }

  /** A Gaussian misfit that merely overflows is no sign that the data are out of reach. */
  private boolean isStart(Point point) {
    return point.residual().length > 0;
  }

  private String whyNothingRan() {
    return "The model gave no result in its first "
        + modelRuns()
        + " runs, at the prior medians and at draws from the priors. Fix it, or narrow the"
        + " priors to where it works; 'rmlkit eval' tries one run.\nThe first run: "
        + runs.withdrawFailures().result().reason();
  }

  private String whyNothingFits(Point first) {
    return "None of the first "
        + modelRuns()
        + " runs, at the prior medians and at draws from the priors, can give the measurements. "
        + likelihood.whyImpossible(first.parameters(), first.predicted()).orElse("")
        + " Narrow the priors to where the predictions make sense, leave that row out, or choose"
        + " another type of errors.";
  }

  /**
   * Sizes the steps of differences to the model's precision, in a few runs near a working point.
   */
  public void measurePrecision(Point working) {
    if (isExpensive() || !derivatives.areSupplied()) {
      each(
              Phase.STARTING,
              1,
              Precision.MOST_RUNS,
              (i, access) ->
                  Precision.measure(
                      working, access::evaluateAll, problem, likelihood, runs::asReceived))
          .forEach(precision -> derivatives = derivatives.with(precision));
    }
    if (derivatives.precision().noise() > Precision.HARMLESS_NOISE) {
      checkRepetition(working);
    }
  }

  /** Scores outputs g at z, with no run and on any thread. */
  public Point score(double[] position, double[] predicted) {
    return likelihood.point(position, prior.toPhysical(position), predicted);
  }

  /**
   * Returns G at a usable point, with no run and on any thread; null if it is not finite.
   *
   * @param outputSlopes ∂g/∂z, for all outputs and all of z
   */
  public @Nullable Linearization linearize(Point point, Matrix outputSlopes) {
    return derivatives.linearize(point, outputSlopes);
  }

  /** Returns the part of x that the model receives. */
  public ModelInputs inputs() {
    return problem.inputs();
  }

  /** Returns the coordinates of z that can change g, in order. The others move at no cost. */
  public int[] modelCoordinates() {
    return derivatives.modelCoordinates;
  }

  /** Spends one run, the first time, to see whether the model gives a point's outputs again. */
  public void checkRepetition(Point known) {
    if (hasRepeated || known.predicted().length == 0) {
      return;
    }
    hasRepeated = true;
    for (Point again :
        each(Phase.REPEATING, 1, 1, (i, access) -> access.evaluate(known.position()))) {
      if (!again.hasFailed()) {
        watch.noteJitter(
            Vectors.norm(
                likelihood
                    .typicalSlopes()
                    .ofChange(Vectors.minus(again.predicted(), known.predicted()))));
      }
    }
  }

  /** Returns what all the runs so far show of the model. */
  public RunWatch watch() {
    return watch;
  }

  /** Tells whether a point lacks values only as its run timed out or was lost, and may get them. */
  public boolean isIncomplete(Point point) {
    return point.hasFailed() && runs.isIncomplete(point.position());
  }

  /** Tries the incomplete runs again, and returns the points among them that now have values. */
  public List<Point> retryIncomplete() {
    return runs.retryIncomplete((mishap, account) -> access(account).repeat(mishap)).stream()
        .flatMap(Optional::stream)
        .toList();
  }

  /** Returns n, the length of z. */
  public int dimension() {
    return prior.dimension();
  }

  /** Returns m, the length of r. */
  public int residualCount() {
    return likelihood.residualCount();
  }

  /** Returns the length of g(x). */
  public int outputCount() {
    return likelihood.outputCount();
  }

  /** Returns the places of the forecasts in g(x). */
  public int[] forecastRows() {
    return forecastRows;
  }

  /** Returns where a method notes its runs at draws of the priors. */
  public PriorRuns priorRuns() {
    return priorRuns;
  }

  /** Returns the runs that other studies of this model have paid for. */
  public EarlierRuns earlierRuns() {
    return earlierRuns;
  }

  public Observations observations() {
    return problem.observations();
  }

  public Likelihood likelihood() {
    return likelihood;
  }

  public Prior prior() {
    return prior;
  }

  /** Returns the logarithm of the factor that normalises the likelihood exp(−½|r|²). */
  public double logLikelihoodNormalizer() {
    return likelihood.logNormalizer();
  }

  public Derivatives derivatives() {
    return derivatives;
  }

  /** Tells whether the model's runs are worth saving; see {@link ModelRuns#isExpensive}. */
  public boolean isExpensive() {
    return runs.isExpensive();
  }

  /** Tells whether a task was cut short or left out for lack of budget. */
  public boolean isExhausted() {
    return runs.isExhausted();
  }

  /** Returns the model runs of the finished batches. */
  public long modelRuns() {
    return runs.modelRuns();
  }

  /** Returns those runs and the calls for the model's own derivatives. */
  public long calls() {
    return runs.calls();
  }
}
