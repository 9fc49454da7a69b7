package org.rmlkit.internal.report;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.rmlkit.internal.results.content.Chance;
import org.rmlkit.internal.results.content.Digits;
import org.rmlkit.internal.results.content.Results;

/** The probability of each value of the whole-number and categorical parameters. */
final class ProbabilitySection {
  /** A few screens of tables; the rest are in summary.json. */
  private static final int MOST_ENTRIES = 24;

  /** Half a screen for each. */
  private static final int MOST_VALUES = 15;

  private ProbabilitySection() {}

  static void add(Results results, Page page) {
    int[] discrete =
        Arrays.stream(results.sampledEntries()).filter(results.problem()::isDiscrete).toArray();
    if (discrete.length == 0) {
      return;
    }
    page.section(
        "probabilities",
        "Probabilities",
        () -> {
          page.note(
              "How likely each value is after the data. A value that is not listed was in no draw.");
          Arrays.stream(discrete).limit(MOST_ENTRIES).forEach(entry -> add(results, entry, page));
          if (discrete.length > MOST_ENTRIES) {
            sayOmitted(Digits.count(discrete.length - MOST_ENTRIES, "parameter"), page);
          }
        });
  }

  private static void add(Results results, int entry, Page page) {
    List<Chance> all = Chance.of(results, entry);
    page.subheading(results.entryNames().get(entry));
    page.bars(
        Chance.likeliest(all, MOST_VALUES).stream()
            .sorted(Comparator.comparingDouble(Chance::value))
            .map(
                each ->
                    new Page.Bar(
                        each.text(),
                        List.of(Digits.percent(each.probability())),
                        each.probability()))
            .toList());
    if (all.size() > MOST_VALUES) {
      sayOmitted(Digits.count(all.size() - MOST_VALUES, "less likely value"), page);
    }
  }

  private static void sayOmitted(String what, Page page) {
    page.omitted("Left out: " + what + ". All are in summary.json.");
  }
}
