package org.rmlkit.plugins.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rmlkit.plugins.formula.solver.Integration;
import org.rmlkit.plugins.formula.solver.IntegrationLimits;
import org.rmlkit.plugins.formula.solver.Solution;
import org.rmlkit.spi.Ability;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.Outcome;

/**
 * Integrates each series, and then works out what was observed. A moment is one time of one series.
 * The formulas of what was observed see an x that goes on with the states of every moment in turn.
 */
final class OdeModel implements ForwardModel {
  /** Enough states for a message to show which has gone astray. */
  private static final int MOST_STATES_SHOWN = 12;

  /** One integration: its equations, and the rising times at which it is observed. */
  record Series(RateTape tape, double start, double[] times, IntegrationLimits limits) {}

  /** The states at a moment, each followed by its derivatives by these parameters. */
  private record Moment(double[] states, Tape.Input[] parameters) {}

  private final List<String> stateNames;
  private final List<Series> series;
  private final FormulaModel observed;
  private final List<String> observationNames;
  private volatile boolean cancelled;

  OdeModel(
      List<String> stateNames,
      List<Series> series,
      List<Tape> observed,
      List<String> observationNames) {
    this.stateNames = stateNames;
    this.series = series;
    this.observed = new FormulaModel(observed, observationNames);
    this.observationNames = observationNames;
  }

  @Override
  public Set<Ability> abilities() {
    return series.stream().anyMatch(each -> each.tape.hasMovingJump)
        ? Set.of()
        : Set.of(Ability.JACOBIAN);
  }

  @Override
  public Outcome evaluate(double[] parameters) {
    return integrate(parameters, false, (extended, moments) -> observed.evaluate(extended));
  }

  @Override
  public Outcome jacobian(double[] parameters) {
    return integrate(
        parameters, true, (extended, moments) -> chainRule(extended, moments, parameters.length));
  }

  @Override
  public void cancel() {
    cancelled = true;
  }

  private Outcome integrate(
      double[] parameters,
      boolean withSensitivities,
      BiFunction<double[], List<Moment>, Outcome> observe) {
    List<Moment> moments = new ArrayList<>();
    for (Series each : series) {
      TapeEquations equations = new TapeEquations(each.tape, parameters, withSensitivities);
      Solution solution =
          Integration.solve(
              equations, each.limits, each.start, equations.initial(), each.times, () -> cancelled);
      if (solution instanceof Solution.Abandoned abandoned) {
        return explain(abandoned);
      }
      for (double[] states : ((Solution.Reached) solution).states()) {
        moments.add(new Moment(states, each.tape.parameters));
      }
    }
    int next = parameters.length;
    double[] extended = Arrays.copyOf(parameters, next + moments.size() * stateNames.size());
    for (Moment moment : moments) {
      for (int state = 0; state < stateNames.size(); state++) {
        extended[next++] = valueOf(state, moment.states);
      }
    }
    return observe.apply(extended, moments);
  }

  private Outcome chainRule(double[] extended, List<Moment> moments, int width) {
    double[] matrix = new double[Math.multiplyExact(observationNames.size(), width)];
    observed.forEachSlope(
        extended,
        (row, entry, slope) -> {
          if (entry < width) {
            matrix[row * width + entry] += slope;
            return;
          }
          Moment moment = moments.get((entry - width) / stateNames.size());
          int first = (entry - width) % stateNames.size() * (1 + moment.parameters.length) + 1;
          for (int j = 0; j < moment.parameters.length; j++) {
            matrix[row * width + moment.parameters[j].entryAt(0)] +=
                Operation.times(slope, moment.states[first + j]);
          }
        });
    return Outcomes.byObservation("derivative", matrix, observationNames);
  }

  private Outcome explain(Solution.Abandoned end) {
    String where =
        IntStream.range(0, Math.min(stateNames.size(), MOST_STATES_SHOWN))
            .mapToObj(state -> stateNames.get(state) + " = " + valueOf(state, end.states()))
            .collect(
                Collectors.joining(
                    ", ", "\nIt stopped at the time " + end.time() + ", with ", "."));
    return switch (end.cause()) {
      case CANCELLED -> Outcome.incomplete("The integration was cancelled.");
      case NO_STEP ->
          Outcome.failure(
              "The integration cannot go on: a state grows without bound, or a rate is undefined."
                  + where);
      case TOO_MANY_STEPS ->
          Outcome.failure(
              "The integration needs more steps than 'max_steps'."
                  + where
                  + " Raise 'max_steps' or 'tolerance', or smooth a rate that jumps back and forth.");
    };
  }

  private double valueOf(int state, double[] states) {
    return states[state * (states.length / stateNames.size())];
  }
}
