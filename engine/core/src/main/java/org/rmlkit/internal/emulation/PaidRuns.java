package org.rmlkit.internal.emulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.target.EarlierRuns;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/** The real runs that emulators learn from, in the order in which they came. */
public final class PaidRuns {
  /** Small enough for r to be linear in g, and large enough to leave ten digits. */
  private static final double SMALL_SHARE = 1e-6;

  /** An emulator holds fewer runs than this, and each step of a search sorts them all. */
  private static final int MOST_EARLIER = 3000;

  /** With their residuals, this many outputs take 128 MB. */
  private static final int MOST_EARLIER_OUTPUTS = 8_000_000;

  /** So many are taken however large they are. */
  private static final int FEWEST_EARLIER = 200;

  /** Only so many of the best runs are examined for peaks, as each is compared with all. */
  private static final int MOST_COMPARED = 300;

  private final Target target;
  private final Inputs inputs;
  private final int[] fittedRows;
  private final List<Point> usable = new ArrayList<>();
  private final List<double[]> places = new ArrayList<>();
  private final List<Point> failed = new ArrayList<>();
  private OutputRange range;
  private double bestObjective = Double.POSITIVE_INFINITY;
  private double bestLackOfFit = Double.POSITIVE_INFINITY;

  private PaidRuns(Target target) {
    this.target = target;
    inputs = Inputs.of(target.prior(), target.inputs().entries());
    fittedRows = target.likelihood().fittedRows();
    range = OutputRange.empty(target.likelihood());
  }

  /** Begins with the runs of earlier studies: all, or else the best and a sample of the rest. */
  public static PaidRuns ofEarlierStudies(Target target) {
    PaidRuns paid = new PaidRuns(target);
    EarlierRuns earlier = target.earlierRuns();
    int most =
        Math.max(
            FEWEST_EARLIER, Math.min(MOST_EARLIER, MOST_EARLIER_OUTPUTS / target.residualCount()));
    if (earlier.count() > most) {
      earlier.best(most / 4).forEach(paid::add);
    }
    earlier.stream().limit(most - paid.usable.size()).forEach(paid::add);
    return paid;
  }

  /** Takes a run that was counted as failed, and now has values. */
  public void recover(Point run) {
    failed.removeIf(other -> Arrays.equals(placeOf(other), placeOf(run)));
    add(run);
  }

  public void add(Point run) {
    range = range.with(run.predicted());
    if (run.isUsable()) {
      usable.add(run);
      places.add(placeOf(run));
      bestObjective = Math.min(bestObjective, run.objective());
      bestLackOfFit = Math.min(bestLackOfFit, run.lackOfFit());
    } else if (run.hasFailed() && Vectors.isFinite(run.parameters())) {
      failed.add(run);
    }
  }

  /** Returns the runs at which the posterior is above zero. */
  public List<Point> usable() {
    return Collections.unmodifiableList(usable);
  }

  /** Tells whether some run that counts as failed may yet get its values. */
  public boolean hasIncomplete() {
    return failed.stream().anyMatch(target::isIncomplete);
  }

  /** Returns the lowest objective of any run. */
  public double bestObjective() {
    return bestObjective;
  }

  /** Returns the lowest {@link Point#lackOfFit} of any run. */
  public double bestLackOfFit() {
    return bestLackOfFit;
  }

  /** Returns the number of values that the model's outputs are emulated as a function of. */
  public int inputCount() {
    return inputs.axes().isEmpty() ? target.dimension() : inputs.axes().size();
  }

  /** Returns the usable runs, the best first. */
  public List<Point> best() {
    return usable.stream().sorted(Comparator.comparingDouble(Point::objective)).toList();
  }

  /** Returns the best runs that beat all their neighbours, and so may each betray a basin. */
  public List<Point> peaks(int most) {
    int neighbours = 4 * inputCount() + 4;
    return best().stream()
        .limit(MOST_COMPARED)
        .filter(
            run ->
                byDistanceFrom(placeOf(run)).stream()
                    .limit(neighbours)
                    .allMatch(other -> usable.get(other).objective() >= run.objective()))
        .limit(most)
        .toList();
  }

  /** Returns the point at z if the model has been run with its inputs, whatever else z holds. */
  public Optional<Point> knownAt(double[] position) {
    double[] parameters = target.prior().toPhysical(position);
    double[] place = inputs.at(position, parameters);
    return IntStream.range(0, usable.size())
        .filter(i -> Vectors.squaredDistance(place, places.get(i)) == 0)
        .mapToObj(i -> target.likelihood().point(position, parameters, usable.get(i).predicted()))
        .findFirst();
  }

  public Target target() {
    return target;
  }

  OutputRange range() {
    return range;
  }

  Inputs inputs() {
    return inputs;
  }

  List<Point> failed() {
    return failed;
  }

  double[] placeOf(Point point) {
    return inputs.at(point.position(), point.parameters());
  }

  /** Returns the inputs of a usable run. */
  double[] place(int run) {
    return places.get(run);
  }

  /** Returns the indices of the usable runs, the nearest to a place first. */
  List<Integer> byDistanceFrom(double[] place) {
    double[] distances =
        places.stream().mapToDouble(other -> Vectors.squaredDistance(place, other)).toArray();
    return IntStream.range(0, distances.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> distances[i]))
        .toList();
  }

  /**
   * Returns how a run's fitted outputs differ from those of a reference, measured by what that does
   * to the residual there: in sds, under any error model. Rows without a value count as unchanged,
   * so that adding a forecast changes nothing that a study does.
   */
  OutputBasis.Change change(Point reference, Point run) {
    double[] change = new double[reference.predicted().length];
    for (int row : fittedRows) {
      change[row] = run.predicted()[row] - reference.predicted()[row];
    }
    for (double share : new double[] {SMALL_SHARE, -SMALL_SHARE}) {
      Point moved =
          target
              .likelihood()
              .point(
                  reference.position(),
                  reference.parameters(),
                  Vectors.plusScaled(reference.predicted(), share, change));
      if (moved.isUsable()) {
        return new OutputBasis.Change(
            change,
            Vectors.scaled(1 / share, Vectors.minus(moved.residual(), reference.residual())));
      }
    }
    return new OutputBasis.Change(change, Vectors.minus(run.residual(), reference.residual()));
  }
}
