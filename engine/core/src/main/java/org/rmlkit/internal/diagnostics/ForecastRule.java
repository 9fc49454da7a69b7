package org.rmlkit.internal.diagnostics;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.rmlkit.internal.answer.Predictions;
import org.rmlkit.internal.methods.Remarks;

/** Warns of forecasts that an emulator follows poorly, however well it follows the fitted rows. */
final class ForecastRule {
  /** As many as fit a line. */
  private static final int MOST_NAMED = 4;

  private ForecastRule() {}

  static Remarks judge(Predictions outputs, int[] forecastRows, List<String> names) {
    int[] rough = Arrays.stream(forecastRows).filter(outputs::isRoughlyEmulated).toArray();
    if (rough.length == 0) {
      return Remarks.NONE;
    }
    String named =
        Arrays.stream(rough)
            .limit(MOST_NAMED)
            .mapToObj(row -> "'" + names.get(row) + "'")
            .collect(Collectors.joining(", "));
    String warning =
        "Do not rely on the figures of these forecasts, as the emulator's error is not small beside their spread: "
            + named
            + (rough.length > MOST_NAMED ? " and " + (rough.length - MOST_NAMED) + " more" : "")
            + ". The parameters are not affected. 'rmlkit predict' with --from this folder runs the model itself at the draws.";
    return new Remarks(List.of(), List.of(warning), List.of());
  }
}
