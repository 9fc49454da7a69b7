package org.rmlkit.plugins.formula;

import java.util.List;
import org.rmlkit.spi.ModelFactory;
import org.rmlkit.spi.Plugin;

/** Offers the models {@code formula} and {@code ode}. */
public final class FormulaPlugin implements Plugin {
  /** Called by {@link java.util.ServiceLoader}. */
  public FormulaPlugin() {}

  @Override
  public List<ModelFactory> models() {
    return List.of(new FormulaFactory(), new OdeFactory());
  }
}
