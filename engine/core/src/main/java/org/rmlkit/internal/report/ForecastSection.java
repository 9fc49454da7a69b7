package org.rmlkit.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rmlkit.internal.answer.Explanation;
import org.rmlkit.internal.answer.Explanation.Basis;
import org.rmlkit.internal.answer.Explanation.Estimate;
import org.rmlkit.internal.report.Page.Bar;
import org.rmlkit.internal.report.Page.LegendEntry;
import org.rmlkit.internal.results.content.Digits;
import org.rmlkit.internal.results.content.ForecastSummary;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.internal.table.Wording;

/** The forecasts: a table, then each one's picture, its drivers and the worth of the data. */
final class ForecastSection {
  /** A printed page. */
  private static final int MOST_ROWS = 40;

  /** Two printed pages. */
  private static final int MOST_IN_DETAIL = 8;

  /** As many as stand beside the picture. */
  private static final int MOST_BARS = 6;

  /** A smaller share of the variance would print as 0%. */
  private static final double SMALLEST_SHARE = 0.005;

  /** A smaller relative error changes no ranking of groups that matters. */
  private static final double SMALLEST_ERROR_SAID = 0.05;

  private final Results results;
  private final Page page;
  private final int groupCount;

  private ForecastSection(Results results, Page page) {
    this.results = results;
    this.page = page;
    groupCount = results.problem().groups().placesIn(results.problem().fittedRows()).size();
  }

  static void add(Results results, Page page) {
    if (!results.forecasts().isEmpty()) {
      page.section("forecasts", "Forecasts", new ForecastSection(results, page)::add);
    }
  }

  private void add() {
    List<ForecastSummary> shown = results.leadingForecasts(MOST_ROWS);
    shown.stream()
        .filter(forecast -> !Double.isNaN(forecast.probability()))
        .limit(MOST_IN_DETAIL)
        .forEach(forecast -> page.element("p", "chance", forecast.sentence()));
    addTable(shown);
    if (shown.size() < results.forecasts().size()) {
      page.omitted(
          "Left out: "
              + Digits.count(results.forecasts().size() - shown.size(), "more forecast")
              + ". See summary.json, or name those that matter under “forecasts” in the problem.");
    }
    if (results.worth().showsSpread()) {
      addDetails(results.leadingForecasts(MOST_IN_DETAIL));
    }
  }

  private void addTable(List<ForecastSummary> shown) {
    boolean withPrior = shown.stream().anyMatch(each -> !Double.isNaN(each.priorSd()));
    boolean withChance = shown.stream().anyMatch(each -> each.threshold().isPresent());
    boolean emulated = results.answer().predictions().areEmulated();
    List<String> header = new ArrayList<>(List.of("Forecast", "Mean", "SD", "5%", "Median", "95%"));
    header.addAll(withPrior ? List.of("SD before the data") : List.of());
    header.addAll(emulated ? List.of("Emulator’s error") : List.of());
    header.addAll(withChance ? List.of("Threshold", "Probability") : List.of());
    List<List<String>> rows = new ArrayList<>();
    for (ForecastSummary forecast : shown) {
      List<String> row = new ArrayList<>(List.of(forecast.name()));
      row.addAll(forecast.rounded().cells());
      row.addAll(withPrior ? List.of(Digits.significant(forecast.priorSd(), 2)) : List.of());
      row.addAll(emulated ? List.of(Digits.significant(forecast.emulationError(), 1)) : List.of());
      if (withChance) {
        row.add(forecast.event());
        row.add(forecast.threshold().isPresent() ? forecast.chance() : "");
      }
      rows.add(row);
    }
    page.numbers(header, rows);
    page.element(
        "p",
        "note after",
        "A forecast lies between its 5% and 95% values with a probability of 90%. That covers the"
            + " uncertain parameters, but neither measurement error nor faults of the model."
            + (withChance
                ? " The ± of a probability is its standard error, which more draws would reduce."
                : ""));
  }

  private void addDetails(List<ForecastSummary> detailed) {
    List<LegendEntry> keys = new ArrayList<>();
    if (detailed.stream().anyMatch(each -> each.explanation().before().isPresent())) {
      keys.add(new LegendEntry("bars prior", "Before the data"));
    }
    keys.add(
        new LegendEntry("bars posterior", results.isPrediction() ? "Draws" : "After the data"));
    if (detailed.stream().anyMatch(each -> each.threshold().isPresent())) {
      keys.add(new LegendEntry("dashed accent", "Threshold"));
    }
    if (detailed.stream().allMatch(each -> each.explanation().equals(Explanation.NONE))) {
      page.legend(keys);
      page.figures(3, detailed.stream().map(each -> ForecastPlot.of(results, each)).toList());
    } else {
      page.note(howToRead());
      page.legend(keys);
      detailed.forEach(this::addDetail);
    }
    if (detailed.size() < results.forecasts().size()) {
      page.omitted("Only these " + detailed.size() + " are drawn. All are in summary.json.");
    }
  }

  private String howToRead() {
    String drivers =
        "A parameter’s share of the variance says how much of what is still unknown comes from it.";
    if (results.isPrediction()) {
      return drivers;
    }
    return "The bars over each histogram are 90% intervals. "
        + drivers
        + " The larger the SD without a group of data, the more that group was worth."
        + (groupCount == 1
            ? " Here all data are one group; a column “group” would divide them."
            : "");
  }

  private void addDetail(ForecastSummary forecast) {
    page.subheading(forecast.name());
    page.box(
        "forecast",
        () -> {
          page.box("picture", () -> addPicture(forecast));
          page.box("drivers", () -> addDrivers(forecast.explanation()));
          if (!results.isPrediction()) {
            page.box("worth", () -> addWorth(forecast));
          }
        });
  }

  private void addPicture(ForecastSummary forecast) {
    page.figures(1, List.of(ForecastPlot.of(results, forecast)));
    if (!results.isPrediction()) {
      page.note(
          "Before the data: "
              + forecast.explanation().before().map(ForecastSection::origin).orElse("not known.")
              + (Double.isNaN(forecast.priorSd()) ? " “rmlkit predict --prior” tells more." : ""));
    }
  }

  private static String origin(Explanation.Before before) {
    if (before.values().length == 0) {
      return how(before.spread().map(Estimate::basis).orElse(Basis.REGRESSION)) + ".";
    }
    return (before.isOnlyARange() ? "only the range of " : "from ")
        + Digits.count(before.values().length, "run")
        + ".";
  }

  private void addDrivers(Explanation explanation) {
    page.element("h4", "", "What its variance is due to");
    if (explanation.drivers().isEmpty()) {
      page.omitted("Left out: no regression on the parameters explains enough of it.");
      return;
    }
    List<Bar> bars = new ArrayList<>();
    explanation.driverShares().entrySet().stream()
        .filter(driver -> driver.getValue() >= SMALLEST_SHARE)
        .limit(MOST_BARS)
        .forEach(driver -> bars.add(share(driver.getKey(), driver.getValue())));
    double rest = 1 - bars.stream().mapToDouble(Bar::length).sum();
    page.bars(bars);
    page.note(
        "Found "
            + how(explanation.drivers().get().basis())
            + "."
            + (rest >= SMALLEST_SHARE
                ? " The other " + percent(rest) + " is due to lesser parameters, or not explained."
                : ""));
  }

  private static Bar share(String name, double share) {
    return new Bar(name, List.of(percent(share)), share);
  }

  private static String percent(double share) {
    return Digits.count(Math.round(100 * share)) + "%";
  }

  private void addWorth(ForecastSummary forecast) {
    page.element("h4", "", "Its SD without a group of data");
    double sd = forecast.statistics().sd();
    Map<String, Estimate> known = forecast.explanation().sdWithout();
    List<Map.Entry<String, Estimate>> shown =
        known.entrySet().stream()
            .sorted(Comparator.comparingDouble(group -> -group.getValue().sd()))
            .limit(MOST_BARS)
            .toList();
    if (!shown.isEmpty()) {
      double longest = Math.max(sd, shown.get(0).getValue().sd());
      page.bars(
          Stream.concat(
                  shown.stream().map(g -> sdBar(g.getKey(), g.getValue().sd(), longest)),
                  Stream.of(sdBar("With all data", sd, longest)))
              .toList());
      page.note(
          "Found "
              + shown.stream()
                  .map(group -> how(group.getValue().basis()))
                  .distinct()
                  .collect(Collectors.joining(" or "))
              + roughness(shown.stream().map(Map.Entry::getValue))
              + "."
              + (shown.size() < known.size()
                  ? " Worth less: " + Digits.count(known.size() - shown.size(), "group") + "."
                  : ""));
    }
    if (known.size() < groupCount) {
      List<String> unknown =
          results.problem().groups().placesIn(results.problem().fittedRows()).keySet().stream()
              .filter(group -> !known.containsKey(group))
              .toList();
      page.omitted(
          "The runs made cannot tell it for "
              + Wording.list(unknown, 3)
              + ", which may be worth the most.");
    }
  }

  /** Owns to an error that would show in the two digits given. */
  private static String roughness(Stream<Estimate> sds) {
    double worst = sds.mapToDouble(each -> each.error() / each.sd()).max().orElse(0);
    return worst > SMALLEST_ERROR_SAID ? ", and uncertain by up to " + percent(worst) : "";
  }

  private static Bar sdBar(String name, double sd, double longest) {
    String digits = sd > 0 ? Digits.toPlace(sd, Digits.placeOf(sd) - 1) : "0";
    return new Bar(name, List.of(digits), sd / longest);
  }

  private static String how(Basis basis) {
    return switch (basis) {
      case PRIOR_RUNS -> "from the runs at draws of the priors";
      case REWEIGHTING -> "by reweighting the draws";
      case REGRESSION -> "by regression";
      case EMULATOR -> "from the emulator";
    };
  }
}
