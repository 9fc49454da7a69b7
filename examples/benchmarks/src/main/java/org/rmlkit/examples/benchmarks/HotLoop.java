package org.rmlkit.examples.benchmarks;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.methods.randomized.Minimizer;
import org.rmlkit.internal.plugin.PluginRegistry;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.reading.ProblemReader;
import org.rmlkit.internal.runs.ModelRuns;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.search.solve.Perturbation;
import org.rmlkit.internal.search.solve.Solution;
import org.rmlkit.internal.search.solve.TrustRegionSolver;
import org.rmlkit.internal.target.Target;

/** The work of one proposal on one thread, through the target as in a study. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(HotLoop.BATCH)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class HotLoop {
  static final int BATCH = 5000;

  @Param({"paper-2", "two-decays"})
  public String problem;

  @Param({"auto", "finite-differences"})
  public String derivatives;

  private ModelRuns runs;
  private Target target;

  public HotLoop() {}

  @Setup
  public void open() {
    ProblemDefinition definition =
        ProblemReader.read(
            Path.of(System.getProperty("rmlkit.problems", "examples/problems"), problem + ".yaml"),
            List.of("sampler.derivatives=" + derivatives),
            PluginRegistry.load(List.of()));
    runs =
        definition.runsOf(
            definition.model().open(Optional.empty(), line -> {}),
            OptionalInt.of(1),
            Optional.empty());
    target = new Target(definition, runs);
  }

  @TearDown
  public void close() {
    runs.close();
  }

  @Benchmark
  public List<Solution.Stop> solve() {
    return batch(
        (index, model) -> TrustRegionSolver.TIGHT.solve(perturbation(index), model).stop());
  }

  @Benchmark
  public List<Double> solveAndWeigh() {
    return batch(
        (index, model) -> {
          Perturbation perturbation = perturbation(index);
          Minimizer state =
              Minimizer.of(perturbation, TrustRegionSolver.TIGHT.solve(perturbation, model), model);
          return state == null ? Double.NaN : state.logDeterminant();
        });
  }

  private <T> List<T> batch(Target.Task<T> task) {
    return target.each(Phase.STEPPING, BATCH, Integer.MAX_VALUE, task);
  }

  private Perturbation perturbation(int index) {
    return Perturbation.draw(
        target.dimension(), target.residualCount(), RandomStream.of(1, "solve", index));
  }
}
