package org.rmlkit.internal.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableDataset;
import io.jhdf.api.WritableGroup;
import io.jhdf.exceptions.HdfException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.DataFit;
import org.rmlkit.internal.results.content.ProblemOutline;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.spi.Parameter;
import org.slf4j.LoggerFactory;

/** Writes posterior.nc: NetCDF-4, which is HDF5, in the groups that ArviZ reads. */
public final class PosteriorNetCdf {
  private static final int FORMAT = 2;

  /** NetCDF allows 256, which leaves room for a suffix. */
  private static final int LONGEST_NAME_BYTES = 200;

  private static final String DATA_VARIABLE = "y";

  private final Results results;
  private final ProblemOutline problem;
  private int dimensionCount;

  static {
    // jHDF logs through SLF4J, which complains on standard error if the application has no logger.
    String verbosity = "slf4j.internal.verbosity";
    if (System.getProperties().putIfAbsent(verbosity, "ERROR") == null) {
      LoggerFactory.getILoggerFactory();
      System.clearProperty(verbosity);
    }
  }

  private PosteriorNetCdf(Results results) {
    this.results = results;
    this.problem = results.problem();
  }

  public static void write(Results results, Path file) throws IOException {
    try (WritableHdfFile root = HdfFile.write(file)) {
      new PosteriorNetCdf(results).putGroups(root);
    } catch (HdfException fault) {
      throw fault.getCause() instanceof IOException cause ? cause : new IOException(fault);
    }
  }

  private void putGroups(WritableHdfFile root) {
    root.putAttribute("rmlkit_format", FORMAT);
    if (results.drawCount() > 0) {
      putPosterior(root.putGroup("posterior"));
    }
    if (results.hasForecastDraws()) {
      putByDraw(
          root.putGroup("predictions"),
          results.answer().predictions().forecasts(),
          IntStream.range(0, results.drawCount() / results.answer().draws().chains()).toArray(),
          "forecast",
          problem.forecastRows());
    }
    int[] fitted = problem.fittedRows();
    if (fitted.length == 0) {
      return;
    }
    WritableGroup observed = root.putGroup("observed_data");
    double[] values = Arrays.stream(fitted).mapToDouble(row -> problem.observed()[row]).toArray();
    putVariable(observed, DATA_VARIABLE, values, putRowNames(observed, "observation", fitted));

    DataFit fit = results.answer().fit();
    if (fit.replicates().length > 0) {
      WritableGroup group = root.putGroup("posterior_predictive");
      putByDraw(group, fit.replicates(), fit.steps(), "observation", fitted);
    }
    if (fit.logDensities().length > 0) {
      WritableGroup group = root.putGroup("log_likelihood");
      putByDraw(group, fit.logDensities(), fit.steps(), "observation", fitted);
    }
  }

  private void putPosterior(WritableGroup group) {
    Answer answer = results.answer();
    group.putAttribute("inference_library", "rmlkit");
    group.putAttribute("method", answer.method());
    group.putAttribute("verdict", answer.assessment().verdict().key());
    group.putAttribute("ess", answer.assessment().ess());
    group.putAttribute("resampled", answer.draws().resampled() ? 1 : 0);
    int chains = answer.draws().chains();
    int length = results.drawCount() / chains;
    int chainAxis = putRange(group, "chain", chains);
    int drawAxis = putRange(group, "draw", length);
    Set<String> taken = new HashSet<>(List.of("chain", "draw"));
    List<String> names = variableNames(taken);
    for (int i = 0; i < names.size(); i++) {
      Parameter parameter = problem.parameters().get(i);
      // NetCDF's last axis varies fastest, so a field's axes go in reverse.
      List<Integer> lengths = new ArrayList<>();
      parameter.shape().forEach(cells -> lengths.add(0, cells));
      int[] axes = Arrays.copyOf(new int[] {chainAxis, drawAxis}, 2 + lengths.size());
      for (int axis = 0; axis < lengths.size(); axis++) {
        axes[2 + axis] =
            putRange(group, claim(names.get(i) + "_dim_" + axis, taken), lengths.get(axis));
      }
      WritableDataset variable = putVariable(group, names.get(i), draws(parameter, lengths), axes);
      if (!names.get(i).equals(parameter.name())) {
        variable.putAttribute("long_name", truncated(parameter.name(), 10_000));
      }
    }
  }

  /** Names the parameters' variables. A name that is allowed goes to its own parameter first. */
  private List<String> variableNames(Set<String> taken) {
    List<String> names = new ArrayList<>();
    Set<String> unchanged = new HashSet<>();
    for (Parameter parameter : problem.parameters()) {
      if (allowed(parameter.name()).equals(parameter.name()) && taken.add(parameter.name())) {
        unchanged.add(parameter.name());
      }
    }
    for (Parameter parameter : problem.parameters()) {
      names.add(
          unchanged.contains(parameter.name()) ? parameter.name() : claim(parameter.name(), taken));
    }
    return names;
  }

  /** Returns a parameter's draws as nested arrays: by chain, by draw, then by its own axes. */
  private Object draws(Parameter parameter, List<Integer> lengths) {
    double[][] rows = results.answer().draws().rows();
    double[] flat = new double[Math.multiplyExact(rows.length, parameter.size())];
    for (int row = 0; row < rows.length; row++) {
      System.arraycopy(
          rows[row], parameter.offset(), flat, row * parameter.size(), parameter.size());
    }
    int chains = results.answer().draws().chains();
    return nested(
        flat,
        IntStream.concat(
                IntStream.of(chains, rows.length / chains), lengths.stream().mapToInt(n -> n))
            .toArray());
  }

  private static Object nested(double[] flat, int[] lengths) {
    Object array = java.lang.reflect.Array.newInstance(double.class, lengths);
    fill(array, flat, 0);
    return array;
  }

  private static int fill(Object array, double[] flat, int from) {
    if (array instanceof double[] line) {
      System.arraycopy(flat, from, line, 0, line.length);
      return from + line.length;
    }
    int next = from;
    for (Object part : (Object[]) array) {
      next = fill(part, flat, next);
    }
    return next;
  }

  /**
   * Adds a variable with a value for each of some observations in each of some draws.
   *
   * @param values chain after chain
   * @param steps the draws' places within a chain
   */
  private void putByDraw(
      WritableGroup group, double[][] values, int[] steps, String dimension, int[] rows) {
    double[][][] byChain = new double[results.answer().draws().chains()][][];
    Arrays.setAll(
        byChain, c -> Arrays.copyOfRange(values, c * steps.length, (c + 1) * steps.length));
    putVariable(
        group,
        DATA_VARIABLE,
        byChain,
        putRange(group, "chain", byChain.length),
        putDimension(group, "draw", Arrays.stream(steps).asLongStream().toArray()),
        putRowNames(group, dimension, rows));
  }

  private int putRowNames(WritableGroup group, String dimension, int[] rows) {
    String[] names =
        Arrays.stream(rows)
            .mapToObj(row -> truncated(problem.observationNames().get(row), LONGEST_NAME_BYTES))
            .toArray(String[]::new);
    return putDimension(group, dimension, names);
  }

  private int putRange(WritableGroup group, String name, int length) {
    return putDimension(group, name, LongStream.range(0, length).toArray());
  }

  /** Adds a dimension with its coordinates, and returns its number. */
  private int putDimension(WritableGroup group, String name, Object coordinates) {
    WritableDataset dimension = group.putDataset(name, coordinates);
    dimension.putAttribute("CLASS", "DIMENSION_SCALE");
    dimension.putAttribute("NAME", name);
    dimension.putAttribute("_Netcdf4Dimid", dimensionCount);
    dimension.putAttribute("_Netcdf4Coordinates", new int[] {dimensionCount});
    return dimensionCount++;
  }

  private static WritableDataset putVariable(
      WritableGroup group, String name, Object values, int... axes) {
    WritableDataset variable = group.putDataset(name, values);
    variable.putAttribute("_Netcdf4Coordinates", axes);
    return variable;
  }

  /** Returns the nearest name that NetCDF allows and that is still free. */
  private static String claim(String wanted, Set<String> taken) {
    String allowed = allowed(wanted);
    String name = allowed;
    for (int suffix = 2; !taken.add(name); suffix++) {
      name = allowed + "_" + suffix;
    }
    return name;
  }

  private static String allowed(String name) {
    return truncated(name, LONGEST_NAME_BYTES)
        .replaceAll("[/\\p{Cc}]| $", "_")
        .replaceFirst("^[\\p{ASCII}&&[^\\w]]", "_");
  }

  private static String truncated(String text, int mostBytes) {
    String cut = text;
    while (cut.getBytes(UTF_8).length > mostBytes) {
      cut = cut.substring(0, cut.offsetByCodePoints(Math.min(cut.length(), mostBytes + 1), -1));
    }
    return cut;
  }
}
