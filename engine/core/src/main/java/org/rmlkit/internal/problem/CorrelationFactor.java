package org.rmlkit.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.observations.ErrorCorrelation;
import org.rmlkit.internal.problem.prior.GaussianMap;

/**
 * The Cholesky factor L of a correlation matrix. Unlike the libraries' factorisations, it can tell
 * which variables make a matrix fail.
 */
public final class CorrelationFactor implements GaussianMap, ErrorCorrelation {
  /** A variable that the others determine to within this variance is a copy of them. */
  private static final double LEAST_PIVOT = 1e-12;

  private static final int MOST_SUSPECTS_TO_SIFT = 60;

  /** Gives the correlation of two different variables. */
  public interface Entries {
    double at(int row, int column);
  }

  private final double[][] rows;
  private volatile double @Nullable [] precisions;

  private CorrelationFactor(double[][] rows) {
    this.rows = rows;
  }

  /**
   * Factors a matrix with a unit diagonal.
   *
   * @param refusal makes the exception for variables whose matrix is not positive definite
   */
  public static CorrelationFactor of(
      int size, Entries entries, Function<List<Integer>, RuntimeException> refusal) {
    List<Integer> all = IntStream.range(0, size).boxed().toList();
    double[][] rows = new double[size][];
    int failed = factor(all, entries, rows);
    if (failed >= 0) {
      throw refusal.apply(culprits(rows, failed, entries));
    }
    return new CorrelationFactor(rows);
  }

  /** Fills the rows of L, and returns the first that has no positive pivot, or -1. */
  private static int factor(List<Integer> variables, Entries entries, double[][] rows) {
    for (int i = 0; i < variables.size(); i++) {
      double[] row = new double[i + 1];
      rows[i] = row;
      double pivot = 1;
      int firstNonzero = 0;
      for (int j = 0; j < i; j++) {
        double[] above = rows[j];
        double sum = entries.at(variables.get(i), variables.get(j));
        for (int k = firstNonzero; k < j; k++) {
          sum -= row[k] * above[k];
        }
        row[j] = sum / above[j];
        pivot -= row[j] * row[j];
        if (sum == 0 && firstNonzero == j) {
          firstNonzero++;
        }
      }
      if (!(pivot > LEAST_PIVOT)) {
        return i;
      }
      row[i] = Math.sqrt(pivot);
    }
    return -1;
  }

  /** Starts from the variables that explain the failed one, and drops those not needed to fail. */
  private static List<Integer> culprits(double[][] rows, int failed, Entries entries) {
    double[] weights = Arrays.copyOf(rows[failed], failed);
    new CorrelationFactor(Arrays.copyOf(rows, failed)).solveTransposed(weights);
    List<Integer> suspects = new ArrayList<>();
    IntStream.range(0, failed).filter(i -> Math.abs(weights[i]) > 1e-6).forEach(suspects::add);
    suspects.add(failed);
    for (int i = suspects.size() - 2; i >= 0 && suspects.size() <= MOST_SUSPECTS_TO_SIFT; i--) {
      List<Integer> fewer = new ArrayList<>(suspects);
      fewer.remove(i);
      if (factor(fewer, entries, new double[fewer.size()][]) >= 0) {
        suspects.remove(i);
      }
    }
    return suspects;
  }

  @Override
  public int dimension() {
    return rows.length;
  }

  @Override
  public double[] apply(double[] independent) {
    double[] mixed = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      double sum = 0;
      for (int j = 0; j <= i; j++) {
        sum += rows[i][j] * independent[j];
      }
      mixed[i] = sum;
    }
    return mixed;
  }

  @Override
  public double[] applyTransposed(double[] perEntry) {
    double[] independent = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j <= i; j++) {
        independent[j] += rows[i][j] * perEntry[i];
      }
    }
    return independent;
  }

  @Override
  public double[] nearestPreimage(double[] perEntry) {
    if (Arrays.stream(perEntry).anyMatch(Double::isNaN)) {
      return GaussianMap.super.nearestPreimage(perEntry);
    }
    double[] independent = perEntry.clone();
    solve(independent);
    return independent;
  }

  @Override
  public void solve(double[] values) {
    for (int i = 0; i < rows.length; i++) {
      double sum = values[i];
      for (int j = 0; j < i; j++) {
        sum -= rows[i][j] * values[j];
      }
      values[i] = sum / rows[i][i];
    }
  }

  @Override
  public void solveTransposed(double[] values) {
    for (int i = rows.length - 1; i >= 0; i--) {
      values[i] /= rows[i][i];
      for (int j = 0; j < i; j++) {
        values[j] -= rows[i][j] * values[i];
      }
    }
  }

  @Override
  public double logDeterminant() {
    return IntStream.range(0, rows.length).mapToDouble(i -> Math.log(rows[i][i])).sum();
  }

  @Override
  public double[] precisions() {
    double[] known = precisions;
    if (known == null) {
      known = new double[rows.length];
      for (int j = 0; j < rows.length; j++) {
        double[] column = Vectors.unit(rows.length, j);
        solve(column);
        known[j] = Vectors.squaredNorm(column);
      }
      precisions = known;
    }
    return known;
  }

  @Override
  public ErrorCorrelation restrictedTo(int[] kept) {
    return of(
        kept.length,
        (row, column) -> {
          double[] shorter = rows[kept[Math.min(row, column)]];
          return Vectors.dot(shorter, rows[kept[Math.max(row, column)]]);
        },
        unused -> new IllegalStateException("A part of a positive definite matrix is one too."));
  }
}
