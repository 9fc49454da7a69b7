package org.rmlkit.internal.search;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.search.solve.Solution.Stop;

/** The modes and ridges of one factor. Tasks only read it; it grows between batches. */
public final class ModeCatalogue {
  /** Moves a ridge's site onto the ridge, but hardly along it. */
  private static final double RIDGE_DAMPING = 30;

  /** A ridge gets a site where the posterior is this much higher, in logs, than the sites say. */
  private static final double UNCOVERED = 1.5;

  /** ... unless its mass is this far, in logs, below that of all sites. */
  private static final double NEGLIGIBLE = 7;

  /** Two minima share a ridge if the data leave this share of the step between them free. */
  private static final double FREE_SHARE = 0.8;

  /** ... and the step is no longer than this, in prior sds. */
  private static final double LONGEST_RIDGE_STEP = 2;

  private final int dimension;
  private final List<LaplaceApproximation> sites = new ArrayList<>();
  private final List<LaplaceApproximation> modes = new ArrayList<>();
  private final List<Integer> hits = new ArrayList<>();

  /** The ends of solves that were not recognised, each with its mode. */
  private final List<LaplaceApproximation> minima = new ArrayList<>();

  ModeCatalogue(int dimension) {
    this.dimension = dimension;
  }

  /** Returns the sites in the order found. */
  public List<LaplaceApproximation> sites() {
    return Collections.unmodifiableList(sites);
  }

  /** Returns each mode's own site. */
  public List<LaplaceApproximation> modes() {
    return Collections.unmodifiableList(modes);
  }

  /** Returns the log of the Laplace mass of all modes. */
  public double logMass() {
    return Vectors.logSumExp(modes.stream().mapToDouble(LaplaceApproximation::logMass).toArray());
  }

  /** Returns the mode of the site that explains a point best. */
  public int nearestMode(double[] point) {
    int mode = 0;
    double highest = Double.NEGATIVE_INFINITY;
    for (LaplaceApproximation site : sites) {
      double height = site.logHeight(point);
      if (height > highest) {
        highest = height;
        mode = site.mode();
      }
    }
    return mode;
  }

  /**
   * Returns the mode that a descent from a point would reach, if that is plain: the point is in a
   * site's bulk and about as high as the site says, or anywhere and exactly so.
   */
  OptionalInt recognize(double[] point, double objective) {
    for (LaplaceApproximation site : sites) {
      double distance = site.shape().squaredDistance(point);
      double surprise = Math.abs(objective - site.objective() - distance / 2);
      if (surprise < (distance < bulk() ? 0.3 + 0.12 * distance : 1e-4 + 1e-7 * distance)) {
        return OptionalInt.of(site.mode());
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
    hits.set(mode, Math.max(1, hits.get(mode) + (isSearch ? 1 : 0)));
    for (int i = path.size() - 1; i >= 0; i--) {
      addIfUncovered(path.get(i), mode);
    }
  }

  /** Adds a site at a minimum, and returns its mode: a new one, or that of its ridge. */
  private int addMinimum(LocalFit last, Stop stop) {
    LaplaceApproximation site =
        last.site(stop == Stop.CONVERGED ? 0 : Double.POSITIVE_INFINITY, modes.size());
    List<Integer> linked =
        minima.stream()
            .filter(other -> shareRidge(site, other))
            .map(LaplaceApproximation::mode)
            .distinct()
            .sorted(Comparator.reverseOrder())
            .toList();
    modes.add(site);
    hits.add(0);
    sites.add(site);
    minima.add(site);
    int mode = site.mode();
    for (int earlier : linked) {
      merge(earlier, mode);
      mode = earlier;
    }
    return mode;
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
    hits.set(kept, hits.get(kept) + hits.remove(later));
    LaplaceApproximation dropped = modes.remove(later);
    if (dropped.objective() < modes.get(kept).objective()) {
      modes.set(kept, dropped);
    }
    UnaryOperator<LaplaceApproximation> renumber =
        site ->
            site.mode() < later
                ? site
                : new LaplaceApproximation(
                    site.shape(), site.objective(), site.mode() == later ? kept : site.mode() - 1);
    List.of(sites, modes, minima).forEach(list -> list.replaceAll(renumber));
  }

  private void addIfUncovered(LocalFit fit, int mode) {
    LaplaceApproximation site = fit.site(RIDGE_DAMPING, mode);
    double[] centre = site.shape().mean();
    boolean trustworthy =
        site.shape().squaredDistance(fit.position()) < 4 * bulk()
            && site.objective() > modes.get(mode).objective();
    if (trustworthy && site.logMass() > logMass() - NEGLIGIBLE) {
      double covered =
          Vectors.logSumExp(sites.stream().mapToDouble(s -> s.logHeight(centre)).toArray());
      if (-site.objective() > covered + UNCOVERED) {
        sites.add(site);
      }
    }
  }

  /**
   * Estimates the share of the posterior in modes not yet found, by Good and Turing's argument: it
   * is like that of the modes found only once. Where those far outnumber the modes found twice, it
   * is larger by Chao's ratio.
   */
  double unseenMass() {
    if (modes.isEmpty()) {
      return 1;
    }
    double[] masses =
        Vectors.normalizedWeights(
            modes.stream().mapToDouble(LaplaceApproximation::logMass).toArray());
    double once = 0;
    double twice = 0;
    for (int mode = 0; mode < masses.length; mode++) {
      once += hits.get(mode) == 1 ? masses[mode] : 0;
      twice += hits.get(mode) == 2 ? masses[mode] : 0;
    }
    double ratio =
        once / (2 * twice + 2 * once / Math.max(1, Collections.frequency(hits, 1)) + 1e-300);
    double unseen = once * Math.max(1, ratio);
    return unseen / (1 + unseen);
  }

  /**
   * Estimates how well the prior would sample the unseen modes. The Laplace masses understate it
   * while few modes have been found twice.
   *
   * @param measuredEfficiency what draws from the prior have shown; 0 if nothing
   */
  Coverage coverage(double measuredEfficiency) {
    double unseen = unseenMass();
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

  /** Estimates the number of equally likely modes from how often two solves met the same one. */
  double effectiveModeCount() {
    double solves = hits.stream().mapToDouble(count -> count).sum();
    double meetings = hits.stream().mapToDouble(count -> count * (count - 1.0)).sum();
    return solves * (solves - 1) / (meetings + 2);
  }

  /** Returns the squared distance within which about 99% of a site's mass lies. */
  private double bulk() {
    return dimension + 3 * Math.sqrt(dimension) + 3;
  }
}
