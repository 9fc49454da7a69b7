package org.rmlkit.internal.target;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.ModelInputs;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.problem.prior.Prior;

/**
 * How exactly the model computes, and the finite-difference steps that follow from it.
 *
 * @param noise the length of the error in r from rounding, solver tolerances and printing
 * @param relativeNoise that error as a distance in z
 * @param outputs how the outputs were printed
 */
public record Precision(double noise, double relativeNoise, PrintedDigits outputs) {
  /** A change of the whitened residuals by this much changes a weight by about as much. */
  public static final double HARMLESS_NOISE = 0.01;

  /** What is assumed until measured. */
  static final Precision EXACT = new Precision(0, 0, PrintedDigits.FULL);

  /**
   * With the origin, enough for differences up to the fifth order, in which a smooth model
   * vanishes.
   */
  private static final int LINE_RUNS = 6;

  /** Fewer points have no second differences to average. */
  private static final int SHORTEST_LINE = 4;

  /** How far out, in z, a model that is flat along the line is run to see its digits. */
  private static final double[] REACHES = {1, -1, 1.5, -1.5, 2, -2};

  static final int MOST_RUNS = LINE_RUNS + REACHES.length;

  /** For a model whose runs showed nothing of its precision. */
  private static final Precision UNKNOWN =
      new Precision(0, Precision.SMOOTH_RELATIVE_NOISE, PrintedDigits.FULL);

  /** Wide enough to cross a simulator's jitter, narrow enough for high differences to vanish. */
  private static final double SPACING = Math.PI / 1571; // Not round, or x² would look rounded.

  /** Up to here, second differences are good to about a part in a thousand. */
  private static final double SMOOTH_RELATIVE_NOISE = 1e-9;

  /** An unknown sd may end up this many times smaller than the misses of a first run. */
  private static final double NOISE_OVERESTIMATE = 100;

  /** The steps that suit the rounding of doubles: a few times its square root and cube root. */
  private static final double SHORTEST_FIRST_STEP = 1e-7;

  private static final double SHORTEST_SECOND_STEP = 2e-5;

  /** In prior sds. Over more, a difference says little of the slope at its start. */
  private static final double LONGEST_FIRST_STEP = 0.1;

  private static final double LONGEST_SECOND_STEP = 0.2;

  /** Returns the step in z that balances a forward difference's truncation and noise. */
  public double firstStep() {
    return Math.min(
        LONGEST_FIRST_STEP, Math.max(SHORTEST_FIRST_STEP, 2 * Math.sqrt(relativeNoise)));
  }

  /** Returns the same for a second difference. */
  double secondStep() {
    return Math.min(
        LONGEST_SECOND_STEP, Math.max(SHORTEST_SECOND_STEP, 2 * Math.cbrt(relativeNoise)));
  }

  /**
   * Tells whether the noise is too large for determinants of second derivatives to be relied on.
   */
  public boolean isNoisy() {
    return relativeNoise > SMOOTH_RELATIVE_NOISE;
  }

  /**
   * Measures along a short line. High-order differences of a smooth function vanish, so what
   * remains of them is noise. Rounding too coarse to show there is read off the digits.
   */
  public static Precision measure(
      Point origin,
      Function<List<double[]>, List<Point>> model,
      ProblemDefinition problem,
      Likelihood likelihood,
      UnaryOperator<double[]> asReceived) {
    Prior prior = problem.prior();
    ResidualSlopes whitening = likelihood.typicalSlopes();
    double[] direction = direction(0, prior.dimension());
    double length = Vectors.norm(direction);
    List<double[]> positions = new ArrayList<>();
    for (int i = 1; i <= LINE_RUNS; i++) {
      positions.add(Vectors.plusScaled(origin.position(), i * SPACING / length, direction));
    }
    List<Point> line = new ArrayList<>(List.of(origin));
    model.apply(positions).stream().takeWhile(p -> !p.hasFailed()).forEach(line::add);
    if (line.size() < SHORTEST_LINE) {
      return UNKNOWN;
    }
    List<double[]> outputs = line.stream().map(Point::predicted).toList();
    List<double[]> computed = outputs.subList(1, outputs.size());
    if (computed.stream().allMatch(each -> Arrays.equals(each, origin.predicted()))) {
      // A plateau's digits say nothing, but coarse printing looks just as flat from here.
      computed = outputsFurtherOut(origin, model);
    }
    if (computed.isEmpty()) {
      return UNKNOWN;
    }
    PrintedDigits digits = PrintedDigits.of(computed);
    double noise =
        Math.max(
            noiseFromDifferences(outputs, whitening),
            Vectors.norm(whitening.ofChange(digits.roundingErrors(origin.predicted()))));
    double[] rise = Vectors.minus(outputs.get(outputs.size() - 1), origin.predicted());
    double slope = Vectors.norm(whitening.ofChange(rise)) / ((line.size() - 1) * SPACING);
    double leastSlope = 1;
    if (likelihood.estimatesNoise()) {
      // The whitening is by the priors' medians, and a vague prior's may be absurdly high.
      double[] misses = Vectors.minus(origin.predicted(), problem.observations().values());
      double typicalMiss =
          Vectors.norm(whitening.ofChange(misses)) / Math.sqrt(likelihood.fittedCount());
      leastSlope = Math.min(1, typicalMiss / NOISE_OVERESTIMATE);
    }
    double relative =
        Math.max(
            noise / Math.max(leastSlope, slope),
            inputRounding(line, prior, problem.inputs(), asReceived));
    return new Precision(noise, Double.isFinite(relative) ? relative : 0, digits);
  }

  /** Returns a direction that moves every entry by 0.5 to 1.5. */
  private static double[] direction(int index, int dimension) {
    double[] direction = RandomStream.of(0, "precision", index).normals(dimension);
    for (int j = 0; j < direction.length; j++) {
      direction[j] = Math.copySign(0.5 + Math.abs(Math.tanh(direction[j])), direction[j]);
    }
    return direction;
  }

  /** Returns outputs from across the prior that differ from the origin's. */
  private static List<double[]> outputsFurtherOut(
      Point origin, Function<List<double[]>, List<Point>> model) {
    double[] centre = new double[origin.position().length];
    List<double[]> positions = new ArrayList<>();
    for (int i = 0; i < REACHES.length; i++) {
      positions.add(Vectors.plusScaled(centre, REACHES[i], direction(i / 2, centre.length)));
    }
    return model.apply(positions).stream()
        .filter(point -> !point.hasFailed())
        .map(Point::predicted)
        .filter(each -> !Arrays.equals(each, origin.predicted()))
        .toList();
  }

  private static double noiseFromDifferences(List<double[]> outputs, ResidualSlopes whitening) {
    List<double[]> differences = outputs;
    double amplification = 1;
    double smallest = Double.POSITIVE_INFINITY;
    for (int order = 1; differences.size() > 2; order++) {
      List<double[]> next = new ArrayList<>();
      double sumOfSquares = 0;
      for (int i = 1; i < differences.size(); i++) {
        next.add(Vectors.minus(differences.get(i), differences.get(i - 1)));
        sumOfSquares += Vectors.squaredNorm(whitening.ofChange(next.get(i - 1)));
      }
      // A difference of order k multiplies the variance of white noise by (2k choose k).
      amplification *= (4.0 * order - 2) / order;
      smallest = Math.min(smallest, Math.sqrt(sumOfSquares / next.size() / amplification));
      differences = next;
    }
    return smallest;
  }

  /** Returns the largest shift in z from the rounding of x on its way into the model. */
  private static double inputRounding(
      List<Point> line, Prior prior, ModelInputs inputs, UnaryOperator<double[]> asReceived) {
    double largest = 0;
    for (Point point : line) {
      double[] sent = inputs.select(point.parameters());
      double[] received = asReceived.apply(sent.clone());
      double[] slopes = inputs.select(prior.slopes(point.position()));
      for (int i = 0; i < slopes.length; i++) {
        if (slopes[i] != 0) {
          largest = Math.max(largest, Math.abs((received[i] - sent[i]) / slopes[i]));
        }
      }
    }
    return largest;
  }
}
