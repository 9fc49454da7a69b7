package org.rmlkit.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.rmlkit.internal.report.plot.Markup;
import org.rmlkit.internal.results.content.Digits;
import org.rmlkit.internal.results.content.Recipe;
import org.rmlkit.internal.results.content.Results;

/** What it takes to repeat the study. */
final class RecipeSection {

  /** Two printed pages. */
  private static final int MOST_CHARACTERS = 8000;

  /** Half a printed page. */
  private static final int MOST_FILES = 20;

  private RecipeSection() {}

  static void add(Results results, Page page) {
    Recipe recipe = results.recipe();
    page.section(
        "settings",
        "To repeat this study",
        () -> {
          if (!recipe.command().isEmpty()) {
            page.code(Markup.shortened(recipe.command(), MOST_CHARACTERS));
          }
          page.pairs(rows(results));
          if (recipe.dataFiles().size() > MOST_FILES) {
            page.omitted(
                "Left out: "
                    + Digits.count(recipe.dataFiles().size() - MOST_FILES, "more data file")
                    + ".");
          }
          if (!recipe.problemText().isEmpty()) {
            page.subheading("The problem as it was run");
            page.code(Markup.shortened(recipe.problemText(), MOST_CHARACTERS));
            if (recipe.problemText().length() > MOST_CHARACTERS) {
              page.omitted("Left out: the middle of this long problem.");
            }
          }
        });
  }

  private static List<List<String>> rows(Results results) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Seed", Long.toString(results.problem().seed())));
    if (!results.isPrediction()) {
      addSampler(results, rows);
    }
    results
        .recipe()
        .versions()
        .forEach((name, version) -> rows.add(List.of(withoutPackage(name), version)));
    results.recipe().dataFiles().entrySet().stream()
        .limit(MOST_FILES)
        .forEach(file -> rows.add(List.of(file.getKey(), "SHA-256 " + file.getValue())));
    return rows;
  }

  private static void addSampler(Results results, List<List<String>> rows) {
    rows.add(
        List.of(
            "Sampler settings",
            results.problem().settings().entrySet().stream()
                .map(setting -> setting.getKey() + ": " + setting.getValue())
                .collect(Collectors.joining(", "))));
    rows.add(
        List.of(
            "Method as run",
            results.answer().method()
                + results.answer().tuning().entrySet().stream()
                    .map(
                        setting ->
                            ", "
                                + setting.getKey()
                                + ": "
                                + Digits.significant(setting.getValue(), 6))
                    .collect(Collectors.joining())));
  }

  private static String withoutPackage(String className) {
    return className.substring(className.lastIndexOf('.') + 1);
  }
}
