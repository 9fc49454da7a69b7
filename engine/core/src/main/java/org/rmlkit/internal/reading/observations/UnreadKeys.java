package org.rmlkit.internal.reading.observations;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.problem.observations.Observations;
import org.rmlkit.internal.table.Wording;

/**
 * Finds keys of the observations that look like settings, but are covariates that nothing reads.
 */
public final class UnreadKeys {
  /** These describe a row, for people or for the report's plots. */
  private static final Pattern LABEL =
      Pattern.compile(
          "(?i)[txyz]|.*(time|date|day|year|hour|minute|second|depth|distance|freq|group|site|well|station|series|unit|note|comment|label|source).*");

  /** A file has many idle columns, so only those are named that other tools would act on. */
  private static final Pattern SETTING_ELSEWHERE =
      Pattern.compile("(?i).*(transform|distribution|likelihood).*");

  private UnreadKeys() {}

  /** Adds a warning of them. Call it once the model has been opened, and has read its columns. */
  public static Observations warnOf(Observations observations, Node source) {
    Set<String> inline =
        source.items().stream()
            .filter(item -> !item.entries().containsKey("file"))
            .flatMap(item -> item.keys().stream())
            .collect(Collectors.toSet());
    List<String> unread =
        observations.covariates() instanceof Covariates columns ? columns.unread() : List.of();
    List<String> idle =
        unread.stream()
            .filter(
                key ->
                    SETTING_ELSEWHERE.matcher(key).matches()
                        || (inline.contains(key) && !LABEL.matcher(key).matches()))
            .map(Wording::quote)
            .toList();
    if (idle.isEmpty()) {
      return observations;
    }
    return observations.withWarning(
        source.place()
            + ": Nothing reads "
            + Wording.list(idle)
            + " in the observations. Such a key is only a column that the model could use, and changes no error. For another distribution of the errors, write errors: {type: lognormal, sigma: 0.3} or the like.");
  }
}
