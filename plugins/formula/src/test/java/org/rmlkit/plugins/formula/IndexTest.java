package org.rmlkit.plugins.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.rmlkit.plugins.formula.Formulas.compile;
import static org.rmlkit.plugins.formula.Formulas.values;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.testkit.TestContext;

class IndexTest {
  private static final double[] X = {1, 10, 20, 30};

  private static TestContext context() {
    return new TestContext()
        .withParameter("a")
        .withParameter("w", 3)
        .withCovariate("zero", 2, 0, 1, 2)
        .withCovariate("one", 1, 2, 3, 1)
        .withCovariate("half", 0, 0.5, 1, 1)
        .withCovariate("site", "north", "east", "north", "west")
        .withCovariate("many", "p", "q", "r", "s")
        .withCovariate("gap", "p", "q", "", "p");
  }

  @Test
  void eachRowTakesItsOwnEntry() {
    assertThat(values(compile("a + w[zero]", context()).evaluate(X)))
        .containsExactly(31, 11, 21, 31);
    assertThat(values(compile("w[one - 1]", context()).evaluate(X)))
        .containsExactly(10, 20, 30, 10);
  }

  @Test
  void namesCountInTheOrderInWhichTheyFirstOccur() {
    assertThat(values(compile("w[site]", context()).evaluate(X))).containsExactly(10, 20, 10, 30);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          w[one]      | is 3 for the observation 'obs3' (row 3). If your numbers start at 1
          w[zero - 1] | is -1 for the observation 'obs2'
          w[half]     | is 0.5 for the observation 'obs2'
          w[many]     | is 3 for the observation 'obs4'
          w[gap]      | is empty for the observation 'obs3'
          w[a]        | by a number or by a column
          w[zero      | Name one in brackets
          w[zeor]     | Did you mean 'zero'?
          """)
  void aWrongIndexNamesItsRow(String formula, String message) {
    assertThatThrownBy(() -> compile(formula, context()))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }
}
