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

  /**
   * One run.
   *
   * @param position z; empty if it is long
   * @param forecasts in the problem's order
   */
  public record Run(double[] position, double[] forecasts) {}

  private final int[] forecastRows;
  private final TreeMap<Long, Run> byHash = new TreeMap<>();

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
    }
  }

  public List<Run> list() {
    synchronized (byHash) {
      return List.copyOf(byHash.values());
    }
  }
}
