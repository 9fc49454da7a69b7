package org.rmlkit.plugins.formula;

import static org.rmlkit.spi.Setting.Kind.INTEGER;
import static org.rmlkit.spi.Setting.Kind.LIST;
import static org.rmlkit.spi.Setting.Kind.MAPPING;
import static org.rmlkit.spi.Setting.Kind.NUMBER;
import static org.rmlkit.spi.Setting.Kind.TEXT;
import static org.rmlkit.spi.Setting.optional;
import static org.rmlkit.spi.Setting.required;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.rmlkit.plugins.formula.solver.IntegrationLimits;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.ModelFactory;
import org.rmlkit.spi.Setting;
import org.rmlkit.spi.Settings;

/** Makes models from ordinary differential equations that are written as formulas. */
final class OdeFactory implements ModelFactory {
  /** Leaves six digits after the errors of a few hundred steps have added up. */
  private static final double DEFAULT_TOLERANCE = 1e-8;

  /** Below this, rounding exceeds what is asked for. */
  private static final double LEAST_TOLERANCE = 1e-13;

  /** Above this, the estimate of a step's error is itself unreliable. */
  private static final double MOST_TOLERANCE = 1e-2;

  /** Enough for a thousand oscillations, while a hopeless run still ends within a second. */
  private static final int DEFAULT_MOST_STEPS = 100_000;

  /** A rate that follows the time is sampled in at least this many steps, to meet a pulse. */
  private static final int LEAST_STEPS_IF_FORCED = 100;

  @Override
  public String type() {
    return "ode";
  }

  @Override
  public String description() {
    return "Ordinary differential equations, stiff or not, with their sensitivities.";
  }

  @Override
  public boolean namesParameters() {
    return true;
  }

  @Override
  public List<Setting> settings() {
    return List.of(
        required("time", TEXT, "The observations' column of times; formulas may use it."),
        optional("start", TEXT, "The time or date of the initial values; 0 by default."),
        required("states", LIST, "The states, each with a name, an initial value and a rate.")
            .withChildren(
                required("name", TEXT, "The name by which formulas know the state."),
                required("initial", TEXT, "Its value at the start: a number or a formula."),
                required("rate", TEXT, "The formula of its derivative by time.")),
        optional(
            "outputs", MAPPING, "Named formulas of the states, to observe or to use in rates."),
        optional("observe", TEXT, "The column that names each row's state or output."),
        optional("expression", TEXT, "Instead, one formula of the states for all rows."),
        optional("by", LIST, "Columns that split the rows into series, each integrated alone."),
        optional("tolerance", NUMBER, "The relative error allowed in a step; 1e-8 by default."),
        optional("absolute_tolerance", NUMBER, "An error too small to matter in any state."),
        optional("longest_step", NUMBER, "The longest step, so that no short pulse is missed."),
        optional("max_steps", INTEGER, "The steps after which a run fails; 100000 by default."));
  }

  @Override
  public ForwardModel create(Settings settings, ModelContext context) {
    Scope scope = new Scope(context);
    Timetable timetable = new Timetable(settings, scope);
    OdeSystem system = new OdeSystem(settings, scope, timetable, context.parameterCount());
    List<OdeModel.Series> series = new ArrayList<>();
    int[] momentOfRow = new int[context.observationNames().size()];
    int momentCount = 0;
    for (int[] rows : system.rowsOfEachSeries()) {
      double[] times = timetable.distinctTimes(rows);
      for (int row : rows) {
        momentOfRow[row] = momentCount + Arrays.binarySearch(times, timetable.timeOf(row));
      }
      momentCount += times.length;
      RateTape tape = system.ratesFor(rows[0]);
      double span = times[times.length - 1] - timetable.start();
      series.add(new OdeModel.Series(tape, timetable.start(), times, limits(settings, tape, span)));
    }
    return new OdeModel(
        system.stateNames(), series, system.observed(momentOfRow), context.observationNames());
  }

  private static IntegrationLimits limits(Settings settings, RateTape tape, double span) {
    double tolerance = settings.number("tolerance", DEFAULT_TOLERANCE);
    if (tolerance < LEAST_TOLERANCE || tolerance > MOST_TOLERANCE) {
      throw settings
          .get("tolerance")
          .invalid(
              "'tolerance' is %s. Give a value from 1e-13 to 0.01."
                  .formatted(settings.text("tolerance")));
    }
    double longestStep = tape.timedSteps.length > 0 ? span / LEAST_STEPS_IF_FORCED : span;
    return new IntegrationLimits(
        tolerance,
        positive(settings, "absolute_tolerance"),
        positive(settings, "longest_step").orElse(longestStep),
        (int) positive(settings, "max_steps").orElse(DEFAULT_MOST_STEPS));
  }

  private static OptionalDouble positive(Settings settings, String key) {
    return settings.has(key) ? OptionalDouble.of(settings.positive(key)) : OptionalDouble.empty();
  }
}
