package org.rmlkit.internal.emulation;

import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.Spectrum;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.target.Point;

/**
 * The coordinates in which an emulator interpolates: the inputs less a centre, through a linear map
 * after which g changes its slope over about one unit.
 */
record Frame(Inputs inputs, double[] centre, Matrix map) {
  /** Keeps a direction in which a cloud has no width, such as a settled integer, in proportion. */
  private static final double THINNEST_SHARE = 1e-10;

  /** Returns the frame that treats all inputs alike. */
  static Frame round(Inputs inputs, double[] centre, double length) {
    List<double[]> rows =
        IntStream.range(0, centre.length)
            .mapToObj(i -> Vectors.scaled(1 / length, Vectors.unit(centre.length, i)))
            .toList();
    return new Frame(inputs, centre, Matrix.ofRows(centre.length, rows));
  }

  /**
   * Returns a frame along the axes of a cloud of points.
   *
   * @param whitening 0 measures all directions by the prior, and 1 by the cloud's own widths
   * @param length one unit, in radii of the cloud
   */
  static Frame along(Inputs inputs, Cloud cloud, double whitening, double length) {
    List<double[]> places = cloud.places(inputs);
    double[] centre = Vectors.mean(places);
    int size = centre.length;
    double[] scatter =
        Matrix.ofRows(size, places.stream().map(place -> Vectors.minus(place, centre)).toList())
            .columnGram();
    Spectrum axes =
        Spectrum.of(Vectors.scaled(1.0 / places.size(), scatter), size, Double.NEGATIVE_INFINITY);
    double widest = axes.values()[0] > 0 ? axes.values()[0] : 1;
    double[] stretches = new double[size];
    double squaredRadius = 0;
    for (int i = 0; i < size; i++) {
      double variance = Math.max(axes.values()[i], THINNEST_SHARE * widest);
      stretches[i] = Math.pow(variance, -whitening / 2);
      squaredRadius += variance * stretches[i] * stretches[i];
    }
    double unit = length * Math.sqrt(squaredRadius);
    List<double[]> rows =
        IntStream.range(0, size)
            .mapToObj(i -> Vectors.scaled(stretches[i] / unit, axes.vectors().column(i)))
            .toList();
    return new Frame(inputs, centre, Matrix.ofRows(size, rows));
  }

  double[] at(double[] position, double[] parameters) {
    return map.times(Vectors.minus(inputs.at(position, parameters), centre));
  }

  double[] of(Point point) {
    return at(point.position(), point.parameters());
  }
}
