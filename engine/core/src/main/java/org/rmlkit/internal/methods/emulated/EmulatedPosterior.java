package org.rmlkit.internal.methods.emulated;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Gaussian;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.emulation.Emulator;
import org.rmlkit.internal.emulation.PaidRuns;
import org.rmlkit.internal.methods.EntryFigures;
import org.rmlkit.internal.methods.Resampled;
import org.rmlkit.internal.methods.emulated.EmulatedDraws.Draw;
import org.rmlkit.internal.methods.proposal.AdaptiveMixture;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.statistics.Weights;
import org.rmlkit.internal.target.Point;

/**
 * The posterior that an emulator stands for, as weighted draws from an adaptive mixture. They cost
 * no runs, and also cover a broader density from which to test the emulator.
 */
final class EmulatedPosterior {
  /** The first batch has this many draws for each dimension and one more: enough to fit to. */
  private static final int FIRST_DRAWS_PER_DIMENSION = 150;

  /** A mixture this efficient gains less from another fit than the fit costs. */
  private static final double GOOD_EFFICIENCY = 0.45;

  /** Each fit lowers that aim by this factor, since fits grow dearer than draws. */
  private static final double PATIENCE = 0.8;

  /** A fit to more draws than this takes seconds. */
  private static final int MOST_FITTED_DRAWS = 10_000;

  /** Each fit has this many times the draws of the last, as the mixture gains components. */
  private static final double GROWTH = 1.4;

  /** A thin ring takes about ten fits; more would seldom help. */
  private static final int MOST_FITS = 12;

  /** The further fits, to many more draws, that are made before real runs are paid for instead. */
  private static final int LAST_RESORT_FITS = 8;

  /** A mixture that is still inefficient after so many fits is seldom saved by more. */
  private static final int FITS_TO_GIVE_UP = 8;

  /** From fewer effective draws than this, a fit learns nothing. */
  private static final double FEWEST_TO_LEARN_FROM = 20;

  /** At a lower efficiency than one in this many, the weights could not be trusted anyway. */
  private static final int MOST_DRAWS_PER_EFFECTIVE_DRAW = 25;

  /** A place with this many times the mean weight is not covered, and gets a component. */
  private static final double UNCOVERED_WEIGHT = 30;

  /** At this many times that weight, ten thousand draws meet 3% of the posterior only twice. */
  private static final double OUT_OF_REACH = 5;

  /** A draw with this share of the posterior adds a tenth to the error of 1,000 draws. */
  private static final double HARMLESS_SHARE = 0.005;

  /** New components in one fit; more would mostly overlap. */
  private static final int MOST_NEW_COMPONENTS = 8;

  /** A new component starts with this share, which is enough for the next batch to judge it. */
  private static final double NEW_SHARE = 0.05;

  /** Draws below this share of the mean weight hold next to nothing, and only slow a fit. */
  private static final double SMALLEST_WEIGHT = 0.01;

  /** Enough points to show the shape of a mode in forty dimensions. */
  private static final int CLOUD_SIZE = 160;

  /** The refinement of a minimum on the emulator stays within this, in prior sds. */
  private static final double REFINING_RADIUS = 0.3;

  /** Another resampling of the same weights keeps at least this share of an effective size. */
  private static final double SURELY_KEPT = 0.95;

  private final Emulator emulator;
  private final Prior prior;
  private final FreeDescent descent;
  private final List<Point> landmarks = new ArrayList<>();
  private final RandomStream random;
  private final int dimension;
  private final EmulatedDraws weighted;
  private final List<Draw> draws;
  private AdaptiveMixture mixture;
  private int fits;
  private int fitsAtScouting;
  private int strayScouts;
  private long farScouts;
  private boolean defeated;
  private boolean persistent;
  private int lastFit = MOST_FITS;

  /**
   * Fits an emulator to the runs so far, and starts to sample it from a Gaussian at each minimum.
   *
   * @param earlier one whose emulator's settings are a good start
   * @param landmarks other places where there may be mass
   */
  static EmulatedPosterior of(
      PaidRuns paid,
      List<Minima.Basin> modes,
      Optional<EmulatedPosterior> earlier,
      List<Point> landmarks,
      RandomStream random) {
    List<Emulator.Region> regions = modes.stream().map(EmulatedPosterior::regionOf).toList();
    Emulator emulator =
        earlier
            .map(posterior -> posterior.emulator.refit(regions))
            .orElseGet(() -> Emulator.fit(paid, regions));
    return new EmulatedPosterior(emulator, paid.target().prior(), modes, landmarks, random);
  }

  private static Emulator.Region regionOf(Minima.Basin mode) {
    RandomStream random = RandomStream.of(0, "cloud", 0);
    List<double[]> cloud =
        IntStream.range(0, CLOUD_SIZE)
            .mapToObj(i -> mode.minima().get(i % mode.minima().size()).shape())
            .map(shape -> shape.fromStandard(random.normals(shape.mean().length)))
            .toList();
    return new Emulator.Region(mode.id(), mode.lowest().run(), cloud);
  }

  private EmulatedPosterior(
      Emulator emulator,
      Prior prior,
      List<Minima.Basin> modes,
      List<Point> landmarks,
      RandomStream random) {
    this.emulator = emulator;
    this.prior = prior;
    this.random = random;
    weighted = new EmulatedDraws(emulator.regions());
    draws = weighted.list();
    addLandmarks(landmarks);
    descent = new FreeDescent(emulator::at, Steps.of(prior));
    dimension = modes.get(0).lowest().run().position().length;
    mixture = AdaptiveMixture.empty(dimension);
    double total = 0;
    for (Minima.Basin mode : modes) {
      for (Minima.Minimum minimum : mode.minima()) {
        Point start = emulator.at(minimum.run().position());
        Gaussian shape =
            start.isUsable()
                ? descent.shapeAt(descent.from(start, REFINING_RADIUS))
                : minimum.shape();
        total += 1.0 / mode.minima().size();
        mixture = mixture.with(shape, 1.0 / mode.minima().size() / total);
      }
    }
    draw(FIRST_DRAWS_PER_DIMENSION * (dimension + 1));
  }

  Emulator emulator() {
    return emulator;
  }

  int dimension() {
    return dimension;
  }

  /** Returns what the draws will be worth for the worst parameter, once they are resampled. */
  double leastEssOfAnEntry() {
    double[] weights = weighted.weights();
    double[][] rows =
        draws.stream().map(draw -> draw.point().parameters()).toArray(double[][]::new);
    return EntryFigures.smallest(Resampled.of(prior, rows, weights, 0).essByEntry()) * SURELY_KEPT;
  }

  EmulatedDraws draws() {
    return weighted;
  }

  List<EmulatedDraws.TestDraw> testDraws(int count) {
    return weighted.testDraws(count, random.uniform());
  }

  List<double[]> edges() {
    return weighted.edges(RandomStream.of(0, "edges", emulator.runCount()).uniform());
  }

  /** Takes more places where there may be mass, for the next {@link #refine}. */
  void addLandmarks(List<Point> places) {
    places.stream()
        .map(point -> emulator.at(point.position()))
        .filter(point -> point.isUsable() && !emulator.expectsFailure(point))
        .forEach(landmarks::add);
  }

  /** Tells whether the last scouts all but kept to ground that the mixture covers. */
  boolean isCovered() {
    return strayScouts <= 1;
  }

  /** Returns the share of them that ended where ten thousand draws would hardly come. */
  double shareOutOfReach() {
    return (double) farScouts / Scouts.COUNT;
  }

  /** Draws and adapts until the draws are worth this many, or will not be. */
  void refine(double wantedEss) {
    int most = (int) Math.max(draws.size(), MOST_DRAWS_PER_EFFECTIVE_DRAW * wantedEss);
    while (true) {
      double ess = weighted.ess();
      double[] design = weighted.design();
      List<Point> uncovered = uncovered();
      boolean poor =
          ess < GOOD_EFFICIENCY * Math.pow(PATIENCE, fits) * draws.size() && ess < wantedEss;
      defeated = ess * MOST_DRAWS_PER_EFFECTIVE_DRAW < draws.size() && fits >= FITS_TO_GIVE_UP;
      if (ess == 0 || (defeated && ess < FEWEST_TO_LEARN_FROM && !persistent)) {
        return;
      } else if (fits < lastFit && (fits == 0 || poor || !uncovered.isEmpty())) {
        int count =
            (int)
                Math.min(
                    persistent ? most : Math.min(most, MOST_FITTED_DRAWS),
                    FIRST_DRAWS_PER_DIMENSION * (dimension + 1) * Math.pow(GROWTH, fits));
        adapt(design, uncovered);
        draws.clear();
        draw(count);
      } else if (fitsAtScouting < fits) {
        scout();
      } else if (ess < wantedEss && draws.size() < most && !defeated) {
        draw((int) Math.min(most, 1.1 * draws.size() * wantedEss / ess + 1) - draws.size());
      } else {
        return;
      }
    }
  }

  private void scout() {
    fitsAtScouting = fits;
    int[] counts = Weights.resample(weighted.weights(), Scouts.COUNT, random.uniform());
    List<Point> starts =
        IntStream.range(0, counts.length)
            .boxed()
            .flatMap(i -> Collections.nCopies(counts[i], draws.get(i).point()).stream())
            .toList();
    double logMass = weighted.logMeanWeight();
    List<Point> strays =
        new Scouts(emulator, descent)
            .from(starts, newSeed()).stream()
                .filter(end -> isUncovered(end, mixture.logDensity(end.position()), logMass))
                .toList();
    strayScouts = strays.size();
    double logFar = logMass + Math.log(OUT_OF_REACH);
    farScouts =
        strays.stream()
            .filter(end -> isUncovered(end, mixture.logDensity(end.position()), logFar))
            .count();
    landmarks.addAll(strays);
  }

  /** Tells whether no mixture could be made to fit. */
  boolean isDefeated() {
    return defeated;
  }

  /** Lets later refinements take far more processor time. */
  void persist() {
    if (!persistent) {
      persistent = true;
      lastFit = fits + LAST_RESORT_FITS;
    }
  }

  boolean isPersistent() {
    return persistent;
  }

  private void draw(int count) {
    draws.addAll(freshDraws(count, random));
  }

  /** Returns new draws of the mixture as it stands, which it does not keep. */
  List<Draw> freshDraws(int count, RandomStream source) {
    return mixture.draw(count, Double.doubleToLongBits(source.uniform())).parallelStream()
        .map(this::drawAt)
        .toList();
  }

  private long newSeed() {
    return Double.doubleToLongBits(random.uniform());
  }

  private Draw drawAt(double[] position) {
    Point point = emulator.at(position);

    return new Draw(
        point.withoutOutputs(),
        mixture.logDensity(position),
        point.isUsable() ? emulator.regionOf(point) : 0,
        point.isUsable() && emulator.expectsFailure(point));
  }

  private void adapt(double[] design, List<Point> uncovered) {
    // The few largest weights are cut back, since a fit to them alone would collapse.
    double[] steadied = EmulatedDraws.cutBack(design);
    int[] kept =
        IntStream.range(0, design.length)
            .filter(i -> steadied[i] * design.length > SMALLEST_WEIGHT)
            .toArray();

    mixture =
        mixture.refit(
            Arrays.stream(kept)
                .mapToObj(i -> draws.get(i).point().position())
                .toArray(double[][]::new),
            Vectors.select(steadied, kept),
            Arrays.stream(kept)
                .mapToDouble(i -> Math.log(design[i] * design.length) + draws.get(i).logProposal())
                .toArray());
    double logMass = weighted.logMeanWeight();
    int added = 0;
    for (Point point : uncovered) {
      if (added < MOST_NEW_COMPONENTS
          && isUncovered(point, mixture.logDensity(point.position()), logMass)) {
        mixture = mixture.with(descent.shapeAt(emulator.at(point.position())), NEW_SHARE);
        added++;
      }
    }
    fits++;
  }

  /** Returns the landmarks and draws that the mixture makes far too seldom, the best first. */
  private List<Point> uncovered() {
    double logMass = weighted.logMeanWeight();
    List<Point> uncovered = new ArrayList<>();
    landmarks.stream()
        .filter(point -> isUncovered(point, mixture.logDensity(point.position()), logMass))
        .forEach(uncovered::add);
    // Among many draws, one such weight does no harm unless it is a fair share of them all.
    double logHarmless = Math.log(Math.max(1, HARMLESS_SHARE * draws.size() / UNCOVERED_WEIGHT));
    draws.stream()
        .filter(
            draw ->
                !draw.failing()
                    && isUncovered(draw.point(), draw.logProposal(), logMass + logHarmless))
        .forEach(draw -> uncovered.add(draw.point()));
    uncovered.sort(Comparator.comparingDouble(Point::objective));
    return uncovered;
  }

  private static boolean isUncovered(Point point, double logProposal, double logMass) {
    return -point.objective() - logProposal - logMass > Math.log(UNCOVERED_WEIGHT);
  }
}
