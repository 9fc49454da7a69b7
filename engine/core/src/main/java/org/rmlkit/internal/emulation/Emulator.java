package org.rmlkit.internal.emulation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.target.Point;

/** A stand-in for g over the whole posterior, with one patch for each mode. It never changes. */
public final class Emulator {
  /** A patch also learns from runs this much further from it than from another, for the seam. */
  private static final double OVERLAP = 1.5;

  /**
   * Where one mode lies.
   *
   * @param id the same for the same mode from round to round
   * @param peak a real run at its top
   * @param cloud values of z, spread about as the mode is
   */
  public record Region(int id, Point peak, List<double[]> cloud) {}

  private final PaidRuns paid;
  private final List<Region> regions;
  private final List<double[]> centres;
  private final List<Patch> patches = new ArrayList<>();
  private final List<FailedGround> failedGround = new ArrayList<>();
  private final Map<Integer, Patch.Settings> settings;

  private Emulator(PaidRuns paid, List<Region> regions, Map<Integer, Patch.Settings> earlier) {
    this.paid = paid;
    this.regions = regions;
    centres = regions.stream().map(region -> paid.placeOf(region.peak)).toList();
    settings = new HashMap<>(earlier);
    for (int index = 0; index < regions.size(); index++) {
      Region region = regions.get(index);
      List<Point> candidates = runsAround(index);
      Patch.Settings start = settings.getOrDefault(region.id, Patch.Settings.first(paid.inputs()));
      Cloud cloud = Cloud.of(paid.target().prior(), region.cloud);
      Patch patch = Patch.fit(paid, region.peak, cloud, candidates, start, 1.0 / regions.size());
      patches.add(patch);
      settings.put(region.id, patch.settings());
      failedGround.add(FailedGround.of(paid, cloud, candidates));
    }
  }

  /** Fits an emulator to the runs as they are now. */
  public static Emulator fit(PaidRuns paid, List<Region> regions) {
    return new Emulator(paid, regions, Map.of());
  }

  /** Fits a new one, starting from what this one has learnt of its settings. */
  public Emulator refit(List<Region> newRegions) {
    return new Emulator(paid, newRegions, settings);
  }

  private boolean isWithinOverlap(double[] place, double[] centre) {
    return Vectors.squaredDistance(place, centre)
        <= OVERLAP * OVERLAP * Vectors.squaredDistance(place, centres.get(nearest(place)));
  }

  private int nearest(double[] place) {
    int nearest = 0;
    for (int i = 1; i < centres.size(); i++) {
      if (Vectors.squaredDistance(place, centres.get(i))
          < Vectors.squaredDistance(place, centres.get(nearest))) {
        nearest = i;
      }
    }
    return nearest;
  }

  public List<Region> regions() {
    return regions;
  }

  /** Returns the index of the region that answers for a point. */
  public int regionOf(Point point) {
    return centres.size() == 1 ? 0 : nearest(paid.placeOf(point));
  }

  /**
   * Returns the emulated point at z. Only its fitted outputs are emulated; see {@link #completion}.
   */
  public Point at(double[] position) {
    double[] parameters = paid.target().prior().toPhysical(position);
    int region = centres.size() == 1 ? 0 : nearest(paid.inputs().at(position, parameters));
    return patches.get(region).emulator().at(position, parameters);
  }

  /** Tells whether the model would probably fail at a point, going by the nearest run. */
  public boolean expectsFailure(Point point) {
    return failedGround.get(regionOf(point)).contains(point);
  }

  /** Returns the number of runs that it passes through. */
  public int runCount() {
    return patches.stream().mapToInt(patch -> patch.runs().size()).sum();
  }

  /** Returns what gives its points the rows without a value, from all the runs there are now. */
  public Completion completion() {
    return new Completion(this, paid);
  }

  /** Returns the outputs at a point, of which only the fitted ones are emulated. */
  double[] fittedOutputs(Point point) {
    return patches
        .get(regionOf(point))
        .emulator()
        .at(point.position(), point.parameters())
        .predicted();
  }

  /** Returns the runs that are not clearly another region's, oldest first. */
  List<Point> runsAround(int region) {
    return paid.usable().stream()
        .filter(run -> isWithinOverlap(paid.placeOf(run), centres.get(region)))
        .toList();
  }
}
