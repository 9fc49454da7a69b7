package org.rmlkit.internal.reading;

import static org.rmlkit.internal.table.Wording.count;
import static org.rmlkit.internal.table.Wording.quote;
import static org.rmlkit.spi.Setting.Kind.NUMBER;
import static org.rmlkit.spi.Setting.Kind.TEXT;
import static org.rmlkit.spi.Setting.optional;
import static org.rmlkit.spi.Setting.required;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.document.SettingsCheck;
import org.rmlkit.internal.problem.Forecast;
import org.rmlkit.internal.problem.observations.Observations;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.Setting;

/** Reads {@code forecasts}: names of observations, each perhaps with a threshold. */
final class ForecastReader {
  static final List<Setting> KEYS =
      List.of(
          required("name", TEXT, "The name of a row of the observations."),
          optional("below", NUMBER, "Asks for the probability that it is below this value."),
          optional("above", NUMBER, "Asks for the probability that it is above this value."));

  private ForecastReader() {}

  static List<Forecast> read(Optional<Node> source, Observations observations) {
    if (source.isEmpty()) {
      return Forecast.byDefault(observations.values());
    }
    List<Node> items = source.get().items();
    if (items.size() > Forecast.MOST) {
      throw source
          .get()
          .invalid(
              "This is past the limit of "
                  + count(Forecast.MOST, "forecast")
                  + ". Name those that matter; predictions.csv has the statistics of every row.");
    }
    Map<String, Integer> rows = new HashMap<>();
    observations.names().forEach(name -> rows.put(name, rows.size()));
    Map<String, Forecast> forecasts = new LinkedHashMap<>();
    for (Node item : items) {
      if (item.isMapping()) {
        SettingsCheck.check(item, KEYS);
      }
      Node named = item.isMapping() ? item.get("name") : item;
      String name = named.asText();
      Integer row = rows.get(name);
      if (row == null) {
        throw named.invalid(
            "No observation is named "
                + quote(name)
                + ". A forecast is a row of the observations, usually one without a value. "
                + Wording.choose(name, observations.names()));
      }
      if (forecasts.put(name, new Forecast(row, threshold(item))) != null) {
        throw named.invalid(
            "The forecast "
                + quote(name)
                + " is listed twice. Keep one; forecasts.csv has the draws for other thresholds.");
      }
    }
    return List.copyOf(forecasts.values());
  }

  private static Optional<Forecast.Threshold> threshold(Node item) {
    if (!item.isMapping() || !(item.has("below") || item.has("above"))) {
      return Optional.empty();
    }
    if (item.has("below") && item.has("above")) {
      throw item.invalid("A forecast has one threshold. Give 'below' or 'above', not both.");
    }
    boolean below = item.has("below");
    return Optional.of(new Forecast.Threshold(below, item.number(below ? "below" : "above")));
  }
}
