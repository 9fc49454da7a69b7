package org.rmlkit;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.rmlkit.internal.results.content.Chance;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.internal.results.content.Statistics;
import org.rmlkit.internal.results.content.ValueKind;
import org.rmlkit.internal.study.folder.FolderStudy;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.Parameter;

/**
 * Equally weighted draws in physical units, and how far to rely on them. A study that stopped
 * before its first draw has none, and its statistics are NaN. So are its sds if the draws are worth
 * too little to tell them.
 *
 * <p>A method that takes a name throws {@link IllegalArgumentException} unless it is one of {@link
 * #parameterNames}, or for draws also that of a whole array. A category that has a name counts as
 * its place in the prior's list, from 0. The statistics of a periodic parameter are circular.
 */
public final class Posterior {
  /** How far the draws can be relied on. */
  public enum Verdict {
    /** The method is exact, it finished, and its diagnostics passed. */
    TRUSTED,
    /** The method is exact, but it stopped short or a diagnostic failed. */
    DOUBTFUL,
    /** The method is not exact. */
    APPROXIMATE
  }

  /** The posterior of one output of the model, without measurement error. */
  public static final class Prediction {
    private final Statistics statistics;

    private Prediction(Statistics statistics) {
      this.statistics = statistics;
    }

    /** Returns the mean. */
    public double mean() {
      return statistics.mean();
    }

    /** Returns the standard deviation. */
    public double sd() {
      return statistics.sd();
    }

    /** Returns the 5% quantile. */
    public double q05() {
      return statistics.q05();
    }

    /** Returns the median. */
    public double q50() {
      return statistics.q50();
    }

    /** Returns the 95% quantile. */
    public double q95() {
      return statistics.q95();
    }
  }

  private final Results results;
  private final Map<String, Integer> entries = new HashMap<>();

  Posterior(Results results) {
    this.results = results;
    results.entryNames().forEach(name -> entries.put(name, entries.size()));
  }

  /** Returns the verdict. Look at it before anything else. */
  public Verdict verdict() {
    return Verdict.valueOf(results.answer().assessment().verdict().name());
  }

  /** Returns why the verdict is not {@code TRUSTED}, and what to do next. */
  public List<String> reasons() {
    return List.copyOf(results.answer().assessment().reasons());
  }

  /** Returns what else to know of the problem, such as a poor fit. */
  public List<String> warnings() {
    return List.copyOf(results.answer().assessment().warnings());
  }

  /** Returns the name of each entry of x, such as {@code k} or {@code w[0]}. */
  public List<String> parameterNames() {
    return results.entryNames();
  }

  /** Returns a copy of all draws: one x for each. Draws may repeat. */
  public double[][] draws() {
    return Arrays.stream(results.answer().draws().rows())
        .map(double[]::clone)
        .toArray(double[][]::new);
  }

  /**
   * Returns one parameter's value in each draw. For the name of an array or a field, it returns the
   * rows of {@link #arrayDraws} end to end: entry i of draw d is at d × size + i.
   */
  public double[] draws(String name) {
    return entries.containsKey(name)
        ? results.column(entry(name))
        : Arrays.stream(arrayDraws(name)).flatMapToDouble(Arrays::stream).toArray();
  }

  /** Returns the entries of an array or a field, such as {@code w}: one row for each draw. */
  public double[][] arrayDraws(String name) {
    Optional<Parameter> whole =
        results.problem().parameters().stream()
            .filter(each -> each.name().equals(name))
            .findFirst();
    int first = whole.map(Parameter::offset).orElseGet(() -> entry(name));
    int end = first + whole.map(Parameter::size).orElse(1);
    return Arrays.stream(results.answer().draws().rows())
        .map(row -> Arrays.copyOfRange(row, first, end))
        .toArray(double[][]::new);
  }

  /**
   * Returns the probability of each value of a whole-number or categorical parameter, by its text,
   * such as {@code 3} or {@code clay}. A value that no draw has is left out.
   *
   * @throws IllegalArgumentException if the parameter is continuous
   */
  public Map<String, Double> probabilities(String name) {
    if (!results.problem().isDiscrete(entry(name))) {
      throw new IllegalArgumentException(
          Wording.quote(name)
              + " is continuous, so no one value has a probability. Ask for a quantile.");
    }
    Map<String, Double> probabilities = new LinkedHashMap<>();
    Chance.of(results, entry(name))
        .forEach(each -> probabilities.put(each.text(), each.probability()));
    return Collections.unmodifiableMap(probabilities);
  }

  /** Returns a parameter's posterior mean. */
  public double mean(String name) {
    return results.entries().get(entry(name)).mean();
  }

  /** Returns a parameter's posterior standard deviation. */
  public double sd(String name) {
    return results.entries().get(entry(name)).sd();
  }

  /** Returns a parameter's quantile at a probability above 0 and at most 1. */
  public double quantile(String name, double probability) {
    if (!(probability > 0 && probability <= 1)) {
      throw new IllegalArgumentException(
          "The probability is " + probability + ". Give one above 0 and at most 1.");
    }
    int entry = entry(name);
    double[] values = results.column(entry);
    if (results.problem().priors().get(entry).kind() instanceof ValueKind.Periodic circle) {
      Arrays.setAll(values, i -> circle.nearest(values[i], results.entries().get(entry).mean()));
    }
    return new Percentile()
        .withEstimationType(Percentile.EstimationType.R_7)
        .evaluate(values, 100 * probability);
  }

  /**
   * Returns the model's output for each observation, by name and in order, whether it has a
   * measured value or not.
   */
  public Map<String, Prediction> predictions() {
    Map<String, Prediction> predictions = new LinkedHashMap<>();
    List<String> names = results.problem().observationNames();
    List<Statistics> statistics = results.predictions();
    for (int row = 0; row < names.size(); row++) {
      predictions.put(names.get(row), new Prediction(statistics.get(row)));
    }
    return Collections.unmodifiableMap(predictions);
  }

  /** Returns the forecasts, by name and in the problem's order. */
  public Map<String, Forecast> forecasts() {
    Map<String, Forecast> forecasts = new LinkedHashMap<>();
    results.forecasts().forEach(each -> forecasts.put(each.name(), new Forecast(results, each)));
    return Collections.unmodifiableMap(forecasts);
  }

  /** Returns the smallest effective sample size of any parameter. */
  public double ess() {
    return results.answer().assessment().ess();
  }

  /** Returns the logarithm of the marginal likelihood, if the method gives it. */
  public OptionalDouble logEvidence() {
    return results.answer().logEvidence();
  }

  /** Returns the name of the method that was used, never {@code auto}. */
  public String method() {
    return results.answer().method();
  }

  /** Returns every model run that the answer needed, failed and reused ones too. */
  public long modelRuns() {
    return results.answer().runs().modelRuns();
  }

  /**
   * Writes the result files and the report to a folder, in place of any earlier results there.
   *
   * @throws org.rmlkit.spi.InvalidInputException if the folder cannot take results
   * @throws java.io.UncheckedIOException if writing fails
   */
  public void save(Path folder) {
    FolderStudy.save(results, folder, true);
  }

  /** Returns the verdict and its cost for people, in no fixed form. */
  @Override
  public String toString() {
    return verdict() + ": ESS " + Math.round(ess()) + " from " + modelRuns() + " model runs";
  }

  private int entry(String name) {
    Integer entry = entries.get(name);
    if (entry == null) {
      throw new IllegalArgumentException(
          "There is no parameter "
              + Wording.quote(name)
              + ". "
              + Wording.choose(name, parameterNames()));
    }
    return entry;
  }
}
