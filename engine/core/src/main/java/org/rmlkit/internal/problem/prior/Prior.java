package org.rmlkit.internal.problem.prior;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.spi.Parameter;
import org.rmlkit.spi.Transform;

/**
 * The anamorphosis x_i = T_i(y_i), y = Lz, from independent standard normals to parameters. A link
 * makes T_i depend on other entries of x.
 *
 * @param parameters the parameters as declared
 * @param transforms each entry's own distribution. That is T_i, but for a linked entry, where it is
 *     an estimate that serves to describe the prior and never to sample it.
 * @param gaussianMap L
 * @param links the priors that depend on other entries
 * @param periodicEntries those whose range is joined at its ends
 * @param start the z from which the user wants one search to begin
 */
public record Prior(
    List<Parameter> parameters,
    List<Transform> transforms,
    GaussianMap gaussianMap,
    Links links,
    BitSet periodicEntries,
    Optional<double[]> start) {
  /** Transforms are promised to be finite out to here, where the prior density is e^-450. */
  public static final double FARTHEST_GAUSSIAN = 30;

  /** Makes a prior without links, periodic entries or a start. */
  public Prior(List<Parameter> parameters, List<Transform> transforms, GaussianMap gaussianMap) {
    this(parameters, transforms, gaussianMap, Links.NONE, new BitSet(), Optional.empty());
  }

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

  /** Returns x for z. It holds NaN where z is impossible; see {@link #isPossible}. */
  public double[] toPhysical(double[] independent) {
    double[] gaussians = gaussians(independent);
    double[] values = new double[gaussians.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = links.isLinked(i) ? Double.NaN : transforms.get(i).toPhysical(gaussians[i]);
    }
    for (Link link : links.inOrder()) {
      Transform given = link.given(values);
      for (int i = link.first(); given != null && i < link.end(); i++) {
        values[i] = given.toPhysical(gaussians[i]);
      }
    }
    return values;
  }

  /**
   * Returns x for z with some entries known. Ties and links follow those, and correlations do not.
   *
   * @param known x, with NaN for each entry that z is to give
   */
  public double[] toPhysicalGiven(double[] independent, double[] known) {
    double[] gaussians = gaussians(independent);
    double[] values = known.clone();
    for (int i = 0; i < values.length; i++) {
      if (Double.isNaN(known[i]) && !links.isLinked(i)) {
        values[i] = transforms.get(i).toPhysical(gaussians[i]);
      }
    }
    values = followTies(values);
    for (Link link : links.inOrder()) {
      Transform given = link.given(values);
      for (int i = link.first(); i < link.end(); i++) {
        if (transforms.get(i) instanceof Tied tied) {
          values[i] = tied.ratio() * values[tied.leader()];
        } else if (Double.isNaN(known[i]) && given != null) {
          values[i] = given.toPhysical(gaussians[i]);
        }
      }
    }
    return values;
  }

  /** Returns an entry's prior given the others in x, or none if it is impossible there. */
  public Optional<Transform> transformGiven(int entry, double[] physical) {
    Optional<Link> link = links.of(entry);
    return link.isPresent()
        ? Optional.ofNullable(link.get().given(physical))
        : Optional.of(transforms.get(entry));
  }

  /**
   * Tells whether an x from {@link #toPhysical} is one that the prior allows. It is not if a link's
   * settings contradict each other there, which they may for a thousandth of the prior at most. The
   * density is then zero, and the model must not be run.
   */
  public static boolean isPossible(double[] physical) {
    for (double value : physical) {
      if (Double.isNaN(value)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Returns the shortest z that gives an x, or none if the prior cannot give it: a value is out of
   * bounds, differs from a fixed or tied one, or is no mixture of a low-rank prior's patterns. A
   * discrete value gets the middle of its step.
   *
   * @param physical x, with NaN for each entry that may be anything
   */
  public Optional<double[]> toGaussian(double[] physical) {
    return PriorInverse.of(this, physical, true);
  }

  /** Is like {@link #toGaussian}, but takes the best fit where patterns or ties cannot give x. */
  public Optional<double[]> nearestGaussian(double[] physical) {
    return PriorInverse.of(this, physical, false);
  }

  /** Tells whether a y is near enough to 0 for a transform to be asked about it. */
  public static boolean isWithinReach(double gaussian) {
    return Math.abs(gaussian) <= FARTHEST_GAUSSIAN;
  }

  /** Returns the derivatives of x at z. */
  public PriorSlopes slopesAt(double[] independent) {
    return new PriorSlopes(this, independent);
  }

  /** Returns ∂x_i/∂y_i at z: how far each entry moves by itself. */
  public double[] slopes(double[] independent) {
    return slopesAt(independent).own();
  }

  /**
   * Returns positions that no slope leads to from z: those with one discrete entry changed, and
   * those with one periodic entry at the other end of its range.
   */
  public List<double[]> neighbours(double[] independent) {
    return Neighbours.of(this, independent);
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

  /** Tells whether an entry of x takes separate values, so that its slope is 0 everywhere. */
  public boolean isDiscrete(int entry) {
    return transforms.get(entry).isDiscrete() && !transforms.get(entry).isConstant();
  }

  /** Returns the length of an entry's range if its ends are joined. */
  public OptionalDouble period(int entry) {
    Transform transform = transforms.get(entry);
    return periodicEntries.get(entry)
        ? OptionalDouble.of(transform.upperBound() - transform.lowerBound())
        : OptionalDouble.empty();
  }

  /** Returns the entries of x on which this entry's prior depends directly. */
  public int[] parentsOf(int entry) {
    return links.of(entry).map(link -> link.parents().clone()).orElse(new int[0]);
  }

  /** Tells whether another prior has any entry of this parameter as a setting. */
  public boolean isNamedByPrior(Parameter parameter) {
    return IntStream.range(parameter.offset(), parameter.offset() + parameter.size())
        .anyMatch(links::isParent);
  }

  /** Returns the coordinates of z that move a parameter while its prior's settings stay. */
  public int[] coordinatesOf(Parameter parameter) {
    BitSet entries = new BitSet();
    entries.set(parameter.offset(), parameter.offset() + parameter.size());
    return ownCoordinates(entries);
  }

  /** Returns the coordinates of z that can move any of some entries, by way of links too. */
  public int[] coordinatesMoving(int[] entries) {
    BitSet moving = new BitSet();
    Arrays.stream(entries).forEach(moving::set);
    for (int k = links.inOrder().size() - 1; k >= 0; k--) {
      Link link = links.inOrder().get(k);
      if (!moving.get(link.first(), link.end()).isEmpty()) {
        Arrays.stream(link.parents()).forEach(moving::set);
      }
    }
    return ownCoordinates(moving);
  }

  private int[] ownCoordinates(BitSet entries) {
    // Weights without any pattern, so that no terms cancel.
    RandomStream random = RandomStream.of(0, "coordinates", 0);
    double[] weights = new double[entryCount()];
    entries.stream().forEach(entry -> weights[entry] = random.normal());
    double[] reached = gaussianMap.applyTransposed(weights);
    return IntStream.range(0, reached.length).filter(i -> reached[i] != 0).toArray();
  }

  /** Returns y for z. */
  double[] gaussians(double[] independent) {
    double[] values = gaussianMap.apply(independent);
    for (int i = 0; i < values.length; i++) {
      if (isBeyondReach(i, values[i])) {
        values[i] = Math.copySign(FARTHEST_GAUSSIAN, values[i]);
      }
    }
    return values;
  }

  /** Tells whether z lies at or past the last y that some entry's transform can be asked about. */
  public boolean isAtLimit(double[] independent) {
    double[] values = gaussianMap.apply(independent);
    return IntStream.range(0, values.length)
        .anyMatch(i -> isBeyondReach(i, values[i] + Math.signum(values[i])));
  }

  /** A transform that is straight all the way out, as a normal prior's is, has no limit. */
  private boolean isBeyondReach(int entry, double gaussian) {
    if (isWithinReach(gaussian)) {
      return false;
    }
    Transform transform = transforms.get(entry);
    double slope = transform.derivative(0);
    return links.isLinked(entry)
        || !(slope > 0)
        || transform.derivative(Math.copySign(FARTHEST_GAUSSIAN, gaussian)) != slope;
  }
}
