package org.rmlkit.internal.target;

import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.problem.observations.Censoring;
import org.rmlkit.internal.problem.observations.ErrorCorrelation;
import org.rmlkit.internal.problem.observations.ErrorGroup;
import org.rmlkit.internal.problem.observations.ErrorWidth;
import org.rmlkit.internal.problem.observations.Observations;
import org.rmlkit.internal.runs.StudyFailedException;
import org.rmlkit.spi.ErrorModel;
import org.rmlkit.spi.InvalidInputException;

/**
 * The errors of one group at one x. Vectors that it returns have an entry for each row of the
 * group, and the outputs g that it takes are all of the model's.
 */
final class ErrorTerm {
  /**
   * The group's −log likelihood, as ½|w|² + C.
   *
   * @param residuals w, the rows' residuals with their correlation taken out
   * @param rest C
   */
  record Score(double[] residuals, double rest) {}

  private final Observations observations;
  private final ErrorGroup group;
  private final int[] rows;
  private final ErrorModel[] models;
  private final @Nullable ErrorCorrelation correlation;

  private ErrorTerm(Observations observations, ErrorGroup group, double[] parameters) {
    this.observations = observations;
    this.group = group;
    rows = group.rows();
    models = group.models().apply(parameters);
    correlation = group.correlation().map(source -> source.apply(parameters)).orElse(null);
  }

  /** Returns the term, or null if x makes a setting invalid. */
  static @Nullable ErrorTerm at(double[] parameters, ErrorGroup group, Observations observations) {
    try {
      return new ErrorTerm(observations, group, parameters);
    } catch (InvalidInputException invalidSetting) {
      return null;
    }
  }

  /** Returns the score, or null if the outputs cannot give the measurements. */
  @Nullable Score score(double[] predicted) {
    double[] residuals = new double[rows.length];
    double rest = correlation == null ? 0 : correlation.logDeterminant();
    for (int i = 0; i < rows.length; i++) {
      RowScore score = scoreOf(i, predicted);
      if (!score.isPossible()) {
        return null;
      }
      residuals[i] = score.residual();
      rest += score.rest();
    }
    if (correlation != null) {
      correlation.solve(residuals);
    }
    return new Score(residuals, rest);
  }

  RowScore scoreOf(int index, double[] predicted) {
    int row = rows[index];
    try {
      return RowScore.of(
          models[index], observations.censoring(row), observations.values()[row], predicted[row]);
    } catch (RuntimeException thrown) {
      throw fault(index, predicted, thrown);
    }
  }

  RowSlope slopeOf(int index, double[] predicted) {
    int row = rows[index];
    Censoring censoring = observations.censoring(row);
    return guarded(
        index,
        predicted,
        () -> RowSlope.of(models[index], censoring, observations.values()[row], predicted[row]));
  }

  @Nullable ErrorCorrelation correlation() {
    return correlation;
  }

  /** Returns each row's residual before decorrelation; NaN where it is impossible. */
  double[] residuals(double[] predicted) {
    double[] residuals = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      RowScore score = scoreOf(i, predicted);
      residuals[i] = score.isPossible() ? score.residual() : Double.NaN;
    }
    return residuals;
  }

  /** Returns each row's log likelihood, given the other rows. */
  double[] logDensities(double[] predicted) {
    double[] densities =
        correlation == null
            ? new double[rows.length]
            : correlation.gainsFromTheOthers(residuals(predicted));
    Arrays.setAll(densities, i -> densities[i] + scoreOf(i, predicted).logDensity());
    return densities;
  }

  /** Returns the size of each row's error, near its measured value. */
  double[] widths() {
    double[] values = observations.values();
    double[] widths = new double[rows.length];
    Arrays.setAll(
        widths, i -> guarded(i, values, () -> ErrorWidth.near(values[rows[i]], models[i])));
    return widths;
  }

  /** Simulates each row's measurement. */
  double[] draw(double[] predicted, RandomStream random) {
    double[] correlated =
        correlation == null ? null : correlation.apply(random.normals(rows.length));
    double[] measured = new double[rows.length];
    Arrays.setAll(
        measured,
        i ->
            guarded(
                i,
                predicted,
                () ->
                    correlated == null
                        ? models[i].draw(predicted[rows[i]], random.asGenerator())
                        : models[i].measurementAt(correlated[i], predicted[rows[i]])));
    return measured;
  }

  /** Simulates the residual of a row whose prediction is its measured value. */
  double drawResidual(int index, RandomStream random) {
    double[] values = observations.values();
    double predicted = values[rows[index]];
    ErrorModel model = models[index];
    return guarded(
        index,
        values,
        () -> model.residual(model.draw(predicted, random.asGenerator()), predicted));
  }

  private <T> T guarded(int index, double[] predicted, Supplier<T> pluginCall) {
    try {
      return pluginCall.get();
    } catch (RuntimeException thrown) {
      throw fault(index, predicted, thrown);
    }
  }

  private StudyFailedException fault(int index, double[] predicted, RuntimeException thrown) {
    return new StudyFailedException(
        "The error model '"
            + group.type()
            + "' threw "
            + thrown
            + " for the observation '"
            + observations.names().get(rows[index])
            + "' and the prediction "
            + predicted[rows[index]]
            + ". That is a fault of its plugin: it must take any prediction, and give a log"
            + " density of negative infinity for an impossible one.",
        thrown);
  }
}
