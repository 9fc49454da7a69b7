package org.rmlkit.internal.emulation;

import java.util.List;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.target.Point;

/** Where, around one mode, the model is expected to fail: wherever the nearest run did. */
record FailedGround(Frame frame, List<double[]> failures, List<double[]> successes) {
  static FailedGround of(PaidRuns paid, Cloud cloud, List<Point> successes) {
    Frame frame = Frame.along(paid.inputs(), cloud, 1, 1);
    List<double[]> failures = paid.failed().stream().map(frame::of).toList();
    return new FailedGround(
        frame,
        failures,
        failures.isEmpty() ? List.of() : successes.stream().map(frame::of).toList());
  }

  boolean contains(Point point) {
    if (failures.isEmpty()) {
      return false;
    }
    double[] place = frame.of(point);
    double toFailure =
        failures.stream()
            .mapToDouble(failure -> Vectors.squaredDistance(place, failure))
            .min()
            .orElseThrow();
    return successes.stream()
        .allMatch(success -> Vectors.squaredDistance(place, success) > toFailure);
  }
}
