package org.rmlkit.internal.search;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.search.StoppingRule.Basin;
import org.rmlkit.internal.search.solve.Solution.Stop;

/** The modes and ridges of one factor. Tasks only read it; it grows between batches. */
public final class ModeCatalogue {
  /** Moves a point onto a ridge, whose precision is far higher across, but hardly along it. */
  private static final double RIDGE_DAMPING = 30;

  /**
   * A ridge gets an approximation where it is e^1.5 times as high as the others say: an outlier.
   */
  private static final double UNCOVERED = 1.5;

  /** ... unless its mass is this far, in logs, below that of all modes: under a thousandth. */
  private static final double NEGLIGIBLE = 7;

  /** ... or it lies more than twice the bulk's radius from where its Jacobian was taken. */
  private static final double FARTHEST_SQUARED_SHIFT = 4;

  /** Two minima share a ridge if the data leave this share of the step between them free. */
  private static final double FREE_SHARE = 0.8;

  /** ... and the step is no longer than this, in prior sds, beyond which a ridge may have ended. */
  private static final double LONGEST_RIDGE_STEP = 2;

  /** Two Gaussians that are less than two sds apart have only one peak between them. */
  private static final double SQUARED_SDS_OF_ONE_PEAK = 4;

  /** A solve ends up to twice the model's noise away from where it would without. */
  private static final double NOISE_REACH = 2;

  /** In a mode's bulk its Gaussian may be off by this much, as a loose solve leaves it. */
  private static final double SURPRISE_AT_PEAK = 0.3;

  /** ... and by about a quarter of the height that it predicts, for the mode's skew. */
  private static final double SURPRISE_PER_SQUARED_SD = 0.12;

  /** Beyond the bulk, only agreement to the error of differences shows that the model is linear. */
  private static final double LINEAR_SURPRISE = 1e-4;

  /** ... which grows with the height, as forward differences are good to seven digits. */
  private static final double LINEAR_SURPRISE_PER_SQUARED_SD = 1e-7;

  /** n + 3√n + 3 is close to the 99% point of χ², for any n. */
  private static final double BULK_MARGIN = 3;

  private final int dimension;
  private final double noise;
  private final List<LaplaceApproximation> approximations = new ArrayList<>();
  private final List<LaplaceApproximation> modes = new ArrayList<>();
  private final List<Integer> hits = new ArrayList<>();

  /** A label for each mode, which those share that swaps link. */
  private final List<Integer> families = new ArrayList<>();

  /** The ends of solves that were not recognised, each with its mode. */
  private final List<LaplaceApproximation> minima = new ArrayList<>();

  /**
   * Makes an empty catalogue.
   *
   * @param noise the length of the model's own error in the residuals
   */
  ModeCatalogue(int dimension, double noise) {
    this.noise = noise;
    this.dimension = dimension;
  }

  /** Returns the approximations in the order found. */
  public List<LaplaceApproximation> approximations() {
    return Collections.unmodifiableList(approximations);
  }

  /** Returns each mode's own approximation. */
  public List<LaplaceApproximation> modes() {
    return Collections.unmodifiableList(modes);
  }

  /** Returns the log of the Laplace mass of all modes. */
  public double logMass() {
    return Vectors.logSumExp(modes.stream().mapToDouble(LaplaceApproximation::logMass).toArray());
  }

  /** Returns the mode of the approximation that explains a point best. */
  public int nearestMode(double[] point) {
    int mode = 0;
    double highest = Double.NEGATIVE_INFINITY;
    for (LaplaceApproximation local : approximations) {
      double height = local.logHeight(point);
      if (height > highest) {
        highest = height;
        mode = local.mode();
      }
    }
    return mode;
  }

  /**
   * Returns the mode that a descent from a point would reach, if that is plain: the point is in a
   * local's bulk and about as high as the approximation says, or anywhere and exactly so.
   */
  OptionalInt recognize(double[] point, double objective) {
    for (LaplaceApproximation local : approximations) {
      double distance = local.shape().squaredDistance(point);
      double surprise = Math.abs(objective - local.objective() - distance / 2);
      double allowed =
          distance < bulk()
              ? SURPRISE_AT_PEAK + SURPRISE_PER_SQUARED_SD * distance + NOISE_REACH * noise
              : LINEAR_SURPRISE + LINEAR_SURPRISE_PER_SQUARED_SD * distance;
      if (surprise < allowed) {
        return OptionalInt.of(local.mode());
      }
    }
    return OptionalInt.empty();
  }

  /**
   * Takes in a solve.
   *
   * @param path the fits along its way; the last is at its end unless it was recognised there
   * @param isSearch whether its start was chosen without knowledge of the modes
   */
  void add(List<LocalFit> path, double[] end, double objective, Stop stop, boolean isSearch) {
    OptionalInt known = recognize(end, objective);
    if (known.isEmpty() && path.isEmpty()) {
      return;
    }
    int mode = known.orElseGet(() -> addMinimum(path.get(path.size() - 1), stop));
    hits.set(mode, hits.get(mode) + (isSearch ? 1 : 0));
    for (int i = path.size() - 1; i >= 0; i--) {
      addIfUncovered(path.get(i), mode);
    }
  }

  /** Adds an approximation at a minimum, and returns its mode: a new one, or that of its ridge. */
  private int addMinimum(LocalFit last, Stop stop) {
    LaplaceApproximation local =
        last.approximation(stop == Stop.CONVERGED ? 0 : Double.POSITIVE_INFINITY, modes.size());
    List<Integer> linked =
        minima.stream()
            .filter(other -> shareRidge(local, other) || overlap(local, other, stop))
            .map(LaplaceApproximation::mode)
            .distinct()
            .sorted(Comparator.reverseOrder())
            .toList();
    modes.add(local);
    hits.add(0);
    families.add(minima.size());
    approximations.add(local);
    minima.add(local);
    int mode = local.mode();
    for (int earlier : linked) {
      merge(earlier, mode);
      mode = earlier;
    }
    return mode;
  }

  /** Noise, ripples and kinks end a solve anywhere in a mode's bulk, which is still one mode. */
  private boolean overlap(LaplaceApproximation first, LaplaceApproximation second, Stop stop) {
    double reach =
        (stop == Stop.CONVERGED ? SQUARED_SDS_OF_ONE_PEAK : bulk())
            + Math.pow(2 * NOISE_REACH * noise, 2);
    return first.shape().squaredDistance(second.shape().mean()) < reach
        && second.shape().squaredDistance(first.shape().mean()) < reach;
  }

  /** A level ridge has a minimum wherever a solve meets it, and yet is only one mode. */
  private static boolean shareRidge(LaplaceApproximation first, LaplaceApproximation second) {
    double[] step = Vectors.minus(first.shape().mean(), second.shape().mean());
    double length = Vectors.norm(step);
    return length < LONGEST_RIDGE_STEP
        && Vectors.norm(first.shape().covarianceTimes(step)) > FREE_SHARE * length
        && Vectors.norm(second.shape().covarianceTimes(step)) > FREE_SHARE * length;
  }

  private void merge(int kept, int later) {
    joinFamilies(kept, later);
    families.remove(later);
    hits.set(kept, hits.get(kept) + hits.remove(later));
    LaplaceApproximation dropped = modes.remove(later);
    if (dropped.objective() < modes.get(kept).objective()) {
      modes.set(kept, dropped);
    }
    UnaryOperator<LaplaceApproximation> renumber =
        local ->
            local.mode() < later
                ? local
                : new LaplaceApproximation(
                    local.shape(),
                    local.objective(),
                    local.mode() == later ? kept : local.mode() - 1);
    List.of(approximations, modes, minima).forEach(list -> list.replaceAll(renumber));
  }

  private void addIfUncovered(LocalFit fit, int mode) {
    LaplaceApproximation local = fit.approximation(RIDGE_DAMPING, mode);
    double[] centre = local.shape().mean();
    boolean trustworthy =
        local.shape().squaredDistance(fit.position()) < FARTHEST_SQUARED_SHIFT * bulk()
            && local.objective() > modes.get(mode).objective();
    if (trustworthy && local.logMass() > logMass() - NEGLIGIBLE) {
      double covered =
          Vectors.logSumExp(
              approximations.stream().mapToDouble(s -> s.logHeight(centre)).toArray());
      if (-local.objective() > covered + UNCOVERED) {
        approximations.add(local);
      }
    }
  }

  /** Notes that a swap of roles turns the mode at one point into that at another. */
  void link(double[] first, double[] second) {
    if (!modes.isEmpty()) {
      joinFamilies(nearestMode(first), nearestMode(second));
    }
  }

  private void joinFamilies(int first, int second) {
    int kept = families.get(first);
    int dropped = families.get(second);
    families.replaceAll(family -> family == dropped ? kept : family);
  }

  /** Returns the rule for these modes. Those that swaps link are one, as each leads to all. */
  StoppingRule stoppingRule() {
    Map<Integer, Basin> basins = new LinkedHashMap<>();
    for (LaplaceApproximation mode : modes) {
      basins.merge(
          families.get(mode.mode()),
          new Basin(mode.logMass(), mode.objective(), hits.get(mode.mode())),
          Basin::and);
    }
    return new StoppingRule(List.copyOf(basins.values()));
  }

  /**
   * Estimates how well the prior would sample the unseen modes. The Laplace masses understate it
   * while few modes have been found twice.
   *
   * @param measuredEfficiency what draws from the prior have shown; 0 if nothing
   */
  Coverage coverage(double measuredEfficiency) {
    double unseen = stoppingRule().unseenMass();
    if (modes.isEmpty()) {
      return new Coverage(unseen, 0);
    }
    double logEvidence = logMass() - Math.log1p(-unseen) - dimension * Math.log(2 * Math.PI) / 2;
    // The efficiency is the evidence over the posterior's mean likelihood.
    double[] terms =
        modes.stream()
            .mapToDouble(
                m -> m.logMass() - m.objective() + Vectors.squaredNorm(m.shape().mean()) / 2)
            .toArray();
    double logMeanLikelihood = Vectors.logSumExp(terms) - logMass() - dimension * Math.log(2) / 2;
    return new Coverage(
        unseen,
        Math.max(measuredEfficiency, Math.exp(Math.min(0, logEvidence - logMeanLikelihood))));
  }

  /**
   * Estimates the number of equally likely rival modes from how often two solves met the same one.
   */
  double effectiveModeCount() {
    List<Basin> basins = stoppingRule().rivals();
    double solves = basins.stream().mapToDouble(Basin::hits).sum();
    double meetings = basins.stream().mapToDouble(b -> b.hits() * (b.hits() - 1.0)).sum();
    return solves * (solves - 1) / (meetings + 2);
  }

  /** Returns the squared distance within which about 99% of an approximation's mass lies. */
  private double bulk() {
    return dimension + BULK_MARGIN * Math.sqrt(dimension) + BULK_MARGIN;
  }
}
