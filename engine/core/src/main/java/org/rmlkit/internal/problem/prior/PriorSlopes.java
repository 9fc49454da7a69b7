package org.rmlkit.internal.problem.prior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.spi.Transform;

/** The derivatives of the map from z to x at one possible point, as products. */
public final class PriorSlopes {
  private final GaussianMap gaussianMap;
  private final double[] gaussians;
  private final List<Transform> transforms;
  private final double[] own;
  private final List<LinkSlopes> links = new ArrayList<>();

  PriorSlopes(Prior prior, double[] independent) {
    gaussianMap = prior.gaussianMap();
    gaussians = prior.gaussians(independent);
    own = new double[gaussians.length];
    for (int i = 0; i < own.length; i++) {
      own[i] = prior.links().isLinked(i) ? 0 : prior.transforms().get(i).derivative(gaussians[i]);
    }
    if (prior.links().inOrder().isEmpty()) {
      transforms = prior.transforms();
    } else {
      transforms = new ArrayList<>(prior.transforms());
      followLinks(prior.links().inOrder(), prior.toPhysical(independent));
    }
  }

  /** Returns the change of x for a change of z. */
  public double[] pushForward(double[] direction) {
    return toEntries(gaussianMap.apply(direction));
  }

  /** Returns a function's gradient in z from its gradient in x. */
  public double[] pullBack(double[] gradient) {
    return gaussianMap.applyTransposed(Vectors.product(throughLinks(gradient), own));
  }

  /**
   * Returns a function's second derivatives in z, as a flat n × n matrix.
   *
   * @param gradient its gradient in x
   * @param hessian its second derivatives in x, flat
   */
  public double[] secondDerivatives(double[] gradient, double[] hessian) {
    int entries = own.length;
    int dimension = gaussianMap.dimension();
    double[][] gradientChanges = new double[dimension][entries];
    for (int i = 0; i < entries; i++) {
      double[] row = pullBack(Arrays.copyOfRange(hessian, i * entries, (i + 1) * entries));
      for (int j = 0; j < dimension; j++) {
        gradientChanges[j][i] = row[j];
      }
    }
    double[] total = throughLinks(gradient);
    double[] ownBends = Vectors.product(total, ownCurvatures());
    List<LinkBend> bends = links.stream().map(link -> LinkBend.of(link, total)).toList();
    double[] result = new double[dimension * dimension];
    for (int j = 0; j < dimension; j++) {
      double[] gaussianMove = gaussianMap.apply(Vectors.unit(dimension, j));
      double[] entryMove = toEntries(gaussianMove);
      double[] byGaussian = Vectors.product(ownBends, gaussianMove);
      for (LinkBend bend : bends) {
        bend.addTo(byGaussian, gradientChanges[j], gaussianMove, entryMove, total);
      }
      Vectors.addScaled(byGaussian, 1, Vectors.product(throughLinks(gradientChanges[j]), own));
      System.arraycopy(
          gaussianMap.applyTransposed(byGaussian), 0, result, j * dimension, dimension);
    }
    return result;
  }

  double[] own() {
    return own;
  }

  private double[] ownCurvatures() {
    double[] curvatures = new double[own.length];
    Arrays.setAll(curvatures, i -> transforms.get(i).secondDerivative(gaussians[i]));
    return curvatures;
  }

  private void followLinks(List<Link> inOrder, double[] physical) {
    double[] spreads = own.clone();
    for (Link link : inOrder) {
      Transform given = link.given(physical);
      if (given == null) {
        continue;
      }
      LinkSlopes slopes = new LinkSlopes(link, gaussians, physical, spreads);
      links.add(slopes);
      for (int i = link.first(); i < link.end(); i++) {
        transforms.set(i, given);
        own[i] = given.derivative(gaussians[i]);
        spreads[i] = own[i];
        for (int j = 0; j < link.parents().length; j++) {
          double inherited = slopes.bySetting[j][i - link.first()] * spreads[link.parents()[j]];
          spreads[i] = Math.hypot(spreads[i], inherited);
        }
      }
    }
  }

  /** Returns the change of x for a change of y. */
  private double[] toEntries(double[] gaussianMove) {
    double[] move = Vectors.product(gaussianMove, own);
    for (LinkSlopes slopes : links) {
      Link link = slopes.link;
      for (int j = 0; j < link.parents().length; j++) {
        for (int i = link.first(); i < link.end(); i++) {
          move[i] += slopes.bySetting[j][i - link.first()] * move[link.parents()[j]];
        }
      }
    }
    return move;
  }

  /** Adds to a gradient in x what each parent does by way of the entries that depend on it. */
  private double[] throughLinks(double[] gradient) {
    double[] total = links.isEmpty() ? gradient : gradient.clone();
    for (int k = links.size() - 1; k >= 0; k--) {
      Link link = links.get(k).link;
      for (int j = 0; j < link.parents().length; j++) {
        for (int i = link.first(); i < link.end(); i++) {
          total[link.parents()[j]] += links.get(k).bySetting[j][i - link.first()] * total[i];
        }
      }
    }
    return total;
  }

  /** A link's second derivatives that involve its settings; see {@link LinkSlopes}. */
  private record LinkBend(Link link, double[][] cross, double[][] amongSettings) {
    static LinkBend of(LinkSlopes slopes, double[] weights) {
      return new LinkBend(slopes.link, slopes.crossCurvatures(), slopes.settingCurvatures(weights));
    }

    /** Adds how a move changes the weighted slopes by y and by the parents. */
    void addTo(
        double[] byGaussian,
        double[] byEntry,
        double[] gaussianMove,
        double[] entryMove,
        double[] weights) {
      double[] settingMove = Vectors.select(entryMove, link.parents());
      for (int j = 0; j < settingMove.length; j++) {
        int parent = link.parents()[j];
        byEntry[parent] += Vectors.dot(amongSettings[j], settingMove);
        for (int i = link.first(); i < link.end(); i++) {
          double weighted = weights[i] * cross[j][i - link.first()];
          byGaussian[i] += weighted * settingMove[j];
          byEntry[parent] += weighted * gaussianMove[i];
        }
      }
    }
  }
}
