package org.rmlkit.internal.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProductsTest {
  /** The sizes are odd and even, and on both sides of a block and of a stretch. */
  @ParameterizedTest
  @CsvSource({"1, 1, 1", "2, 3, 5", "33, 7, 1025", "64, 65, 2048"})
  void blockedProductsAreThePlainOnes(int rows, int otherRows, int length) {
    double[][] left = random(1, rows, length);
    double[][] right = random(2, otherRows, length);
    double[][] weights = random(3, rows, otherRows);
    Matrix plainLeft = Matrix.ofRows(length, List.of(left));
    Matrix plainRight = Matrix.ofRows(length, List.of(right));

    double[][] dots = Products.dots(left, right);
    double[][] gram = Products.symmetricDots(left, left);
    double[][] sums = Products.combinations(weights, right, length);

    for (int row = 0; row < rows; row++) {
      assertThat(dots[row]).containsExactly(plainRight.times(left[row]), within(1e-9));
      assertThat(gram[row]).containsExactly(plainLeft.times(left[row]), within(1e-9));
      assertThat(sums[row]).containsExactly(plainRight.transposeTimes(weights[row]), within(1e-9));
    }
  }

  private static double[][] random(long seed, int rows, int length) {
    double[][] matrix = new double[rows][];
    Arrays.setAll(matrix, row -> RandomStream.of(seed, "matrix", row).normals(length));
    return matrix;
  }
}
