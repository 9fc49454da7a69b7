package org.rmlkit.plugins.formula;

import java.util.List;
import java.util.Map;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.ModelFactory;
import org.rmlkit.testkit.ModelContract;
import org.rmlkit.testkit.TestContext;

class OdeContractTest extends ModelContract {
  @Override
  protected ModelFactory factory() {
    return new OdeFactory();
  }

  @Override
  protected Map<String, ?> settings() {
    return OdeTest.with(
        OdeTest.system("y; w[0]; (w[1] - w[2]*u)*y", "u; 4; (0.03*y - 0.8)*u"),
        "expression",
        "log(y) + w[1]*u",
        "tolerance",
        1e-11);
  }

  @Override
  protected ModelContext context() {
    return new TestContext().withParameter("w", 3).withCovariate("t", 0, 1, 5, 12);
  }

  @Override
  protected List<double[]> points() {
    return List.of(new double[] {30, 0.55, 0.028}, new double[] {10, 1, 0.05});
  }
}
