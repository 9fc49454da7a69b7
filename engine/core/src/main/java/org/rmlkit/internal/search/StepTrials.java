package org.rmlkit.internal.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/**
 * Solves from each new mode that matters with one discrete parameter changed, once for each
 * combination of values. Modes that lead to each other in this way count as one in the search.
 */
final class StepTrials {
  private final Target target;
  private final Landscape landscape;
  private final Set<List<Double>> tried = new HashSet<>();

  StepTrials(Target target, Landscape landscape) {
    this.target = target;
    this.landscape = landscape;
  }

  boolean areDue() {
    return landscape.stepOrigins().stream().anyMatch(landscape::isRival);
  }

  /** Makes the trials that are due; the modes that they find are due in turn. */
  void advance() {
    List<Point> due =
        landscape.stepOrigins().stream()
            .filter(landscape::isRival)
            .sorted(Comparator.comparingDouble(Point::objective))
            .toList();
    landscape.stepOrigins().clear();
    Prior prior = target.prior();
    List<Point> origins = new ArrayList<>();
    List<double[]> images = new ArrayList<>();
    for (Point origin : due) {
      List<Double> own = landscape.heldSteps().combination(origin.parameters());
      for (double[] image : prior.neighbours(origin.position())) {
        List<Double> other = landscape.heldSteps().combination(prior.toPhysical(image));
        if (!other.equals(own) && tried.add(other)) {
          origins.add(origin);
          images.add(image);
        }
      }
    }
    List<Point> starts =
        target.each(
            Phase.EXPLORING,
            images.size(),
            1,
            (i, model) -> model.evaluate(images.get(i)).asOneOf(images.size()));
    List<Point> ends = landscape.descend(starts, Landscape.Start.AIMED);
    for (int i = 0; i < ends.size(); i++) {
      if (ends.get(i).isUsable()) {
        landscape.catalogues().get(0).link(origins.get(i).position(), ends.get(i).position());
      }
    }
  }
}
