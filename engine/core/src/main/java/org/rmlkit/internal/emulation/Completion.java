package org.rmlkit.internal.emulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/**
 * Adds the rows without a value to an emulator's points. A forecast may bend where the fitted rows
 * do not, so they have patches of their own, which also learn from the runs that tested it.
 */
public final class Completion {
  /** The spread of a row is taken over the best runs, as so many lie in the posterior. */
  private static final int RUNS_FOR_SPREAD = 40;

  /** Forecasts are emulated to this share of their spread among the runs. */
  private static final double TOLERANCE = 1e-4;

  /** The first forecasts, which a report shows in detail, each get the settings that suit them. */
  private static final int MOST_ALONE = 8;

  /** Rows that are emulated together, and their patch in each region. */
  private record Part(int[] rows, List<Patch> patches) {}

  private final Emulator emulator;
  private final PaidRuns paid;
  private final List<Part> parts;

  Completion(Emulator emulator, PaidRuns paid) {
    this.emulator = emulator;
    this.paid = paid;
    List<int[]> groups = groupsOfRows(paid.target());
    parts = groups.parallelStream().map(rows -> partOf(rows, groups.size())).toList();
  }

  private static List<int[]> groupsOfRows(Target target) {
    boolean[] taken = new boolean[target.outputCount()];
    Arrays.stream(target.likelihood().fittedRows()).forEach(row -> taken[row] = true);
    List<int[]> groups = new ArrayList<>();
    for (int row : target.forecastRows()) {
      if (!taken[row] && groups.size() < MOST_ALONE) {
        groups.add(new int[] {row});
        taken[row] = true;
      }
    }
    groups.add(IntStream.range(0, taken.length).filter(row -> !taken[row]).toArray());
    return groups.stream().filter(rows -> rows.length > 0).toList();
  }

  private Part partOf(int[] rows, int partCount) {
    List<Patch> patches = new ArrayList<>();
    for (Emulator.Region region : emulator.regions()) {
      List<Point> runs = emulator.runsAround(patches.size());
      patches.add(
          Patch.ofOther(
              paid,
              region.peak(),
              Cloud.of(paid.target().prior(), region.cloud()),
              runs,
              inSpreads(rows, region.peak(), runs),
              1.0 / emulator.regions().size() / partCount));
    }
    return new Part(rows, patches);
  }

  /** Returns how a run's rows differ from the peak's, each measured by its own spread. */
  private static Patch.Outputs inSpreads(int[] rows, Point peak, List<Point> runs) {
    List<double[]> nearby =
        runs.stream()
            .sorted(Comparator.comparingDouble(Point::objective))
            .limit(RUNS_FOR_SPREAD)
            .map(run -> Vectors.minus(run.predicted(), peak.predicted()))
            .toList();
    double[] perSpread = Arrays.stream(rows).mapToDouble(row -> perSpread(nearby, row)).toArray();
    double[] atPeak = Vectors.select(peak.predicted(), rows);
    return new Patch.Outputs(
        atPeak,
        run -> {
          double[] change = Vectors.minus(Vectors.select(run.predicted(), rows), atPeak);
          return new OutputBasis.Change(change, Vectors.product(perSpread, change));
        },
        TOLERANCE);
  }

  /** Goes by the upper quartile, since a row may be all but constant in most of the posterior. */
  private static double perSpread(List<double[]> changes, int row) {
    double[] sizes =
        changes.stream()
            .mapToDouble(change -> Math.abs(change[row]))
            .filter(size -> size > Double.MIN_NORMAL)
            .sorted()
            .toArray();
    return sizes.length == 0 ? 0 : 1 / sizes[3 * sizes.length / 4];
  }

  /** Returns an emulated point with all its outputs, and its very x. */
  public Point of(Point point) {
    double[] outputs =
        completed(
            emulator.fittedOutputs(point),
            point,
            patch -> patch.emulator().outputs(point.position(), point.parameters()));
    return paid.target().likelihood().point(point.position(), point.parameters(), outputs);
  }

  /**
   * Returns the error of each output at a real run: that of the tested emulator in the fitted rows,
   * and in the others what it would be had they not learnt from this run.
   */
  public double[] errorsAt(Point run, Emulator tested) {
    return Vectors.minus(
        completed(tested.fittedOutputs(run), run, patch -> patch.outputsWithout(run)),
        run.predicted());
  }

  private double[] completed(double[] outputs, Point point, Function<Patch, double[]> ofPatch) {
    int region = emulator.regionOf(point);
    for (Part part : parts) {
      double[] values = ofPatch.apply(part.patches.get(region));
      for (int i = 0; i < values.length; i++) {
        outputs[part.rows[i]] = values[i];
      }
    }
    return outputs;
  }

  /** Returns the values that the real runs gave in a row. */
  public double[] realValues(int row) {
    return paid.usable().stream().mapToDouble(run -> run.predicted()[row]).toArray();
  }
}
