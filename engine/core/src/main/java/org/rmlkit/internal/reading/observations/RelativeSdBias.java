package org.rmlkit.internal.reading.observations;

import java.util.Optional;
import org.rmlkit.internal.document.Node;

/**
 * Adds up the bias of {@code relative_sd}. A value that fell low by chance gets a smaller sd and so
 * more weight, which pulls its prediction towards zero by about 2 (d sd / d value) of its sds.
 */
final class RelativeSdBias {
  /** In posterior sds. A shift of this size makes a 90% interval miss about twice as often. */
  private static final double NOTABLE_SHIFT = 0.75;

  private double squaredShift;
  private double largestShare;
  private Optional<Node> worstItem = Optional.empty();

  /** Notes a row whose whole sd includes this share of its value. */
  void add(Node item, double share, double value, double sd) {
    double slope = share * share * value / sd;
    squaredShift += 4 * slope * slope;
    if (share > largestShare) {
      largestShare = share;
      worstItem = Optional.of(item);
    }
  }

  /** The shift is that of a factor on all predictions, which no parameter's shift exceeds. */
  Optional<String> warning() {
    double shift = Math.sqrt(squaredShift);
    return worstItem
        .filter(unused -> shift > NOTABLE_SHIFT)
        .map(
            item ->
                item.place()
                    + ": relative_sd is a share of the measured value, so values that fell low"
                    + " weigh more, and pull the fit low: here by up to "
                    + Math.round(10 * shift) / 10.0
                    + " posterior standard deviations. For a share of the prediction, write"
                    + " errors: {type: normal, proportional: "
                    + largestShare
                    + "}.");
  }
}
