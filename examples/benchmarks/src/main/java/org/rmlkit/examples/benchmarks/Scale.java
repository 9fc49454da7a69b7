package org.rmlkit.examples.benchmarks;

import com.sun.management.GarbageCollectorMXBean;
import com.sun.management.GcInfo;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryUsage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import org.rmlkit.Posterior;
import org.rmlkit.Problem;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.Outcome;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * The time and memory of a whole study of a very large problem with a cheap model: from the problem
 * file, through the ledger, to the report.
 */
@Command(name = "scale", description = "Measures a study of very many parameters and data.")
public final class Scale implements Callable<Integer> {
  private static final double ERROR_SD = 0.1;
  private static final int FORECASTS = 5;

  @Parameters(paramLabel = "DIR", description = "An empty folder for the problem and its results.")
  private Path folder = Path.of("");

  @Option(names = "--parameters", paramLabel = "N", description = "100000 by default.")
  private int parameters = 100_000;

  @Option(names = "--data", paramLabel = "N", description = "10000 by default.")
  private int data = 10_000;

  @Option(names = "--runs", paramLabel = "N", description = "500 by default.")
  private int runs = 500;

  @Option(names = "--help", usageHelp = true, description = "Shows this text.")
  boolean help;

  private double lastRunEnded;
  private double longestPause;
  private double modelSeconds;
  private long largestHeap;

  private Scale() {}

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new Scale()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException {
    Path file = writeProblem();
    double start = processorSeconds();
    Problem problem = Problem.read(file, new TimedModel());
    double read = processorSeconds();
    lastRunEnded = read;
    Posterior posterior = problem.study().jobs(1).folder(folder.resolve("results")).run();
    double end = processorSeconds();
    noteHeap();
    System.out.printf(
        Locale.ROOT,
        """
        %d parameters, %d data: %d draws by %s in %d runs
        processor seconds, without the model's:
          reading the problem         %6.1f
          longest between two rounds  %6.1f
          after the last run          %6.1f
          in all                      %6.1f
        largest heap after a collection: %d MB, of %d MB
        """,
        parameters,
        data,
        Math.round(posterior.ess()),
        posterior.method(),
        posterior.modelRuns(),
        read - start,
        longestPause,
        end - lastRunEnded,
        end - start - modelSeconds,
        largestHeap >> 20,
        Runtime.getRuntime().maxMemory() >> 20);
    posterior.reasons().forEach(System.out::println);
    return 0;
  }

  private Path writeProblem() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    double[] truth = new double[parameters];
    Arrays.setAll(truth, cell -> Math.exp(Math.sin(20.0 * cell / parameters) / 2));
    double[] outputs = simulate(truth);
    StringBuilder table = new StringBuilder("name,place,value,sd\n");
    for (int row = 0; row < outputs.length; row++) {
      double measured = outputs[row] + ERROR_SD * random.nextGaussian();
      table.append(
          "h" + row + "," + row + (row < data ? "," + measured + "," + ERROR_SD : ",,") + "\n");
    }
    Files.createDirectories(folder);
    Files.writeString(folder.resolve("data.csv"), table);

    return Files.writeString(
        folder.resolve("problem.yaml"),
        """
        parameters:
          - name: k
            prior: {type: lognormal, median: 1, sigma: 0.5}
            field: {cells: [%s], extent: 1, covariance: exponential, range: 0.3}
        observations: {file: data.csv}
        sampler: {max_runs: %s}
        """
            .formatted(parameters, runs));
  }

  /** Returns the logarithm of the mean resistance 1/k in a short window around each place. */
  private double[] simulate(double[] conductivity) {
    double[] resistanceUpTo = new double[parameters + 1];
    for (int cell = 0; cell < parameters; cell++) {
      resistanceUpTo[cell + 1] = resistanceUpTo[cell] + 1 / conductivity[cell];
    }
    int window = Math.max(1, parameters / 200);
    double[] outputs = new double[data + FORECASTS];
    for (int row = 0; row < outputs.length; row++) {
      int first = (int) ((long) row * (parameters - window) / outputs.length);
      outputs[row] = Math.log((resistanceUpTo[first + window] - resistanceUpTo[first]) / window);
    }
    return outputs;
  }

  private final class TimedModel implements ForwardModel {
    @Override
    public Outcome evaluate(double[] conductivity) {
      longestPause = Math.max(longestPause, processorSeconds() - lastRunEnded);
      noteHeap();
      long before = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
      double[] outputs = simulate(conductivity);
      modelSeconds +=
          (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - before) / 1e9;
      lastRunEnded = processorSeconds();
      return Outcome.success(outputs);
    }

    /** Asks for a ledger. */
    @Override
    public Optional<String> fingerprint() {
      return Optional.of("scale");
    }
  }

  private void noteHeap() {
    for (GarbageCollectorMXBean collector :
        ManagementFactory.getPlatformMXBeans(GarbageCollectorMXBean.class)) {
      GcInfo last = collector.getLastGcInfo();
      if (last != null) {
        long used =
            last.getMemoryUsageAfterGc().values().stream().mapToLong(MemoryUsage::getUsed).sum();
        largestHeap = Math.max(largestHeap, used);
      }
    }
  }

  private static double processorSeconds() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toMillis() / 1e3;
  }
}
