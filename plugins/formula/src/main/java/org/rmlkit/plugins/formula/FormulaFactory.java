package org.rmlkit.plugins.formula;

import java.util.ArrayList;
import java.util.List;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.ModelFactory;
import org.rmlkit.spi.Setting;
import org.rmlkit.spi.Settings;

/** Compiles one expression for all observations, or one for each. */
final class FormulaFactory implements ModelFactory {
  @Override
  public String type() {
    return "formula";
  }

  @Override
  public String description() {
    return "Arithmetic on the parameters and the observations' columns, with exact derivatives.";
  }

  @Override
  public boolean namesParameters() {
    return true;
  }

  @Override
  public List<Setting> settings() {
    return List.of(
        Setting.optional(
            "expression", Setting.Kind.TEXT, "One formula, evaluated for each observation."),
        Setting.optional(
            "expressions", Setting.Kind.LIST, "Instead, one formula for each observation."));
  }

  @Override
  public ForwardModel create(Settings settings, ModelContext context) {
    if (settings.has("expression") == settings.has("expressions")) {
      throw settings.invalid(
          "A formula needs exactly one of two keys. Give 'expression', which serves all"
              + " observations, or 'expressions', a list with one for each.");
    }
    Scope scope = new Scope(context);
    List<String> names = context.observationNames();
    List<Tape> tapes = new ArrayList<>();
    if (settings.has("expression")) {
      tapes.add(new Compilation(scope, scope.allRows()).tapeOf(settings.get("expression")));
    } else {
      List<Settings> expressions = settings.list("expressions");
      if (expressions.size() != names.size()) {
        throw settings
            .get("expressions")
            .invalid(
                ("There are %s expressions for %s observations. Give one for each, in their order,"
                        + " and put quotes around any that holds a comma.")
                    .formatted(expressions.size(), names.size()));
      }
      for (int row = 0; row < names.size(); row++) {
        tapes.add(new Compilation(scope, row).tapeOf(expressions.get(row)));
      }
    }
    return new FormulaModel(tapes, names);
  }
}
