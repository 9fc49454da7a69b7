package org.rmlkit.internal.methods.ensemble;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Cholesky;
import org.rmlkit.internal.algebra.Products;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.prior.GaussianMap;
import org.rmlkit.internal.search.solve.Perturbation;

/**
 * Moves members toward the minimum of their own RML cost, ½|z − z₀|² + ½|r − e|², on the regression
 * and so with no run. Each takes Gauss-Newton steps with its own slope: the common one, and in the
 * leading directions that of the bend at its place.
 */
final class MemberSolver {
  /** Few enough that a member's own slope is cheap; weaker directions hardly bend. */
  private static final int BENT_DIRECTIONS = 40;

  /** Halves a step along a direction that the data barely inform, where the slope is least sure. */
  private static final double DAMPING = 1;

  /** A step that the regression itself expects to fail is halved, this often at most. */
  private static final int HALVINGS = 3;

  /**
   * A member's place, in the terms of the directions.
   *
   * @param offset λ, from the member's z₀
   * @param response of r − e
   * @param products q with each run
   */
  private record Place(double[] offset, double[] response, double[] products) {
    double cost() {
      return Vectors.squaredNorm(offset) + Vectors.squaredNorm(response);
    }
  }

  private final Directions directions;
  private final Regression regression;
  private final GaussianMap map;
  private final int bent;

  /** For each leading direction, the change of q with each run. */
  private final double[][] productChanges;

  /** For each leading response, the weight of each run's bend. */
  private final double[][] bendWeights;

  MemberSolver(Directions directions, GaussianMap map) {
    this.directions = directions;
    this.map = map;
    regression = directions.regression();
    bent = Math.min(BENT_DIRECTIONS, directions.count());
    productChanges = regression.kernel().productChanges(scoresOf(directions.leading(bent)));
    bendWeights =
        Products.combinations(
            Arrays.copyOf(directions.responseWeights(), bent),
            regression.runWeights(),
            regression.kernel().runCount());
  }

  /** Returns the minimum of the linear part of each member's problem. */
  static double[][] solveLinear(
      Directions directions, GaussianMap map, List<Perturbation> members) {
    double[][] anchors = anchorsOf(members);
    double[][] scores = Arrays.stream(anchors).map(map::apply).toArray(double[][]::new);
    double[][] steps = perturbed(directions, directions.regression().linearAt(scores), members);
    for (double[] step : steps) {
      Arrays.setAll(step, a -> -step[a] / (directions.strength(a) + 1 / directions.strength(a)));
    }
    return sums(anchors, directions.vectors(steps));
  }

  /** Returns z for members that have not been run. */
  double[][] place(List<Perturbation> members) {
    double[][] positions = solveLinear(directions, map, members);
    double[] whole = new double[positions.length];
    Arrays.fill(whole, 1);
    return step(members, positions, predict(positions), whole);
  }

  /**
   * Returns a better z for members that have been run, from their own residuals.
   *
   * @param shares how much of its step each takes
   * @param realign whether to take back the earlier moves that lie outside the present directions.
   *     They carry an older slope's error, but taking them back disturbs the fit.
   */
  double[][] correct(
      List<Perturbation> members,
      double[][] positions,
      double[][] residuals,
      double[] shares,
      boolean realign) {
    double[][] components = regression.components().project(residuals);
    if (!realign) {
      return step(members, positions, components, shares);
    }
    double[][] aligned = sums(anchorsOf(members), directions.vectors(offsets(members, positions)));
    double[][] before = predict(positions);
    double[][] after = predict(aligned);
    Arrays.setAll(components, i -> Vectors.plus(components[i], Vectors.minus(after[i], before[i])));
    return step(members, aligned, components, shares);
  }

  /** Returns each member's squared distance from its own minimum, in posterior sds. */
  double[] distances(List<Perturbation> members, double[][] positions, double[][] residuals) {
    return places(members, positions, regression.components().project(residuals)).stream()
        .mapToDouble(place -> newtonStep(place, 0).gain)
        .toArray();
  }

  /** Returns the regression's components at each z. */
  double[][] predict(double[][] positions) {
    double[][] scores = scoresOf(positions);
    return regression.predict(scores, regression.kernel().productsWith(scores));
  }

  private double[][] step(
      List<Perturbation> members, double[][] positions, double[][] components, double[] shares) {
    List<Place> places = places(members, positions, components);
    double[][] steps = new double[places.size()][];
    Arrays.setAll(steps, i -> Vectors.scaled(shares[i], safeStep(places.get(i))));
    return sums(positions, directions.vectors(steps));
  }

  private List<Place> places(
      List<Perturbation> members, double[][] positions, double[][] components) {
    double[][] offsets = offsets(members, positions);
    double[][] responses = perturbed(directions, components, members);
    double[][] products = regression.kernel().productsWith(scoresOf(positions));
    return IntStream.range(0, positions.length)
        .mapToObj(i -> new Place(offsets[i], responses[i], products[i]))
        .toList();
  }

  private double[] safeStep(Place place) {
    double[] step = newtonStep(place, DAMPING).change;
    for (int i = 0; i < HALVINGS && !(moved(place, step).cost() < place.cost()); i++) {
      step = Vectors.scaled(0.5, step);
    }
    return step;
  }

  /** A change of λ, and the fall in twice the cost that it promises. */
  private record Step(double[] change, double gain) {}

  private Step newtonStep(Place place, double damping) {
    double[] gradient = place.offset.clone();
    double[] change = new double[gradient.length];
    for (int a = bent; a < change.length; a++) {
      double strength = directions.strength(a);
      gradient[a] += strength * place.response[a];
      change[a] = -gradient[a] / (1 + damping + strength * strength);
    }
    if (bent > 0) {
      double[][] slope = ownSlope(place);
      double[] response = Arrays.copyOf(place.response, bent);
      for (int a = 0; a < bent; a++) {
        gradient[a] += Vectors.dot(slope[a], response);
      }
      double[] leading =
          Cholesky.ofSemidefinite(
                  Products.flat(Products.symmetricDots(slope, slope)), bent, 1 + damping)
              .solve(Arrays.copyOf(gradient, bent));
      System.arraycopy(Vectors.scaled(-1, leading), 0, change, 0, bent);
    }
    return new Step(change, -Vectors.dot(change, gradient));
  }

  /** Returns for each leading direction the change of each leading response. */
  private double[][] ownSlope(Place place) {
    double[] bendSlopes = Arrays.stream(place.products).map(RunKernel::bendSlope).toArray();
    double[][] bendChanges = new double[bent][];
    Arrays.setAll(bendChanges, a -> Vectors.product(bendSlopes, productChanges[a]));
    double[][] slope = Products.dots(bendChanges, bendWeights);
    for (int a = 0; a < bent; a++) {
      slope[a][a] += directions.strength(a);
    }
    return slope;
  }

  private Place moved(Place place, double[] step) {
    double[] products = place.products.clone();
    for (int a = 0; a < bent; a++) {
      Vectors.addScaled(products, step[a], productChanges[a]);
    }
    double[] bendChanges = new double[products.length];
    Arrays.setAll(
        bendChanges, i -> RunKernel.bend(products[i]) - RunKernel.bend(place.products[i]));
    double[] response = place.response.clone();
    for (int a = 0; a < step.length; a++) {
      response[a] +=
          directions.strength(a) * step[a]
              + (a < bent ? Vectors.dot(bendWeights[a], bendChanges) : 0);
    }
    return new Place(Vectors.plus(place.offset, step), response, products);
  }

  private double[][] offsets(List<Perturbation> members, double[][] positions) {
    double[][] moves = new double[positions.length][];
    Arrays.setAll(moves, i -> Vectors.minus(positions[i], members.get(i).anchor()));
    return directions.coordinates(moves);
  }

  private double[][] scoresOf(double[][] positions) {
    return Arrays.stream(positions).map(map::apply).toArray(double[][]::new);
  }

  private static double[][] perturbed(
      Directions directions, double[][] components, List<Perturbation> members) {
    double[][] noise = members.stream().map(Perturbation::noise).toArray(double[][]::new);
    double[][] responses = directions.responses(components);
    double[][] responseNoise = directions.responseNoise(noise);
    Arrays.setAll(responses, i -> Vectors.minus(responses[i], responseNoise[i]));
    return responses;
  }

  private static double[][] anchorsOf(List<Perturbation> members) {
    return members.stream().map(Perturbation::anchor).toArray(double[][]::new);
  }

  private static double[][] sums(double[][] left, double[][] right) {
    double[][] sums = new double[left.length][];
    Arrays.setAll(sums, i -> Vectors.plus(left[i], right[i]));
    return sums;
  }
}
