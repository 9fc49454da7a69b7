package org.rmlkit.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.check.Claim.Comparison;
import org.rmlkit.internal.problem.observations.Observations;
import org.rmlkit.internal.results.content.Digits;
import org.rmlkit.internal.runs.Request;
import org.rmlkit.internal.runs.Request.Call;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.internal.target.ResidualSlopes;

/** Each kind of derivative at one x, as a claim to test. The claims share their model calls. */
final class Claims {
  /** One random projection would all but hide a mistake about once in a hundred times. */
  private static final int ADJOINT_PROJECTIONS = 3;

  /** A sum or two lose this share of a number. */
  private static final double ROUNDING = 1e-15;

  private record Key(Call call, List<Double> numbers) {}

  private final Subject subject;
  private final ResidualSlopes whitening;
  private final double[] parameters;
  private final double noise;
  private final int[] fittedRows;
  private final Map<Key, Trial.Result> known = new HashMap<>();

  /** Takes x, and the noise of the model's whitened outputs. */
  Claims(Subject subject, double[] parameters, double noise) {
    this.subject = subject;
    this.parameters = parameters;
    this.noise = noise;
    whitening = subject.likelihood().typicalSlopes();
    fittedRows = subject.problem().observations().fittedRows();
  }

  Claim jacobian() {
    return ofOutputChange(
        "Jacobian", direction -> times(given(new Request(Call.JACOBIAN, parameters)), direction));
  }

  Claim tangent() {
    return ofOutputChange(
        "tangent product", direction -> given(new Request(Call.TANGENT, parameters, direction)));
  }

  /** Tests (Gᵀw)·v = w·(Gv) for random weights w. */
  Claim adjoint() {
    return new Claim(
        "adjoint product",
        (direction, step) ->
            bothSides(Call.VALUES, direction, step)
                .map(
                    sides -> {
                      double[] supplied = new double[ADJOINT_PROJECTIONS];
                      double[] differenced = new double[ADJOINT_PROJECTIONS];
                      for (int i = 0; i < ADJOINT_PROJECTIONS; i++) {
                        double[] weights = weights(i);
                        double[] pulled = given(new Request(Call.ADJOINT, parameters, weights));
                        supplied[i] = Vectors.dot(pulled, direction);
                        differenced[i] = Vectors.dot(weights, slope(sides, step));
                      }
                      double projected = Math.sqrt(ADJOINT_PROJECTIONS) * noiseOf(sides);
                      return new Comparison(supplied, differenced, step, projected, "");
                    }));
  }

  /** Tests Σ w ∇²g against differences of Gᵀw, with each entry scaled by its prior's slope. */
  Claim secondDerivatives(double[] scales) {
    double[] weights = weights(0);
    return new Claim(
        "second derivatives",
        (direction, step) ->
            bothSides(Call.JACOBIAN, direction, step)
                .map(
                    jacobians -> {
                      double[] matrix =
                          given(new Request(Call.SECOND_DERIVATIVES, parameters, weights));
                      List<double[]> sides =
                          jacobians.stream()
                              .map(each -> Vectors.product(scales, transposeTimes(each, weights)))
                              .toList();
                      return new Comparison(
                          Vectors.product(scales, times(matrix, direction)),
                          slope(sides, step),
                          step,
                          ROUNDING * Vectors.norm(sides.get(0)),
                          "");
                    }));
  }

  private Claim ofOutputChange(String name, UnaryOperator<double[]> change) {
    return new Claim(
        name,
        (direction, step) ->
            bothSides(Call.VALUES, direction, step)
                .map(
                    sides -> {
                      double[] supplied = change.apply(direction);
                      double[] differenced = slope(sides, step);
                      return new Comparison(
                          whitening.ofChange(supplied),
                          whitening.ofChange(differenced),
                          step,
                          noiseOf(sides),
                          worstRow(supplied, differenced, direction));
                    }));
  }

  private String worstRow(double[] supplied, double[] differenced, double[] direction) {
    Observations observations = subject.problem().observations();
    double[] errors = Vectors.select(Vectors.minus(supplied, differenced), fittedRows);
    int worst =
        IntStream.range(0, errors.length)
            .boxed()
            .max(
                Comparator.comparingDouble(
                    i -> Math.abs(errors[i]) / observations.noise().standardDeviation(i)))
            .orElseThrow();
    int row = fittedRows[worst];
    String name = Wording.printable(observations.names().get(row));
    int[] moved = IntStream.range(0, direction.length).filter(i -> direction[i] != 0).toArray();
    if (moved.length != 1) {
      return ", most of all at " + name;
    }
    return ": for "
        + name
        + " and "
        + Wording.printable(subject.prior().entryNames().get(moved[0]))
        + " it gives "
        + Digits.significant(supplied[row] / direction[moved[0]], 5)
        + ", and they give "
        + Digits.significant(differenced[row] / direction[moved[0]], 5);
  }

  /** Returns weights on the outputs that are standard normal on the whitened residuals. */
  private double[] weights(int index) {
    return whitening.outputWeights(
        RandomStream.of(0, "check weights", index).normals(fittedRows.length));
  }

  private double noiseOf(List<double[]> sides) {
    return noise + ROUNDING * Vectors.norm(whitening.ofChange(sides.get(0)));
  }

  private static double[] slope(List<double[]> sides, double step) {
    return Vectors.scaled(0.5 / step, Vectors.minus(sides.get(0), sides.get(1)));
  }

  private Optional<List<double[]>> bothSides(Call call, double[] direction, double step) {
    List<Trial.Result> results =
        results(
            List.of(
                new Request(call, Vectors.plusScaled(parameters, step, direction)),
                new Request(call, Vectors.plusScaled(parameters, -step, direction))));
    return results.stream().allMatch(Trial.Result::succeeded)
        ? Optional.of(results.stream().map(Trial.Result::values).toList())
        : Optional.empty();
  }

  private double[] given(Request request) {
    Trial.Result result = results(List.of(request)).get(0);
    if (!result.succeeded()) {
      throw new Claim.NotGiven(result.reason());
    }
    return result.values();
  }

  private List<Trial.Result> results(List<Request> requests) {
    List<Request> missing =
        requests.stream().filter(each -> !known.containsKey(key(each))).toList();
    List<Trial.Result> fresh = subject.trial().callAll(missing);
    for (int i = 0; i < missing.size(); i++) {
      known.put(key(missing.get(i)), fresh.get(i));
    }
    return requests.stream().map(each -> Objects.requireNonNull(known.get(key(each)))).toList();
  }

  private static Key key(Request request) {
    List<Double> numbers = new ArrayList<>();
    Arrays.stream(request.parameters()).forEach(numbers::add);
    Arrays.stream(request.vector()).forEach(numbers::add);
    return new Key(request.call(), numbers);
  }

  private static double[] times(double[] byRows, double[] vector) {
    double[] product = new double[byRows.length / vector.length];
    for (int i = 0; i < byRows.length; i++) {
      product[i / vector.length] += byRows[i] * vector[i % vector.length];
    }
    return product;
  }

  private static double[] transposeTimes(double[] byRows, double[] vector) {
    double[] product = new double[byRows.length / vector.length];
    for (int i = 0; i < byRows.length; i++) {
      product[i % product.length] += byRows[i] * vector[i / product.length];
    }
    return product;
  }
}
