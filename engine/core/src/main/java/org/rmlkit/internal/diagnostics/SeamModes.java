package org.rmlkit.internal.diagnostics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.Mode;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.statistics.Thinning;

/**
 * Joins the halves of a mode that lies on the seam of a periodic parameter. In z the two ends of a
 * range are far apart, so a search finds two peaks where the user has one.
 */
public final class SeamModes {
  /** Enough to count a valley's draws, and quick for a few hundred modes. */
  private static final int MOST_DRAWS = 4000;

  /** The way from one peak to the other is cut into this many steps, each with its count. */
  private static final int STEPS = 4;

  /** A dip to less than this share of the lower peak separates two modes. */
  private static final double VALLEY_DEPTH = 0.5;

  private final double[] periods;
  private final double[] starts;
  private final double[][] draws;
  private final double[] scales;
  private final List<Mode> modes;

  private SeamModes(Prior prior, List<Mode> modes, double[][] rows) {
    int count = prior.entryCount();
    periods =
        IntStream.range(0, count).mapToDouble(entry -> prior.period(entry).orElse(0)).toArray();
    starts = prior.transforms().stream().mapToDouble(each -> each.lowerBound()).toArray();
    draws =
        Arrays.stream(Thinning.indices(rows.length, MOST_DRAWS))
            .mapToObj(i -> rows[i])
            .toArray(double[][]::new);
    this.modes = new ArrayList<>(modes);
    scales = new double[count];
    for (double[] draw : draws) {
      double[] offset = offset(modes.get(0).parameters(), draw);
      Vectors.addScaled(scales, 1.0 / draws.length, Vectors.product(offset, offset));
    }
    Arrays.setAll(scales, entry -> scales[entry] > 0 ? 1 / Math.sqrt(scales[entry]) : 0);
  }

  /** Returns the modes, heaviest first, with those joined that only a seam separates. */
  public static List<Mode> join(Prior prior, List<Mode> modes, double[][] draws) {
    return prior.periodicEntries().isEmpty() || modes.size() < 2 || draws.length == 0
        ? modes
        : new SeamModes(prior, modes, draws).joined();
  }

  private List<Mode> joined() {
    List<List<double[]>> members = membersOfEachMode();
    for (int kept = 0; kept < modes.size(); kept++) {
      for (int other = kept + 1; other < modes.size(); other++) {
        Mode first = modes.get(kept);
        Mode second = modes.get(other);
        if (crossesSeam(first, second)
            && !hasValley(first, second, members.get(kept), members.get(other))) {
          modes.set(kept, merged(first, modes.remove(other)));
          members.get(kept).addAll(members.remove(other));
          other = kept;
        }
      }
    }
    modes.sort(Comparator.comparingDouble(mode -> -mode.mass()));
    return List.copyOf(modes);
  }

  private List<List<double[]>> membersOfEachMode() {
    List<List<double[]>> members = new ArrayList<>();
    modes.forEach(mode -> members.add(new ArrayList<>()));
    for (double[] draw : draws) {
      double[] distances =
          modes.stream().mapToDouble(mode -> Vectors.norm(scaledOffset(mode, draw))).toArray();
      int nearest =
          IntStream.range(0, distances.length)
              .reduce((a, b) -> distances[b] < distances[a] ? b : a)
              .orElseThrow();
      members.get(nearest).add(draw);
    }
    return members;
  }

  private boolean crossesSeam(Mode first, Mode second) {
    return IntStream.range(0, periods.length)
        .anyMatch(
            i ->
                periods[i] > 0
                    && Math.abs(first.parameters()[i] - second.parameters()[i]) > periods[i] / 2);
  }

  private boolean hasValley(Mode first, Mode second, List<double[]> own, List<double[]> others) {
    double[] way = scaledOffset(first, second.parameters());
    int[] counts = new int[STEPS + 1];
    for (List<double[]> part : List.of(own, others)) {
      for (double[] draw : part) {
        long step =
            Math.round(
                STEPS * Vectors.dot(scaledOffset(first, draw), way) / Vectors.squaredNorm(way));
        if (step >= 0 && step <= STEPS) {
          counts[(int) step]++;
        }
      }
    }
    int lowest = Arrays.stream(counts).min().orElseThrow();
    // A count is known to about its root, so a handful of draws shows no valley unless it is empty.
    return lowest == 0
        || lowest + Math.sqrt(lowest) < VALLEY_DEPTH * Math.min(counts[0], counts[STEPS]);
  }

  /** Keeps the first peak, but for its periodic entries, which move to the middle by mass. */
  private Mode merged(Mode first, Mode second) {
    double mass = first.mass() + second.mass();
    double[] way = offset(first.parameters(), second.parameters());
    double[] peak = first.parameters().clone();
    for (int i = 0; i < peak.length; i++) {
      if (periods[i] > 0) {
        peak[i] += way[i] * second.mass() / mass;
        peak[i] -= periods[i] * Math.floor((peak[i] - starts[i]) / periods[i]);
      }
    }
    return new Mode(mass, peak);
  }

  private double[] scaledOffset(Mode from, double[] to) {
    return Vectors.product(offset(from.parameters(), to), scales);
  }

  /** Takes the short way round in each periodic entry. */
  private double[] offset(double[] from, double[] to) {
    double[] offset = Vectors.minus(to, from);
    Arrays.setAll(
        offset, i -> periods[i] > 0 ? Math.IEEEremainder(offset[i], periods[i]) : offset[i]);
    return offset;
  }
}
