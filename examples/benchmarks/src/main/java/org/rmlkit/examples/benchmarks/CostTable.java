package org.rmlkit.examples.benchmarks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rmlkit.Problem;
import org.rmlkit.spi.InvalidInputException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the model runs per true effective draw on each problem with a known posterior. */
@Command(
    name = "cost",
    description = "Measures model runs per true ESS, with finite differences.",
    showDefaultValues = true)
public final class CostTable implements Callable<Integer> {
  private static final List<String> EASY =
      List.of(
          "paper-1",
          "cubic",
          "paper-3",
          "misra1a",
          "oude-korendijk",
          "banana",
          "linear",
          "chirp",
          "two-decays",
          "paper-2",
          "paper-2-sharp",
          "chirp-4",
          "sinusoid-10");

  /** These have more modes than can be listed, and are measured at a smaller size. */
  private static final List<String> HARD = List.of("chirp-4", "sinusoid-10");

  private static final String ROW =
      "| %-17s | %4s | %9s | %7s | %8s | %9s | %7s | %10s | %6s | %8s | %7s |%n";

  @Parameters(
      paramLabel = "PROBLEM",
      description =
          "Problems by name, such as hard/two-tones, or all of a folder, such as hard; by default the easy ones.")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--problems",
      paramLabel = "DIR",
      description = "A folder of NAME.yaml and NAME.reference.json; repeatable.")
  private List<Path> folders = new ArrayList<>();

  @Option(names = "--seeds", paramLabel = "N", description = "How many seeds, from the first on.")
  private int seeds = 10;

  @Option(names = "--first-seed", paramLabel = "N", description = "The first seed.")
  private int firstSeed = 1;

  @Option(names = "--ess", paramLabel = "N", description = "0 for 4000, or 500 on the hardest two.")
  private int ess;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Changes each problem, as in sampler.method=pcn; repeatable.")
  private List<String> overrides = new ArrayList<>();

  @Option(names = "--as-written", description = "Leaves a problem its model's own derivatives.")
  private boolean asWritten;

  @Option(names = "--help", usageHelp = true, description = "Shows this text.")
  boolean help;

  private CostTable() {}

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new CostTable()).execute(arguments));
  }

  /** Returns 1 if a trusted run was wrong, and 2 for bad input. */
  @Override
  public Integer call() {
    if (seeds < 1) {
      System.err.println("--seeds is " + seeds + ". Give at least 1.");
      return 2;
    }
    System.out.printf(
        ROW,
        "problem",
        "ess",
        "runs",
        "own ESS",
        "true ESS",
        "runs/true",
        "trusted",
        "misleading",
        "CDF",
        "evidence",
        "seconds");
    System.out.print(ROW.formatted((Object[]) "-".repeat(11).split("")).replace(' ', '-'));
    long misleading = 0;
    for (String name : names.isEmpty() ? EASY : names.stream().flatMap(this::expanded).toList()) {
      Path file =
          folders.stream()
              .map(folder -> folder.resolve(name + ".yaml"))
              .filter(Files::exists)
              .findFirst()
              .orElse(null);
      if (file == null) {
        System.err.println(name + ".yaml was not found. Give its folder with --problems.");
        if (!names.isEmpty()) {
          return 2;
        }
        continue;
      }
      try {
        misleading += measure(name, file).misleading();
      } catch (InvalidInputException refused) {
        System.err.println(refused.getMessage());
        return 2;
      }
    }
    return misleading > 0 ? 1 : 0;
  }

  /** Returns the problems of the folder with this name, or else the name itself. */
  private Stream<String> expanded(String name) {
    List<String> inFolder =
        folders.stream()
            .flatMap(folder -> Stream.ofNullable(folder.resolve(name).toFile().list()))
            .flatMap(Arrays::stream)
            .filter(file -> file.endsWith(".yaml"))
            .map(file -> name + "/" + file.replace(".yaml", ""))
            .distinct()
            .sorted()
            .toList();
    return inFolder.isEmpty() ? Stream.of(name) : inFolder.stream();
  }

  private Score measure(String name, Path file) {
    int size = ess > 0 ? ess : HARD.contains(name) ? 500 : 4000;
    Reference truth = Reference.beside(file);
    double before = processorSeconds();
    List<Score.Run> runs =
        IntStream.range(firstSeed, firstSeed + seeds)
            .mapToObj(seed -> Score.Run.of(problem(file, size, seed).run(), truth))
            .toList();
    Score score = Score.of(runs, truth);
    System.out.printf(
        ROW,
        Path.of(name).getFileName(),
        size,
        Math.round(score.modelRuns()),
        Math.round(score.reportedEss()),
        Math.round(score.trueEss()),
        digits(score.runsPerTrueEss() < 100 ? 2 : 0, score.runsPerTrueEss()),
        score.trusted() + "/" + seeds,
        score.misleading(),
        digits(4, score.worstCdfError()),
        score.worstLogEvidenceError().stream().mapToObj(e -> digits(4, e)).findFirst().orElse("-"),
        digits(1, (processorSeconds() - before) / seeds));
    return score;
  }

  private static double processorSeconds() {
    return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO).toMillis()
        / 1000.0;
  }

  private Problem problem(Path file, int size, int seed) {
    Stream<String> settings =
        Stream.concat(
            asWritten ? Stream.empty() : Stream.of("sampler.derivatives=finite-differences"),
            Stream.of("sampler.ess=" + size, "sampler.seed=" + seed));
    return Problem.read(file, Stream.concat(settings, overrides.stream()).toArray(String[]::new));
  }

  private static String digits(int places, double value) {
    return String.format(Locale.ROOT, "%." + places + "f", value);
  }
}
