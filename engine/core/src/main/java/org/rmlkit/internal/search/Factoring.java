package org.rmlkit.internal.search;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.Spectrum;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.target.Factor;

/** Splits the posterior into factors, by the Jacobians of the first solves. */
public final class Factoring {
  /** Above this many coordinates, a dense proposal has too many numbers to fit. */
  private static final int LARGEST_BLOCK = 40;

  /**
   * Grouping takes time as the cube of this, and larger problems are fields, which do not split.
   */
  private static final int LARGEST_SPLIT_DIMENSION = 400;

  /** Each Gaussian in it holds the square of this: 8 MB. */
  private static final int LARGEST_SUBSPACE = 1000;

  private Factoring() {}

  /** Tells whether so many coordinates are few enough for dense proposals and surrogates. */
  public static boolean fitsOneBlock(int dimension) {
    return dimension <= LARGEST_BLOCK;
  }

  /**
   * Chooses the factors.
   *
   * @param seen all Jacobians seen
   * @param atModes those at the ends of the solves
   */
  static List<Factor> of(List<Matrix> seen, List<Matrix> atModes, int rows, int dimension) {
    if (dimension <= LARGEST_SPLIT_DIMENSION) {
      List<Factor> blocks = blocks(seen, rows, dimension);
      if (blocks.stream().allMatch(block -> fitsOneBlock(block.dimension()))) {
        return blocks;
      }
    }
    double floor = Curvature.SMALLEST_INFORMATION;
    List<Spectrum> informations = atModes.stream().map(at -> Spectrum.ofGram(at, floor)).toList();
    Matrix basis = Curvature.mean(informations, dimension, floor).vectors();
    List<double[]> leading =
        IntStream.range(0, Math.min(LARGEST_SUBSPACE, basis.columns()))
            .mapToObj(basis::column)
            .toList();
    return List.of(
        new Factor.Subspace(
            Matrix.ofColumns(
                dimension, leading.isEmpty() ? List.of(Vectors.unit(dimension, 0)) : leading)));
  }

  /** Groups the coordinates that move a common residual. Whatever moves nothing joins a group. */
  private static List<Factor> blocks(List<Matrix> seen, int rows, int dimension) {
    int[] groupOf = IntStream.range(0, dimension).toArray();
    int[] moverOf = new int[rows];
    Arrays.fill(moverOf, -1);
    boolean[] moves = new boolean[dimension];
    for (Matrix jacobian : seen) {
      for (int j = 0; j < dimension; j++) {
        for (int i = 0; i < rows; i++) {
          if (jacobian.get(i, j) != 0) {
            moves[j] = true;
            moverOf[i] = moverOf[i] < 0 ? j : moverOf[i];
            merge(groupOf, moverOf[i], j);
          }
        }
      }
    }
    int host = IntStream.range(0, dimension).filter(j -> moves[j]).findFirst().orElse(0);
    IntStream.range(0, dimension).filter(j -> !moves[j]).forEach(j -> merge(groupOf, host, j));
    return Arrays.stream(groupOf)
        .distinct()
        .<Factor>mapToObj(
            group ->
                new Factor.Block(
                    IntStream.range(0, dimension).filter(j -> groupOf[j] == group).toArray(),
                    IntStream.range(0, rows)
                        .filter(i -> groupOf[moverOf[i] < 0 ? host : moverOf[i]] == group)
                        .toArray()))
        .toList();
  }

  private static void merge(int[] groupOf, int first, int second) {
    int kept = groupOf[first];
    int dropped = groupOf[second];
    for (int j = 0; j < groupOf.length && kept != dropped; j++) {
      groupOf[j] = groupOf[j] == dropped ? kept : groupOf[j];
    }
  }
}
