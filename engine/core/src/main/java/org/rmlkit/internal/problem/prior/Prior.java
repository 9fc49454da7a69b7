package org.rmlkit.internal.problem.prior;

import java.util.List;
import org.rmlkit.spi.Parameter;
import org.rmlkit.spi.Transform;

/**
 * The anamorphosis x_i = T_i((Lz)_i) from independent standard normals to parameters.
 *
 * @param parameters the parameters as declared
 * @param transforms T_i, one for each entry of x
 * @param gaussianMap L
 */
public record Prior(
    List<Parameter> parameters, List<Transform> transforms, GaussianMap gaussianMap) {
  /** Transforms are promised to be finite out to here, where the prior density is e^-450. */
  private static final double FARTHEST_GAUSSIAN = 30;

  /** Returns n, the length of z. */
  public int dimension() {
    return gaussianMap.dimension();
  }

  /** Returns the length of x. */
  public int entryCount() {
    return transforms.size();
  }

  /** Returns the name of each entry of x. */
  public List<String> entryNames() {
    return parameters.stream().flatMap(parameter -> parameter.entryNames().stream()).toList();
  }

  /** Returns the usual range of each entry of x: that of one standard deviation of y. */
  public double[] entryWidths() {
    return transforms.stream()
        .mapToDouble(each -> each.toPhysical(0.5) - each.toPhysical(-0.5))
        .toArray();
  }

  /** Returns x for z. */
  public double[] toPhysical(double[] independent) {
    double[] values = gaussianMap.apply(independent);
    for (int i = 0; i < values.length; i++) {
      values[i] = transforms.get(i).toPhysical(limited(values[i]));
    }
    return values;
  }

  /** Returns dx_i/dy_i at y = Lz. */
  public double[] slopes(double[] independent) {
    double[] values = gaussianMap.apply(independent);
    for (int i = 0; i < values.length; i++) {
      values[i] = transforms.get(i).derivative(limited(values[i]));
    }
    return values;
  }

  /** Returns d²x_i/dy_i² at y = Lz. */
  public double[] curvatures(double[] independent) {
    double[] values = gaussianMap.apply(independent);
    for (int i = 0; i < values.length; i++) {
      values[i] = transforms.get(i).secondDerivative(limited(values[i]));
    }
    return values;
  }

  /** Returns a copy of x in which each tied entry follows the one that it is tied to. */
  public double[] followTies(double[] physical) {
    double[] values = physical.clone();
    for (int i = 0; i < values.length; i++) {
      if (transforms.get(i) instanceof Tied tied) {
        values[i] = tied.ratio() * physical[tied.leader()];
      }
    }
    return values;
  }

  /** Tells whether an entry of x is a multiple of another. */
  public boolean isTied(int entry) {
    return transforms.get(entry) instanceof Tied;
  }

  private static double limited(double gaussian) {
    return Math.max(-FARTHEST_GAUSSIAN, Math.min(FARTHEST_GAUSSIAN, gaussian));
  }
}
