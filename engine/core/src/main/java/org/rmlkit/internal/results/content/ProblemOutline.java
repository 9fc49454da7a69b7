package org.rmlkit.internal.results.content;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.problem.Forecast;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.problem.SamplerSettings;
import org.rmlkit.internal.problem.observations.Censoring;
import org.rmlkit.internal.problem.observations.Groups;
import org.rmlkit.internal.problem.observations.Observations;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.spi.Parameter;
import org.rmlkit.spi.Table;
import org.rmlkit.spi.Transform;

/**
 * As much of a problem as its results show, in plain data.
 *
 * @param settings the other sampler settings as asked for, by their keys in a problem file
 * @param extents a field's length along each axis, by its name, where the problem gives them
 * @param priors one for each entry of x; entries may share one
 * @param quantity what was measured, such as the name of the observation file's column; may be
 *     empty
 * @param observed NaN in a row that is predicted but not fitted
 * @param censorings for each row, whether its value is only a limit
 * @param tied the entries of x that are a multiple of another
 */
public record ProblemOutline(
    String name,
    long seed,
    Map<String, String> settings,
    List<Parameter> parameters,
    Map<String, double[]> extents,
    List<PriorCurve> priors,
    String quantity,
    List<String> observationNames,
    double[] observed,
    List<Censoring> censorings,
    List<Covariate> covariates,
    Groups groups,
    List<Forecast> forecasts,
    BitSet tied) {
  /** Plots are laid out by the first few columns, and a wide table would swell the answer. */
  private static final int MOST_COVARIATES = 12;

  /** More priors than are ever drawn. */
  private static final int MOST_FINE_PRIORS = 200;

  /** A sixteenth of a unit of z apart, which draws any prior smoothly. */
  private static final int FINE_NODES = 193;

  /** Half a unit apart, which still gives a prior's quantiles. */
  private static final int COARSE_NODES = 25;

  /** Takes the outline of a problem, without running its model. */
  public static ProblemOutline of(ProblemDefinition problem) {
    Observations observations = problem.observations();
    BitSet tied = new BitSet();
    IntStream.range(0, problem.prior().entryCount())
        .filter(problem.prior()::isTied)
        .forEach(tied::set);
    Table table = observations.covariates();
    Map<?, ?> written =
        problem.provenance().resolved().get() instanceof Map<?, ?> root ? root : Map.of();
    return new ProblemOutline(
        problem.name(),
        problem.sampler().seed(),
        settingsOf(problem.sampler()),
        problem.prior().parameters(),
        extentsOf(problem.prior().parameters(), written),
        curvesOf(problem.prior()),
        quantityOf(written),
        observations.names(),
        observations.values(),
        observations.censorings(),
        table.columnNames().stream()
            .limit(MOST_COVARIATES)
            .map(column -> Covariate.of(table, column))
            .toList(),
        observations.groups(),
        problem.forecasts(),
        tied);
  }

  /** Returns the name of each entry of x. */
  public List<String> entryNames() {
    return parameters.stream().flatMap(parameter -> parameter.entryNames().stream()).toList();
  }

  /** Returns the rows that have a measured value. */
  public int[] fittedRows() {
    return IntStream.range(0, observed.length).filter(this::isFitted).toArray();
  }

  public int[] forecastRows() {
    return forecasts.stream().mapToInt(Forecast::row).toArray();
  }

  public List<String> forecastNames() {
    return forecasts.stream().map(forecast -> observationNames.get(forecast.row())).toList();
  }

  /** Tells whether an entry of x is neither fixed nor tied. */
  public boolean isFree(int entry) {
    return !priors.get(entry).isFixed() && !tied.get(entry);
  }

  public boolean isDiscrete(int entry) {
    return priors.get(entry).kind() instanceof ValueKind.Discrete;
  }

  /** Tells whether an entry's values are names, which have no mean or quantiles. */
  public boolean hasNames(int entry) {
    return priors.get(entry).kind() instanceof ValueKind.Discrete kind && !kind.labels().isEmpty();
  }

  public boolean isFitted(int row) {
    return !Double.isNaN(observed[row]);
  }

  private static Map<String, double[]> extentsOf(List<Parameter> parameters, Map<?, ?> written) {
    Map<String, List<?>> given = new HashMap<>();
    for (Object item : listOf(written.get("parameters"))) {
      if (item instanceof Map<?, ?> keys && keys.get("field") instanceof Map<?, ?> field) {
        given.put(String.valueOf(keys.get("name")), listOf(field.get("extent")));
      }
    }
    Map<String, double[]> extents = new LinkedHashMap<>();
    for (Parameter parameter : parameters) {
      List<?> lengths = given.getOrDefault(parameter.name(), List.of());
      if (!lengths.isEmpty() && lengths.stream().allMatch(Number.class::isInstance)) {
        double[] extent = new double[parameter.shape().size()];
        Arrays.setAll(extent, axis -> ((Number) lengths.get(axis % lengths.size())).doubleValue());
        extents.put(parameter.name(), extent);
      }
    }
    return extents;
  }

  /** In a problem, a single value counts as a list of one. */
  private static List<?> listOf(@Nullable Object value) {
    return value instanceof List<?> list ? list : Stream.ofNullable(value).toList();
  }

  private static String quantityOf(Map<?, ?> written) {
    return written.get("observations") instanceof Map<?, ?> observations
            && observations.get("value") instanceof String column
        ? column
        : "";
  }

  private static List<PriorCurve> curvesOf(Prior prior) {
    IdentityHashMap<Transform, PriorCurve> curves = new IdentityHashMap<>();
    List<PriorCurve> byEntry = new ArrayList<>();
    for (Transform transform : prior.transforms()) {
      ValueKind kind = ValueKind.of(transform, prior.period(byEntry.size()));
      int nodes = curves.size() < MOST_FINE_PRIORS ? FINE_NODES : COARSE_NODES;
      byEntry.add(
          curves.computeIfAbsent(transform, unused -> PriorCurve.of(transform, nodes, kind)));
    }
    return byEntry;
  }

  private static Map<String, String> settingsOf(SamplerSettings sampler) {
    Map<String, String> settings = new LinkedHashMap<>();
    settings.put("method", sampler.method());
    sampler
        .samples()
        .ifPresentOrElse(
            samples -> settings.put("samples", Long.toString(samples)),
            () -> settings.put("ess", Integer.toString(sampler.ess())));
    sampler.maxRuns().ifPresent(runs -> settings.put("max_runs", Long.toString(runs)));
    settings.put("derivatives", sampler.finiteDifferences() ? "finite-differences" : "auto");
    sampler.methodSettings().forEach((key, value) -> settings.put(key, Double.toString(value)));
    return settings;
  }
}
