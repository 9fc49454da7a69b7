package org.rmlkit.plugins.formula;

import static org.rmlkit.plugins.formula.Operation.times;

import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Automatic differentiation of a tape, on one thread. One reverse sweep gives a block of the
 * Jacobian's rows. Differentiating that sweep along one parameter gives a row of the Hessian.
 */
final class Differentiator {
  /** Takes one term of ∂g_row/∂x_entry. Terms for the same row and entry add up. */
  @FunctionalInterface
  interface SlopeConsumer {
    void add(int row, int entry, double slope);
  }

  private final Tape tape;
  private final Evaluator evaluator;
  private final int blockSize;
  private final Link[] links;
  private final double[][] adjoints;
  private final double[][] tangents;
  private final double[][] adjointTangents;

  Differentiator(Tape tape, Evaluator evaluator, double[][] values, int blockSize) {
    this.tape = tape;
    this.evaluator = evaluator;
    this.blockSize = blockSize;
    adjoints = new double[tape.slotCount()][blockSize];
    tangents = new double[tape.slotCount()][blockSize];
    adjointTangents = new double[tape.slotCount()][blockSize];
    links =
        Stream.concat(Stream.of(tape.sharedSteps()), Stream.of(tape.rowSteps()))
            .flatMap(step -> Link.allOf(step, tape.active(), values))
            .toArray(Link[]::new);
  }

  /** Hands over the derivatives of this tape's rows. Those that it leaves out are zero. */
  void forEachSlope(double[] parameters, SlopeConsumer consumer) {
    int[] rows = tape.rows();
    evaluator.start(parameters);
    for (int row = 0; row < rows.length; row += blockSize) {
      int count = evaluator.runBlock(parameters, row);
      clear(adjoints);
      Arrays.fill(adjoints[tape.result()], 1);
      sweepBack(count);
      for (Tape.Input input : tape.inputs()) {
        double[] slopes = adjoints[input.slot()];
        for (int i = 0; i < count; i++) {
          consumer.add(rows[row + i], input.entryAt(row + i), slopes[i]);
        }
      }
    }
  }

  /** Adds Σ w_i ∇²g_i over this tape's rows to an n × n matrix. */
  void addSecondDerivatives(double[] parameters, double[] weights, double[] matrix) {
    Tape.Input[] inputs = tape.inputs();
    evaluator.start(parameters);
    for (int row = 0; row < tape.rowCount(); row += blockSize) {
      int count = evaluator.runBlock(parameters, row);
      clear(adjoints);
      for (int i = 0; i < count; i++) {
        adjoints[tape.result()][i] = weights[tape.rows()[row + i]];
      }
      sweepBack(count);
      for (Link link : links) {
        link.updateCurvatures(count);
      }
      for (int j = 0; j < inputs.length; j++) {
        differentiateSweep(inputs[j], count);
        for (int k = 0; k <= j; k++) {
          addPair(inputs[j], inputs[k], row, count, matrix, parameters.length);
        }
      }
    }
  }

  /**
   * Adds a block's derivatives by two inputs, after the sweep along the first, to both triangles.
   */
  private void addPair(
      Tape.Input first, Tape.Input second, int row, int count, double[] matrix, int width) {
    double[] terms = adjointTangents[second.slot()];
    boolean variesByRow = first.variesByRow() || second.variesByRow();
    for (int i = 0; i < (variesByRow ? count : 1); i++) {
      double term = variesByRow ? terms[i] : sum(terms, count);
      int one = first.entryAt(row + i);
      int other = second.entryAt(row + i);
      matrix[one * width + other] += term;
      if (first.slot() != second.slot()) {
        matrix[other * width + one] += term;
      }
    }
  }

  private void sweepBack(int count) {
    for (int k = links.length - 1; k >= 0; k--) {
      Link link = links[k];
      double[] slopes = link.updateSlopes(count);
      addProducts(adjoints[link.argument], adjoints[link.result], slopes, count);
    }
  }

  private void differentiateSweep(Tape.Input direction, int count) {
    clear(tangents);
    Arrays.fill(tangents[direction.slot()], 1);
    for (Link link : links) {
      addProducts(tangents[link.result], tangents[link.argument], link.slopes, count);
    }
    clear(adjointTangents);
    for (int k = links.length - 1; k >= 0; k--) {
      Link link = links[k];
      double[] sums = adjointTangents[link.argument];
      addProducts(sums, adjointTangents[link.result], link.slopes, count);
      if (link.isCurved()) {
        double[] adjoint = adjoints[link.result];
        double[] own = tangents[link.argument];
        double[] other = tangents[link.otherArgument];
        for (int i = 0; i < count; i++) {
          double slopeChange =
              times(link.curvatures[i], own[i]) + times(link.crossCurvatures[i], other[i]);
          sums[i] += times(adjoint[i], slopeChange);
        }
      }
    }
  }

  private static void addProducts(double[] sums, double[] left, double[] right, int count) {
    for (int i = 0; i < count; i++) {
      sums[i] += times(left[i], right[i]);
    }
  }

  private static double sum(double[] terms, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += terms[i];
    }
    return sum;
  }

  private static void clear(double[][] slots) {
    for (double[] slot : slots) {
      Arrays.fill(slot, 0);
    }
  }
}
