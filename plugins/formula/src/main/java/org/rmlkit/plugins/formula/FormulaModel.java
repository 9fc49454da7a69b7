package org.rmlkit.plugins.formula;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.rmlkit.spi.Ability;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.Outcome;

/** Runs tapes that together cover all observations. Each thread has its own working memory. */
final class FormulaModel implements ForwardModel {
  private final List<String> observationNames;
  private final boolean isIndexedByRow;

  // One for each model on purpose: the memory's layout is that of this model's tapes.
  @SuppressWarnings("ThreadLocalUsage")
  private final ThreadLocal<Evaluator[]> evaluators;

  FormulaModel(List<Tape> tapes, List<String> observationNames) {
    this.observationNames = observationNames;
    isIndexedByRow =
        tapes.stream().flatMap(tape -> Stream.of(tape.inputs())).anyMatch(Tape.Input::variesByRow);
    evaluators =
        ThreadLocal.withInitial(() -> tapes.stream().map(Evaluator::new).toArray(Evaluator[]::new));
  }

  @Override
  public Set<Ability> abilities() {
    // With an index by row the Jacobian is mostly zeros, which a product with it can skip.
    return isIndexedByRow
        ? Set.of(Ability.JACOBIAN, Ability.SECOND_DERIVATIVES, Ability.ADJOINT)
        : Set.of(Ability.JACOBIAN, Ability.SECOND_DERIVATIVES);
  }

  @Override
  public Outcome evaluate(double[] parameters) {
    double[] values = new double[observationNames.size()];
    for (Evaluator evaluator : evaluators.get()) {
      evaluator.evaluate(parameters, values);
    }
    return Outcomes.byObservation("value", values, observationNames);
  }

  @Override
  public Outcome jacobian(double[] parameters) {
    int width = parameters.length;
    double[] matrix = new double[Math.multiplyExact(observationNames.size(), width)];
    forEachSlope(parameters, (row, entry, slope) -> matrix[row * width + entry] += slope);
    return Outcomes.byObservation("derivative", matrix, observationNames);
  }

  @Override
  public Outcome adjoint(double[] parameters, double[] weights) {
    double[] sums = new double[parameters.length];
    forEachSlope(
        parameters, (row, entry, slope) -> sums[entry] += Operation.times(weights[row], slope));
    return Outcomes.summed("derivative", sums);
  }

  @Override
  public Outcome secondDerivatives(double[] parameters, double[] weights) {
    double[] matrix = new double[Math.multiplyExact(parameters.length, parameters.length)];
    for (Evaluator evaluator : evaluators.get()) {
      evaluator.differentiator().addSecondDerivatives(parameters, weights, matrix);
    }
    return Outcomes.summed("second derivative", matrix);
  }

  /** Hands over all terms of the Jacobian that can differ from zero. */
  void forEachSlope(double[] parameters, Differentiator.SlopeConsumer consumer) {
    for (Evaluator evaluator : evaluators.get()) {
      evaluator.differentiator().forEachSlope(parameters, consumer);
    }
  }
}
