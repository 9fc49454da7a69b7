package org.rmlkit.internal.report;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.rmlkit.internal.answer.Explanation;
import org.rmlkit.internal.problem.Forecast;
import org.rmlkit.internal.report.plot.Axis;
import org.rmlkit.internal.report.plot.Figure;
import org.rmlkit.internal.report.plot.Plot;
import org.rmlkit.internal.results.content.ForecastSummary;
import org.rmlkit.internal.results.content.Histogram;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.internal.results.content.Statistics;

/** One forecast's histogram and threshold, under its intervals before and after the data. */
final class ForecastPlot {

  /** A third of the page. */
  private static final int WIDTH = 330;

  /** As high as the tables beside it. */
  private static final int HEIGHT = 190;

  /** Two bars and their axis. */
  private static final int HEIGHT_OF_INTERVALS = 62;

  /** A threshold more than this many of its widths away would squeeze the histogram to a sliver. */
  private static final double FARTHEST_THRESHOLD = 2;

  private ForecastPlot() {}

  static Figure of(Results results, ForecastSummary forecast) {
    Figure figure = new Figure(WIDTH, HEIGHT, "Distribution of " + forecast.name());
    Optional<Double> threshold = forecast.threshold().map(Forecast.Threshold::value);
    Optional<Statistics> before = forecast.explanation().before().map(ForecastPlot::statistics);
    before.ifPresent(prior -> addIntervals(figure, prior, forecast.statistics(), threshold));

    Histogram histogram =
        Histogram.ofSample(results.forecastSample(forecast.index()), forecast.ess());
    double reach = FARTHEST_THRESHOLD * (histogram.to() - histogram.from());
    Optional<Double> near =
        threshold.filter(at -> at > histogram.from() - reach && at < histogram.to() + reach);
    Axis x =
        Axis.around(
            forecast.name(),
            Axis.Scale.LINEAR,
            DoubleStream.of(histogram.from(), histogram.to(), near.orElse(Double.NaN)));
    int top = before.isPresent() ? HEIGHT_OF_INTERVALS : 0;
    Plot plot =
        figure.plot(
            new Figure.Box(0, top, WIDTH, HEIGHT - top), "", x, Axis.heights(histogram.peak()));
    plot.histogram(histogram, "posterior");
    near.ifPresent(at -> plot.upright(at, "dashed accent"));
    return figure;
  }

  private static void addIntervals(
      Figure figure, Statistics before, Statistics after, Optional<Double> threshold) {
    DoubleStream ends =
        DoubleStream.of(
            before.q05(), before.q95(), after.q05(), after.q95(), threshold.orElse(Double.NaN));
    Axis x = Axis.around("", Axis.Scale.LINEAR, ends);
    Plot plot =
        figure.plot(new Figure.Box(0, 0, WIDTH, HEIGHT_OF_INTERVALS), "", x, Axis.heights(1));
    plot.span(before.q05(), before.q95(), 0.8, "prior");
    plot.span(after.q05(), after.q95(), 0.35, "posterior");
    threshold.ifPresent(at -> plot.upright(at, "dashed accent"));
  }

  private static Statistics statistics(Explanation.Before before) {
    if (before.isOnlyARange()) {
      DoubleSummaryStatistics range = Arrays.stream(before.values()).summaryStatistics();
      return new Statistics(before.mean(), Double.NaN, range.getMin(), Double.NaN, range.getMax());
    }
    if (before.values().length > 0) {
      return Statistics.of(before.values());
    }
    double mean = before.mean();
    double sd = before.spread().map(Explanation.Estimate::sd).orElse(Double.NaN);
    double reach = Statistics.SDS_TO_90_PERCENT * sd;
    return new Statistics(mean, sd, mean - reach, mean, mean + reach);
  }
}
