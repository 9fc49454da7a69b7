package org.rmlkit.internal.results.content;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Predictions;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.statistics.Thinning;

/** An answer with all that is needed to present it. Statistics are computed once, on demand. */
public final class Results {
  private final ProblemOutline problem;
  private final Recipe recipe;
  private final Answer answer;
  private final boolean finished;
  private final List<String> entryNames;
  private final SampleWorth worth;
  private @Nullable List<ForecastSummary> forecasts;
  private @Nullable List<Statistics> entries;
  private @Nullable List<Statistics> predictions;

  /**
   * Bundles the parts.
   *
   * @param finished false for the best answer so far of a study that is running or was interrupted
   */
  public Results(ProblemOutline problem, Recipe recipe, Answer answer, boolean finished) {
    this.problem = problem;
    this.recipe = recipe;
    this.answer = answer;
    this.finished = finished;
    this.entryNames = problem.entryNames();
    this.worth = SampleWorth.of(answer);
  }

  /** Returns the results of a finished study. */
  public static Results of(ProblemDefinition problem, Answer answer) {
    return new Results(ProblemOutline.of(problem), Recipe.of(problem.provenance()), answer, true);
  }

  public ProblemOutline problem() {
    return problem;
  }

  public Recipe recipe() {
    return recipe;
  }

  public Answer answer() {
    return answer;
  }

  public boolean finished() {
    return finished;
  }

  /** Tells whether these are runs of a model at given draws, and no calibration. */
  public boolean isPrediction() {
    return answer.method().equals(Answer.PREDICTION);
  }

  public SampleWorth worth() {
    return worth;
  }

  /** Returns the name of each entry of x. */
  public List<String> entryNames() {
    return entryNames;
  }

  public int drawCount() {
    return answer.draws().rows().length;
  }

  /** Tells whether there are forecasts, known at every draw. */
  public boolean hasForecastDraws() {
    return !problem.forecasts().isEmpty() && answer.predictions().forecasts().length > 0;
  }

  /** Returns one entry's value in every draw. */
  public double[] column(int entry) {
    double[][] rows = answer.draws().rows();
    double[] column = new double[rows.length];
    Arrays.setAll(column, row -> rows[row][entry]);
    return column;
  }

  /**
   * Returns where to plot an entry's values: on its prior's scale, and if it is periodic, within
   * half a period of its mean.
   */
  public DoubleUnaryOperator positionOf(int entry) {
    PriorCurve prior = problem.priors().get(entry);
    if (prior.kind() instanceof ValueKind.Periodic circle && !prior.logScale()) {
      double mean = entries().get(entry).mean();
      return value -> circle.nearest(value, mean);
    }
    return prior::toScale;
  }

  /** Returns an entry's effective sample size; NaN if it is fixed or the method gives none. */
  public double ess(int entry) {
    double[] byEntry = answer.assessment().essByEntry();
    return entry < byEntry.length ? byEntry[entry] : Double.NaN;
  }

  /** Returns the posterior statistics of each entry of x. */
  public synchronized List<Statistics> entries() {
    if (entries == null) {
      entries =
          IntStream.range(0, entryNames.size()).parallel().mapToObj(this::statisticsOf).toList();
    }
    return entries;
  }

  private Statistics statisticsOf(int entry) {
    Statistics statistics =
        problem.priors().get(entry).kind() instanceof ValueKind.Periodic circle
            ? Statistics.onCircle(column(entry), circle)
            : Statistics.of(column(entry));
    return problem.priors().get(entry).isFixed() ? statistics : shown(statistics);
  }

  /** Withholds the spread if the sample cannot tell it. */
  Statistics shown(Statistics statistics) {
    return worth.showsSpread()
        ? statistics
        : new Statistics(statistics.mean(), Double.NaN, Double.NaN, statistics.q50(), Double.NaN);
  }

  /** Returns what is reported of each forecast, in the problem's order. */
  public synchronized List<ForecastSummary> forecasts() {
    if (forecasts == null) {
      forecasts = ForecastStatistics.of(this);
    }
    return forecasts;
  }

  /**
   * Chooses the forecasts to show where there is room for so many: first those with a threshold.
   */
  public List<ForecastSummary> leadingForecasts(int most) {
    return forecasts().stream()
        .sorted(Comparator.comparing(forecast -> forecast.threshold().isEmpty()))
        .limit(most)
        .sorted(Comparator.comparingInt(ForecastSummary::index))
        .toList();
  }

  /** Returns equally weighted values of a forecast: draw for draw if {@link #hasForecastDraws}. */
  public double[] forecastSample(int index) {
    Predictions outputs = answer.predictions();
    if (hasForecastDraws()) {
      return Arrays.stream(outputs.forecasts()).mapToDouble(draw -> draw[index]).toArray();
    }
    int row = problem.forecasts().get(index).row();
    return outputs.values().length == 0
        ? new double[0]
        : Arrays.stream(Thinning.byWeight(outputs.weights(), drawCount()))
            .mapToDouble(draw -> outputs.values()[draw][row])
            .toArray();
  }

  /** Returns the posterior statistics of each output of the model, without observation noise. */
  public synchronized List<Statistics> predictions() {
    if (predictions == null) {
      Statistics[] byRow = new Statistics[problem.observed().length];
      Arrays.parallelSetAll(byRow, this::weightedStatistics);
      forecasts().forEach(forecast -> byRow[forecast.row()] = forecast.statistics());
      predictions = List.of(byRow);
    }
    return predictions;
  }

  Statistics weightedStatistics(int row) {
    Predictions kept = answer.predictions();
    double[] values = new double[kept.values().length];
    Arrays.setAll(values, draw -> kept.values()[draw][row]);
    return shown(Statistics.ofWeighted(values, kept.weights().clone()));
  }

  /** Returns the width of an entry's 90% interval over that of its prior, on the prior's scale. */
  public double relativeWidth(int entry) {
    PriorCurve prior = problem.priors().get(entry);
    Statistics posterior = entries().get(entry);
    return (prior.toScale(posterior.q95()) - prior.toScale(posterior.q05()))
        / (prior.positionAt(Statistics.SDS_TO_90_PERCENT)
            - prior.positionAt(-Statistics.SDS_TO_90_PERCENT));
  }

  /** Returns the entries of x that are neither fixed nor tied. */
  public int[] sampledEntries() {
    return IntStream.range(0, entryNames.size()).filter(problem::isFree).toArray();
  }

  /**
   * Chooses the sampled entries to show where there is room for only so many: scalar parameters
   * before the entries of arrays, and then those that the data narrow most. The scalars come first,
   * and each kind in the order declared.
   */
  public int[] leadingEntries(int most) {
    boolean[] inArray = new boolean[entryNames.size()];
    problem.parameters().stream()
        .filter(parameter -> parameter.size() > 1)
        .forEach(
            array -> Arrays.fill(inArray, array.offset(), array.offset() + array.size(), true));
    double[] widths = new double[entryNames.size()];
    int[] sampled = sampledEntries();
    for (int entry : sampled) {
      widths[entry] = relativeWidth(entry);
    }
    return Arrays.stream(sampled)
        .boxed()
        .sorted(
            Comparator.<Integer, Boolean>comparing(entry -> inArray[entry])
                .thenComparingDouble(entry -> widths[entry]))
        .limit(most)
        .sorted(
            Comparator.<Integer, Boolean>comparing(entry -> inArray[entry])
                .thenComparingInt(entry -> entry))
        .mapToInt(Integer::intValue)
        .toArray();
  }
}
