package org.rmlkit.internal.methods;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.plugin.PluginRegistry;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.reading.ProblemReader;
import org.rmlkit.internal.study.Calibration;
import org.rmlkit.internal.study.StudyListener;
import org.rmlkit.internal.study.StudyOptions;
import org.yaml.snakeyaml.Yaml;

/** A problem file that has its true posterior beside it, in NAME.reference.json. */
public record KnownProblem(Path file) {
  private static final Path CHECKOUT = Path.of(System.getProperty("rmlkit.checkout", "../.."));
  private static final PluginRegistry PLUGINS = PluginRegistry.load(List.of());

  /**
   * Finds a problem of examples/problems. A name such as {@code real/misra1a} is one with public
   * measurements, which are kept outside the checkout: the test is skipped without them.
   */
  public static KnownProblem named(String name) {
    if (!name.startsWith("real/")) {
      return new KnownProblem(CHECKOUT.resolve("examples/problems/" + name + ".yaml"));
    }
    Path file = CHECKOUT.resolve("../shared/problems/" + name + ".yaml");
    assumeTrue(Files.exists(file), () -> file + " is absent");
    return new KnownProblem(file);
  }

  /** Reads the problem with sampler settings such as {@code method=pcn}. */
  public ProblemDefinition read(String... settings) {
    List<String> overrides = Arrays.stream(settings).map(each -> "sampler." + each).toList();
    return ProblemReader.read(file, overrides, PLUGINS);
  }

  /** Samples in memory, with sampler settings such as {@code method=pcn}. */
  public Answer run(String... settings) {
    return run(read(settings), OptionalInt.empty());
  }

  /** Samples any problem in memory. */
  public static Answer run(ProblemDefinition problem, OptionalInt jobs) {
    return Calibration.run(
        problem, new StudyOptions(jobs, Optional.empty(), new StudyListener() {}));
  }

  /** Returns the largest gap between the draws' CDF and the true one, at the known quantiles. */
  public double cdfError(Answer answer) {
    return cdfGaps(answer).stream().mapToDouble(Math::abs).max().orElseThrow();
  }

  /** Returns the draws' CDF minus the true one, for each parameter and known quantile. */
  public List<Double> cdfGaps(Answer answer) {
    List<String> names = read().prior().entryNames();
    double[][] rows = answer.draws().rows();
    List<Double> gaps = new ArrayList<>();
    section(reference().get("parameters"))
        .forEach(
            (name, truth) ->
                section(section(truth).get("quantiles"))
                    .forEach(
                        (level, quantile) ->
                            gaps.add(
                                shareBelow(rows, names.indexOf(name), number(quantile))
                                    - number(level))));
    return gaps;
  }

  /**
   * Returns the CDF error that independent draws, as many as the effective sample size, exceed at
   * the false-alarm rate. It is the Dvoretzky-Kiefer-Wolfowitz bound, summed over the parameters.
   */
  public double cdfTolerance(double ess, double falseAlarmRate) {
    int parameters = section(reference().get("parameters")).size();
    return Math.sqrt(Math.log(2 * parameters / falseAlarmRate) / (2 * ess));
  }

  /** Returns the true log evidence. */
  public double logEvidence() {
    return number(reference().get("log_evidence"));
  }

  /** Returns the share of the rows whose entry is at most the bound. */
  public static double shareBelow(double[][] rows, int entry, double bound) {
    return (double) Arrays.stream(rows).filter(row -> row[entry] <= bound).count() / rows.length;
  }

  private Map<String, Object> reference() {
    String name = file.getFileName().toString().replace(".yaml", ".reference.json");
    try {
      return new Yaml().load(Files.readString(file.resolveSibling(name)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @SuppressWarnings("unchecked")
  private static Map<String, Object> section(Object node) {
    return (Map<String, Object>) node;
  }

  private static double number(Object node) {
    return Double.parseDouble(node.toString());
  }
}
