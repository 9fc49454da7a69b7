package org.rmlkit.plugins.formula;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Nested;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.ModelFactory;
import org.rmlkit.testkit.ModelContract;
import org.rmlkit.testkit.TestContext;

class ContractTest {
  abstract static class Case extends ModelContract {
    private final Map<String, ?> settings;
    private final int rowCount;

    Case(Map<String, ?> settings, int rowCount) {
      this.settings = settings;
      this.rowCount = rowCount;
    }

    @Override
    protected ModelFactory factory() {
      return new FormulaFactory();
    }

    @Override
    protected Map<String, ?> settings() {
      return settings;
    }

    @Override
    protected ModelContext context() {
      return new TestContext()
          .withParameter("k")
          .withParameter("unused")
          .withParameter("w", 2)
          .withCovariate(
              "t", IntStream.range(0, rowCount).mapToDouble(row -> row / 100.0).toArray());
    }

    @Override
    protected List<double[]> points() {
      return List.of(new double[] {0.7, 1, 2, -3}, new double[] {2.5, 0, 0.4, 0.3});
    }
  }

  @Nested
  class SeveralBlocksOfRows extends Case {
    SeveralBlocksOfRows() {
      super(Map.of("expression", "w[1]*exp(-k*t) + sin(k*w[0])*sqrt(k*t) + expint(w[0]/t)"), 600);
    }
  }

  @Nested
  class OneExpressionForEachRow extends Case {
    OneExpressionForEachRow() {
      super(Map.of("expressions", List.of("k*k", "w[0]^k * w[1] + t*k", 7, "w[1]")), 4);
    }
  }

  @Nested
  class IndexedByAColumn extends Case {
    IndexedByAColumn() {
      super(Map.of("expression", "w[step(t - 1)]^3 * sin(k*w[step(2 - t)]) * w[0]"), 300);
    }
  }
}
