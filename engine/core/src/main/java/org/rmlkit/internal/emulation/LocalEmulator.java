package org.rmlkit.internal.emulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/** A stand-in for g in one region, interpolated through the runs there, with its own error. */
public final class LocalEmulator {
  /** With about this many runs for each input, slopes and the main bends are both known. */
  private static final int NEIGHBOURS_PER_INPUT = 5;

  /** Few inputs can afford more neighbours than that. */
  private static final int EXTRA_NEIGHBOURS = 10;

  /** Runs nearer to each other than this share of their distance tell the same, seen from afar. */
  private static final double DISTINCT_SHARE = 0.15;

  /** Runs nearer to each other than this share of a step show the model's noise, not its slope. */
  private static final double FINEST_SHARE = 0.003;

  /** A neighbour whose outputs are this many times further off than most would drown them. */
  private static final double WILD_FACTOR = 30;

  /** The frame's unit, in distances of the median neighbour. */
  private static final double LENGTH = 4;

  /** Just enough noise to keep the interpolation solvable. */
  private static final double NUGGET = 1e-9;

  /** A search needs the outputs to this share of their change, and no better. */
  private static final double BASIS_SHARE = 1e-3;

  private final Prior prior;
  private final OutputRange range;
  private final double[] reference;
  private final Frame frame;
  private final Interpolation interpolation;
  private final List<double[]> directions;
  private final List<Interpolation.Curve> curves;

  /** Interpolates the basis's coordinates, which are changes from the reference outputs. */
  LocalEmulator(
      PaidRuns runs,
      double[] reference,
      Frame frame,
      Interpolation interpolation,
      OutputBasis basis) {
    prior = runs.target().prior();
    range = runs.range();
    this.reference = reference;
    this.frame = frame;
    this.interpolation = interpolation;
    directions = basis.directions();
    curves = basis.coordinates().stream().map(interpolation::through).toList();
  }

  /**
   * Returns an emulator for steps from z, through the nearest runs, of which there must be one.
   *
   * @param stepLength about how long the steps will be
   */
  public static LocalEmulator around(PaidRuns runs, double[] position, double stepLength) {
    Target target = runs.target();
    double[] parameters = target.prior().toPhysical(position);
    List<Point> near = neighbours(runs, runs.inputs().at(position, parameters), stepLength);
    Point rescored = target.likelihood().point(position, parameters, near.get(0).predicted());
    Point reference = rescored.isUsable() ? rescored : near.get(0);
    List<OutputBasis.Change> changes =
        near.stream().map(run -> runs.change(reference, run)).toList();
    double ordinary =
        Math.max(1, median(changes.stream().mapToDouble(OutputBasis.Change::length).toArray()));
    int[] tame =
        IntStream.range(0, near.size())
            .filter(i -> changes.get(i).length() <= WILD_FACTOR * ordinary)
            .toArray();
    OutputBasis basis =
        OutputBasis.of(Arrays.stream(tame).mapToObj(changes::get).toList(), BASIS_SHARE, 1);
    List<Point> used = Arrays.stream(tame).mapToObj(near::get).toList();
    Function<Inputs, LocalEmulator> fit =
        inputs -> {
          double[] centre = inputs.at(position, parameters);
          double[] distances =
              used.stream()
                  .mapToDouble(
                      run ->
                          Math.sqrt(
                              Vectors.squaredDistance(
                                  centre, inputs.at(run.position(), run.parameters()))))
                  .toArray();
          Frame frame =
              Frame.round(
                  inputs, centre, LENGTH * Math.max(median(distances), FINEST_SHARE * stepLength));
          double[][] sites = used.stream().map(frame::of).toArray(double[][]::new);
          return new LocalEmulator(
              runs, reference.predicted(), frame, new Interpolation(sites, NUGGET), basis);
        };
    LocalEmulator usual = fit.apply(runs.inputs());
    if (runs.inputs().plain().equals(runs.inputs())) {
      return usual;
    }
    // A model that is linear in x is known everywhere at once, but only without logarithms.
    LocalEmulator plain = fit.apply(runs.inputs().plain());
    int[] nearest = IntStream.range(0, Math.max(1, used.size() / 2)).toArray();
    return plain.meanMiss(nearest) < usual.meanMiss(nearest) / 2 ? plain : usual;
  }

  private static List<Point> neighbours(PaidRuns runs, double[] place, double stepLength) {
    int wanted = NEIGHBOURS_PER_INPUT * place.length + EXTRA_NEIGHBOURS;
    List<Integer> chosen = new ArrayList<>();
    for (int run : runs.byDistanceFrom(place)) {
      double[] candidate = runs.place(run);
      double gap =
          Math.max(
              FINEST_SHARE * stepLength,
              DISTINCT_SHARE * Math.sqrt(Vectors.squaredDistance(place, candidate)));
      if (chosen.stream()
          .allMatch(other -> Vectors.squaredDistance(candidate, runs.place(other)) > gap * gap)) {
        chosen.add(run);
      }
      if (chosen.size() == wanted) {
        break;
      }
    }
    return chosen.stream().map(runs.usable()::get).toList();
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }

  /** Returns the emulated point at z, scored as a run would be. */
  public Point at(double[] position) {
    return at(position, prior.toPhysical(position));
  }

  Point at(double[] position, double[] parameters) {
    return range.score(position, parameters, outputs(position, parameters));
  }

  /** Returns the expected length of the error in the residual r at an emulated point. */
  public double uncertainty(Point point) {
    double variance = curves.stream().mapToDouble(Interpolation.Curve::variance).sum();
    double uncertainty = Math.sqrt(variance * interpolation.openShare(frame.of(point)));
    return Double.isNaN(uncertainty) ? Double.POSITIVE_INFINITY : uncertainty;
  }

  double[] outputs(double[] position, double[] parameters) {
    double[] terms = interpolation.terms(frame.at(position, parameters));
    double[] outputs = reference.clone();
    for (int k = 0; k < curves.size(); k++) {
      Vectors.addScaled(outputs, Vectors.dot(terms, curves.get(k).weights()), directions.get(k));
    }
    return outputs;
  }

  /** Returns the mean error in r at these of its runs, each left out in turn. */
  double meanMiss(int[] runs) {
    return Arrays.stream(runs)
        .mapToDouble(run -> interpolation.missWithout(run, curves))
        .average()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** Returns the outputs that it would give at one of its runs, were that left out. */
  double[] outputsWithout(int site, Point run) {
    double[] outputs = outputs(run.position(), run.parameters());
    double precision = interpolation.precisionAt(site);
    for (int k = 0; k < curves.size(); k++) {
      Vectors.addScaled(outputs, -curves.get(k).weights()[site] / precision, directions.get(k));
    }
    return outputs;
  }
}
