package org.rmlkit.internal.methods;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.function.IntPredicate;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.Draws;
import org.rmlkit.internal.answer.Predictions;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/**
 * Remembers the model's outputs at points that may become draws, and pairs them with the draws
 * afterwards. A point is known by the identity of its array x, and forgotten once the sampler lets
 * go of that.
 *
 * <p>Where all would not fit, only a random half, quarter and so on of the points keep more than
 * their forecasts. That choice depends on x and on the number of points, and so not on threads or
 * timing.
 */
public final class OutputKeeper {
  /** 48 MB, which leaves room in a heap of 256 MB and holds 600 draws of 10,000 outputs. */
  private static final long MOST_OUTPUTS = 6_000_000;

  /** Forecasts serve only if every draw has them, so they give way last. */
  private static final long MOST_FORECASTS = 40_000_000;

  /** With fewer, quantiles would be chance. */
  private static final int FEWEST_OUTPUTS = 32;

  private static final double[] NONE = {};

  private static final class Kept {
    /** The halvings that it survives. */
    final int luck;

    double[] forecasts;
    double[] outputs;

    Kept(Point point, double[] forecasts) {
      luck = Long.numberOfTrailingZeros(RandomStream.hash(point.parameters()));
      this.forecasts = forecasts;
      outputs = point.predicted();
    }
  }

  private final int[] forecastRows;
  private final long outputCapacity;
  private final long forecastCapacity;
  private final Map<double[], Kept> byParameters = new WeakHashMap<>();
  private long count;
  private int halvings;

  public OutputKeeper(Target target) {
    this(target.forecastRows(), target.outputCount());
  }

  OutputKeeper(int[] forecastRows, int outputCount) {
    this.forecastRows = forecastRows;
    outputCapacity = Math.max(FEWEST_OUTPUTS, MOST_OUTPUTS / outputCount);
    forecastCapacity = MOST_FORECASTS / Math.max(1, forecastRows.length);
  }

  /** Takes a point, unless it has no outputs or is known. Any thread may call this. */
  public synchronized void keep(Point point) {
    if (point.predicted().length == 0 || byParameters.containsKey(point.parameters())) {
      return;
    }
    Kept kept =
        new Kept(
            point,
            forecastRows.length == 0 ? NONE : Vectors.select(point.predicted(), forecastRows));
    byParameters.put(point.parameters(), kept);
    count++;
    boolean fewerOutputs = count > outputCapacity << halvings;
    halvings += fewerOutputs ? 1 : 0;
    if (fewerOutputs || count == forecastCapacity + 1) {
      byParameters.values().forEach(this::trim);
    } else {
      trim(kept);
    }
  }

  private void trim(Kept kept) {
    kept.outputs = kept.luck >= halvings ? kept.outputs : NONE;
    kept.forecasts = count <= forecastCapacity ? kept.forecasts : NONE;
  }

  /** Returns the outputs at these draws, whose rows are the arrays x of points that were kept. */
  public DrawOutputs at(Draws draws) {
    return at(draws, row -> true);
  }

  /** The same, where it is known which rows are worth looking for. */
  public synchronized DrawOutputs at(Draws draws, IntPredicate wasOffered) {
    double[][] rows = draws.rows();
    double[][] forecasts = new double[rows.length][];
    int[] valuesOfDraw = new int[rows.length];
    IdentityHashMap<Kept, Integer> indices = new IdentityHashMap<>();
    List<Kept> whole = new ArrayList<>();
    for (int row = 0; row < rows.length; row++) {
      Kept kept = wasOffered.test(row) ? byParameters.get(rows[row]) : null;
      forecasts[row] = kept == null ? NONE : kept.forecasts;
      if (kept == null || kept.outputs.length == 0) {
        valuesOfDraw[row] = DrawOutputs.NOT_KEPT;
      } else {
        valuesOfDraw[row] = indices.computeIfAbsent(kept, unused -> whole.size());
        if (valuesOfDraw[row] == whole.size()) {
          whole.add(kept);
        }
      }
    }
    double[] copies = new double[whole.size()];
    Arrays.stream(valuesOfDraw).filter(index -> index >= 0).forEach(index -> copies[index]++);
    boolean paired = Arrays.stream(forecasts).allMatch(values -> values.length > 0);
    Predictions predictions =
        new Predictions(
            whole.stream().map(kept -> kept.outputs).toArray(double[][]::new),
            Vectors.scaled(1 / Vectors.sum(copies), copies),
            paired ? forecasts : new double[0][],
            NONE);
    return new DrawOutputs(predictions, valuesOfDraw, Optional.empty());
  }
}
