package org.rmlkit.internal.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.Draws;
import org.rmlkit.internal.answer.Explanation;
import org.rmlkit.internal.answer.Explanation.Basis;
import org.rmlkit.internal.answer.Explanation.Before;
import org.rmlkit.internal.answer.Explanation.Drivers;
import org.rmlkit.internal.answer.Explanation.Estimate;
import org.rmlkit.internal.methods.DrawOutputs;
import org.rmlkit.internal.problem.observations.Observations;
import org.rmlkit.internal.target.Likelihood;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.PriorRuns;
import org.rmlkit.internal.target.Target;

/** Explains each forecast in the best way that the runs allow. */
public final class Explainer {
  /** More forecasts or groups than this are no longer read one by one. */
  private static final int MOST_EXPLAINED = 100;

  /** The slopes of all explained forecasts hold at most this many numbers: 20 of a huge field. */
  private static final int MOST_SLOPES = 2_000_000;

  /** Some seconds of work, in multiplications, for all the groups together. */
  private static final double MOST_WORK = 1e10;

  /** Scoring one datum at one draw takes about as long as so many multiplications. */
  private static final double WORK_PER_DATUM = 20;

  /** Enough to keep the worth of a default sample. */
  private static final int MOST_DRAWS = 4000;

  /** The draws that are used hold about this many numbers, which is 160 MB. */
  private static final int MOST_NUMBERS = 20_000_000;

  /** With fewer effective draws the sd itself is uncertain by more than a fifth. */
  private static final double FEWEST_EFFECTIVE_DRAWS = 12;

  private final Target target;
  private final Map<String, int[]> groups;
  private final KnownDraws draws;
  private final double ess;
  private final int[] rows;
  private final boolean emulated;
  private final List<PriorRuns.Run> priorRuns;
  private final List<Point> wholeRuns;
  private final List<double[]> gradients;
  private final Optional<LinearModel> linear;
  private final Optional<CurvedModel> curved;
  private final DriverFinder drivers;
  private double[] logLikelihoodsOfAll = {};

  private Explainer(
      Target target, Map<String, int[]> groups, KnownDraws draws, DrawOutputs outputs, double ess) {
    this.groups = groups;
    this.target = target;
    this.draws = draws;
    this.ess = Math.min(ess, draws.distinct());
    int most = Math.min(MOST_EXPLAINED, Math.max(1, MOST_SLOPES / target.prior().entryCount()));
    rows = Arrays.stream(target.forecastRows()).limit(most).toArray();
    emulated = outputs.predictions().areEmulated();
    priorRuns = target.priorRuns().list();
    wholeRuns = target.priorRuns().whole();
    gradients =
        outputs
            .slopes()
            .map(slopes -> Arrays.stream(rows).mapToObj(slopes.gradient()).toList())
            .orElse(List.of());
    Optional<List<double[]>> positions = LinearModel.positionsOf(draws, target.prior());
    linear =
        positions
            .flatMap(at -> LinearModel.fit(target, at, draws, rows))
            .map(
                model ->
                    emulated ? model.bentAtLeast(relativeEmulationError(draws, outputs)) : model)
            .or(() -> outputs.slopes().map(slopes -> LinearModel.of(slopes, gradients)));
    boolean straight =
        linear
            .filter(
                model ->
                    IntStream.range(0, rows.length)
                        .allMatch(i -> model.bend(i) < BeforeData.STRAIGHT))
            .isPresent();
    curved =
        positions
            .filter(unused -> !straight && groups.size() > 1)
            .flatMap(at -> CurvedModel.fit(target.prior(), at, draws, MOST_WORK / groups.size()));
    drivers = new DriverFinder(target.prior(), draws);
  }

  /**
   * Returns an explanation for each of the first forecasts; for none if the sample is too poor.
   *
   * @param ess what the sample is worth
   */
  public static List<Explanation> explain(
      Target target, Observations observations, Draws sample, DrawOutputs outputs, double ess) {
    if (target.forecastRows().length == 0) {
      return List.of();
    }
    KnownDraws draws = knownDraws(target, sample, outputs);
    if (!(Math.min(ess, draws.distinct()) >= FEWEST_EFFECTIVE_DRAWS)) {
      List<PriorRuns.Run> runs = target.priorRuns().list();
      return IntStream.range(0, Math.min(MOST_EXPLAINED, target.forecastRows().length))
          .mapToObj(i -> new Explanation(BeforeData.fromRuns(i, runs), Optional.empty(), Map.of()))
          .toList();
    }
    Map<String, int[]> groups = observations.groups().placesIn(observations.fittedRows());
    List<Explanation> all = new Explainer(target, groups, draws, outputs, ess).explainAll();
    return IntStream.range(0, all.size())
        .mapToObj(
            i ->
                outputs.predictions().isRoughlyEmulated(target.forecastRows()[i])
                    ? Explanation.NONE
                    : all.get(i))
        .toList();
  }

  /** Returns the drivers alone, for draws that are not those of this target's posterior. */
  public static List<Explanation> driversOf(Target target, Draws sample, DrawOutputs outputs) {
    KnownDraws draws = knownDraws(target, sample, outputs);
    DriverFinder finder = new DriverFinder(target.prior(), draws);
    return Arrays.stream(target.forecastRows())
        .limit(
            finder.canRegress() && draws.distinct() >= FEWEST_EFFECTIVE_DRAWS ? MOST_EXPLAINED : 0)
        .mapToObj(row -> finder.byRegression(draws.output(row), Basis.REGRESSION))
        .map(drivers -> new Explanation(Optional.empty(), drivers, Map.of()))
        .toList();
  }

  /** Returns the largest ratio of an output's emulation error to its sd over the draws. */
  private static double relativeEmulationError(KnownDraws draws, DrawOutputs outputs) {
    double[] errors = outputs.predictions().emulationErrors();
    return IntStream.range(0, errors.length)
        .mapToDouble(row -> errors[row] / Math.sqrt(Moments.variance(draws.output(row))))
        .filter(Double::isFinite)
        .max()
        .orElse(0);
  }

  private static KnownDraws knownDraws(Target target, Draws sample, DrawOutputs outputs) {
    int width = target.prior().entryCount() + target.outputCount();
    return KnownDraws.of(sample, outputs, Math.min(MOST_DRAWS, MOST_NUMBERS / width));
  }

  private List<Explanation> explainAll() {
    List<Explanation> explanations = new ArrayList<>();
    for (int forecast = 0; forecast < rows.length; forecast++) {
      explanations.add(new Explanation(before(forecast), drivers(forecast), new LinkedHashMap<>()));
    }
    if (groups.size() == 1) {
      String only = groups.keySet().iterator().next();
      explanations.forEach(each -> each.priorSd().ifPresent(sd -> each.sdWithout().put(only, sd)));
    } else {
      double work =
          linear.map(LinearModel::workPerGroup).orElse(0.0)
              + curved.map(CurvedModel::workPerOutput).orElse(0.0) * target.outputCount()
              + WORK_PER_DATUM * draws.size() * target.residualCount();
      groups.entrySet().stream()
          .limit((long) Math.min(MOST_EXPLAINED, MOST_WORK / work))
          .forEach(group -> addWorth(group.getKey(), group.getValue(), explanations));
    }
    return explanations;
  }

  private Optional<Before> before(int forecast) {
    return linear
        .flatMap(model -> BeforeData.fromLine(model, forecast, priorRuns, basis(Basis.REGRESSION)))
        .or(() -> BeforeData.fromRuns(forecast, priorRuns));
  }

  private Optional<Drivers> drivers(int forecast) {
    double[] values = draws.output(rows[forecast]);
    if (drivers.canRegress()) {
      return drivers.byRegression(values, basis(Basis.REGRESSION));
    }
    return gradients.isEmpty()
        ? Optional.empty()
        : drivers.bySlope(values, gradients.get(forecast));
  }

  private void addWorth(String group, int[] places, List<Explanation> explanations) {
    Likelihood all = target.likelihood();
    BitSet dropped = new BitSet();
    Arrays.stream(places).forEach(place -> dropped.set(all.fittedRows()[place]));
    Likelihood fewer = all.without(dropped);
    Optional<Reweighting> reweighting =
        Reweighting.of(() -> Vectors.minus(logLikelihoods(fewer), logLikelihoodsOfAll()), ess);
    Optional<LinearModel.Posterior> fewerData =
        linear.filter(unused -> isSeparable(places, fewer)).map(model -> model.without(places));
    Optional<IntFunction<Optional<Estimate>>> byCurve =
        curved.flatMap(
            model ->
                fewerData.map(
                    guess -> model.given(fewer, guess, wholeRuns, rows, basis(Basis.REGRESSION))));
    Map<Integer, FarRuns> farByPower = new HashMap<>();
    for (int forecast = 0; forecast < rows.length; forecast++) {
      int index = forecast;
      Explanation explanation = explanations.get(forecast);
      double[] values = draws.output(rows[forecast]);
      Predicate<Estimate> plausible = sd -> !BeforeData.refutes(explanation.priorSd(), sd, values);
      Optional<LinearWorth> byLine = worth(forecast, values, explanation.priorSd());
      Optional<Estimate> linearSd =
          byLine
              .flatMap(line -> fewerData.flatMap(line::sdGiven))
              .filter(sd -> lineHolds(sd, index, places, fewerData.orElseThrow(), farByPower));
      linearSd
          .filter(unused -> byLine.filter(LinearWorth::isExact).isPresent())
          .or(() -> byCurve.flatMap(sds -> sds.apply(index)).filter(plausible))
          .or(() -> reweighting.flatMap(weights -> weights.sdOf(values, basis(Basis.REWEIGHTING))))
          // Where the curves disagree, a line is no better.
          .or(() -> linearSd.filter(unused -> byCurve.isEmpty()).filter(plausible))
          .ifPresent(sd -> explanation.sdWithout().put(group, sd));
    }
  }

  /** A method's own slopes were fitted to the priors' runs, and have a test of their own. */
  private boolean lineHolds(
      Estimate sd,
      int forecast,
      int[] places,
      LinearModel.Posterior fewerData,
      Map<Integer, FarRuns> farByPower) {
    LinearModel model = linear.orElseThrow();
    Optional<LeastSquares.Fit> fit = model.line(forecast).fit();
    // What is straight over the draws can only miss by a kink, which may lie anywhere.
    int missPower = model.bend(forecast) < BeforeData.STRAIGHT ? 0 : 2;
    return fit.isEmpty()
        || farByPower
            .computeIfAbsent(
                missPower, power -> FarRuns.ofLine(wholeRuns, model, places, fewerData, power))
            .allow(sd, rows[forecast], fit.get()::at);
  }

  private double[] logLikelihoodsOfAll() {
    if (logLikelihoodsOfAll.length == 0) {
      logLikelihoodsOfAll = logLikelihoods(target.likelihood());
    }
    return logLikelihoodsOfAll;
  }

  private double[] logLikelihoods(Likelihood likelihood) {
    double[] logs = new double[draws.size()];
    Arrays.setAll(logs, i -> likelihood.logDensity(draws.parameters()[i], draws.outputs()[i]));
    return logs;
  }

  /**
   * Tells whether leaving out some rows changes no other's residual, as correlated errors would.
   */
  private boolean isSeparable(int[] places, Likelihood fewer) {
    double[] parameters = draws.parameters()[0];
    double[] outputs = draws.outputs()[0];
    double[] before = target.likelihood().point(new double[0], parameters, outputs).residual();
    double[] after = fewer.point(new double[0], parameters, outputs).residual();
    int[] others = LinearModel.otherPlaces(places, target.likelihood().fittedCount());
    return after.length >= others.length
        && IntStream.range(0, others.length)
            .allMatch(i -> Math.abs(before[others[i]] - after[i]) < BeforeData.STRAIGHT);
  }

  private Optional<LinearWorth> worth(int forecast, double[] values, Optional<Estimate> priorSd) {
    double sd = Math.sqrt(Moments.variance(values));
    Estimate withAll = new Estimate(sd, sd / Math.sqrt(2 * ess), basis(Basis.REGRESSION));
    return linear.map(model -> new LinearWorth(model, forecast, withAll, priorSd));
  }

  private Basis basis(Basis ofModel) {
    return emulated ? Basis.EMULATOR : ofModel;
  }
}
