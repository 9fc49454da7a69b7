package org.rmlkit.internal.target;

import java.util.List;
import java.util.TreeMap;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;

/**
 * The forecasts of runs that were made at plain draws of the priors. It keeps a bounded part of
 * them, which does not depend on the order in which threads add them.
 */
public final class PriorRuns {
  /** This many give an sd to about 2%. */
  private static final int MOST_RUNS = 1000;

  /** A position is kept only to test a regression, and none is fitted to more coordinates. */
  private static final int LONGEST_POSITION = 1000;

  /** All outputs are kept of as many runs as hold this many numbers, which are quick to score. */
  private static final int MOST_OUTPUTS = 250_000;

  /** However long their outputs, so many runs would hardly all be met by a wrong fit. */
  private static final int FEWEST_WHOLE_RUNS = 5;

  /**
   * One run.
   *
   * @param position z; empty if it is long
   * @param forecasts in the problem's order
   */
  public record Run(double[] position, double[] forecasts) {}

  private final int[] forecastRows;
  private final TreeMap<Long, Run> byHash = new TreeMap<>();
  private final TreeMap<Long, Point> wholeByHash = new TreeMap<>();

  PriorRuns(int[] forecastRows) {
    this.forecastRows = forecastRows;
  }

  /** Takes a run whose z is a standard normal draw. Any thread may call this. */
  public void add(Point point) {
    if (forecastRows.length == 0 || point.predicted().length == 0) {
      return;
    }
    double[] position = point.position();
    Run run =
        new Run(
            position.length <= LONGEST_POSITION ? position : new double[0],
            Vectors.select(point.predicted(), forecastRows));
    long hash = RandomStream.hash(position);
    synchronized (byHash) {
      byHash.put(hash, run);
      if (byHash.size() > MOST_RUNS) {
        byHash.pollLastEntry();
      }
      if (position.length <= LONGEST_POSITION) {
        wholeByHash.put(hash, point);
        int fitting = MOST_OUTPUTS / (point.predicted().length + point.parameters().length);
        if (wholeByHash.size() > Math.min(MOST_RUNS, Math.max(FEWEST_WHOLE_RUNS, fitting))) {
          wholeByHash.pollLastEntry();
        }
      }
    }
  }

  /** Returns some of the runs with all their outputs; none if z is long. */
  public List<Point> whole() {
    synchronized (byHash) {
      return List.copyOf(wholeByHash.values());
    }
  }

  public List<Run> list() {
    synchronized (byHash) {
      return List.copyOf(byHash.values());
    }
  }
}
