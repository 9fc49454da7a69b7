package org.rmlkit.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.results.Csv;
import org.rmlkit.internal.results.content.ValueKind;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Parameter;
import org.rmlkit.spi.Transform;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code rmlkit prior}. */
@Command(name = "prior", description = "Show the priors and draw from them, without a model run.")
final class PriorCommand implements Callable<Integer> {

  /** A sign, four digits and an exponent. */
  private static final int CELL_WIDTH = 10;

  private static final List<String> HEADINGS =
      List.of("min", "5%", "25%", "median", "75%", "95%", "max");

  /** The standard normal's quantiles for those headings. */
  private static final double[] GAUSSIANS = {
    -1.6448536269514722, -0.6744897501960817, 0, 0.6744897501960817, 1.6448536269514722
  };

  @Spec CommandSpec spec = CommandSpec.create();
  @Mixin ProblemOptions problemOptions = new ProblemOptions();

  @Option(names = "--out", paramLabel = "FILE", description = "Write draws to this CSV file.")
  @Nullable Path file;

  @Option(names = "--draws", paramLabel = "N", description = "How many draws; 1000 by default.")
  int drawCount = 1000;

  @Override
  public Integer call() {
    if (drawCount < 1) {
      throw new InvalidInputException("--draws is " + drawCount + ". Give 1 or more.");
    }
    ProblemDefinition problem = problemOptions.read();
    if (file != null) {
      writeDraws(problem, file);
    }
    printQuantiles(problem.prior(), spec.commandLine().getOut());
    spec.commandLine()
        .getErr()
        .println(
            file == null
                ? "For draws, which show the correlations too, add --out FILE."
                : "Wrote " + drawCount + " draws to " + file + ".");
    return ExitStatus.DONE;
  }

  private static void printQuantiles(Prior prior, PrintWriter out) {
    List<String> labels =
        prior.parameters().stream()
            .map(p -> p.shape().isEmpty() ? p.name() : p.name() + "[0.." + (p.size() - 1) + "]")
            .toList();
    int width = labels.stream().mapToInt(String::length).reduce("parameter".length(), Math::max);
    printRow("parameter", width, HEADINGS, out);
    for (int i = 0; i < labels.size(); i++) {
      Parameter parameter = prior.parameters().get(i);
      Transform transform = prior.transforms().get(parameter.offset());
      List<String> cells = new ArrayList<>();
      double median = transform.toPhysical(0);
      // Enough digits to tell the quantiles of a narrow prior apart.
      double spread = transform.toPhysical(1) - transform.toPhysical(-1);
      int digits = 4 + (spread > 0 ? (int) Math.max(0, Math.log10(Math.abs(median) / spread)) : 2);
      for (double value : rangeAndQuantiles(transform)) {
        cells.add(
            kindOf(prior, parameter.offset()) instanceof ValueKind.Discrete discrete
                ? Terminal.printable(discrete.text(value))
                : number(value, digits));
      }
      if (transform.isConstant() || prior.isTied(parameter.offset())) {
        cells.add(transform.isConstant() ? "fixed" : "tied");
      } else if (prior.links().isLinked(parameter.offset())) {
        cells.add("linked");
      }
      printRow(labels.get(i), width, cells, out);
    }
  }

  private static double[] rangeAndQuantiles(Transform transform) {
    // Such a prior's bounds lie outside its values, and the farthest z is on the outermost.
    boolean reachesEnds = transform.isConstant() || transform.isDiscrete();
    DoubleStream.Builder values = DoubleStream.builder();
    values.add(
        reachesEnds ? transform.toPhysical(-Prior.FARTHEST_GAUSSIAN) : transform.lowerBound());
    Arrays.stream(GAUSSIANS).map(transform::toPhysical).forEach(values);
    values.add(
        reachesEnds ? transform.toPhysical(Prior.FARTHEST_GAUSSIAN) : transform.upperBound());
    return values.build().toArray();
  }

  private static ValueKind kindOf(Prior prior, int entry) {
    return ValueKind.of(prior.transforms().get(entry), prior.period(entry));
  }

  private static void printRow(String label, int width, List<String> cells, PrintWriter out) {
    out.print(label + " ".repeat(width - label.length()));
    cells.forEach(cell -> out.printf(Locale.ROOT, " %" + CELL_WIDTH + "s", cell));
    out.println();
  }

  private static String number(double value, int digits) {
    if (value == 0 || Double.isInfinite(value)) {
      return value == 0 ? "0" : value > 0 ? "inf" : "-inf";
    }
    String text = String.format(Locale.ROOT, "%." + digits + "g", value);
    return text.length() > CELL_WIDTH ? text.replaceFirst("(\\.\\d+?)0+(e|$)", "$1$2") : text;
  }

  private void writeDraws(ProblemDefinition problem, Path target) {
    Prior prior = problem.prior();
    ZigguratSampler.NormalizedGaussian normal =
        ZigguratSampler.NormalizedGaussian.of(new SplitMix64(problem.sampler().seed()));
    try {
      refuseInputs(problem, target);
      try (Writer out = Files.newBufferedWriter(target)) {
        out.write(Csv.header(prior.entryNames()) + "\n");
        for (int draw = 0; draw < drawCount; draw++) {
          if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException();
          }
          double[] values =
              Stream.generate(() -> prior.toPhysical(normal.samples(prior.dimension()).toArray()))
                  .filter(Prior::isPossible)
                  .findFirst()
                  .orElseThrow();
          out.write(
              IntStream.range(0, values.length)
                  .mapToObj(entry -> Csv.value(values[entry], kindOf(prior, entry)))
                  .collect(Collectors.joining(",", "", "\n")));
        }
      }
    } catch (IOException e) {
      throw new InvalidInputException(
          "--out "
              + target
              + ": The file cannot be written ("
              + e.getClass().getSimpleName()
              + "). Name a file in a folder that exists, has room, and that you may write to.",
          e);
    }
  }

  private void refuseInputs(ProblemDefinition problem, Path target) throws IOException {
    List<Path> inputs =
        Stream.concat(Stream.of(problemOptions.file()), problem.provenance().dataFiles().stream())
            .toList();
    for (Path input : inputs) {
      if (Files.exists(target) && Files.isSameFile(input, target)) {
        throw new InvalidInputException(
            "--out " + target + ": The problem reads this file. Choose another name.");
      }
    }
  }
}
