package org.rmlkit.internal.methods.emulated;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.rmlkit.internal.runs.Goal;

/**
 * Says what an emulated answer lacks to be trusted, and what that would take.
 *
 * @param obstacle why emulation will not get there, if it will not
 * @param runsToTrust in all, those already made included
 */
record Shortfall(Emulation emulation, Goal goal, Optional<String> obstacle, double runsToTrust) {
  /** Returns one reason for doubt; none if the emulation has finished. */
  List<String> doubts() {
    if (emulation.isFinished(goal)) {
      return List.of();
    }
    List<String> sentences = new ArrayList<>();
    if (!emulation.passes(goal)) {
      sentences.add(accuracy());
      if (emulation.isLimitedByDigits(goal)) {
        sentences.add("The model's outputs have too few digits for it; have the model print more.");
      }
    }
    CheapSearch search = emulation.search();
    if (search.isHopeless(goal)) {
      sentences.add("Modes are probably missing, as " + obstacle.orElseThrow() + ".");
    } else {
      obstacle.ifPresent(
          cause -> sentences.add("More emulation would not help, as " + cause + "."));
      if (!search.isComplete(goal)) {
        sentences.add(
            "The search for other modes is unfinished: %d solves from random starts have ended, and it needs at least %d."
                .formatted(
                    search.arrivals(),
                    Math.max(search.arrivals() + 1, search.neededArrivals(goal))));
      }
    }
    sentences.add(
        obstacle.isPresent()
            ? "A trusted answer needs an exact method, and "
                + roughly(runsToTrust)
                + " model runs or more in all."
            : "A trusted answer would probably take about "
                + roughly(runsToTrust)
                + " model runs in all.");
    return List.of(String.join(" ", sentences));
  }

  /** Returns a number of runs, rounded up to two digits. */
  static String roughly(double runs) {
    BigDecimal rounded =
        BigDecimal.valueOf(Math.ceil(runs)).round(new MathContext(2, RoundingMode.UP));
    return String.format(Locale.ROOT, "%,d", rounded.longValue());
  }

  private String accuracy() {
    String source =
        "The draws come from an emulator, a stand-in for the model that is fitted to its runs. ";
    double error = emulation.largestProbabilityError();
    return source
        + (error < 0.5
            ? String.format(
                Locale.ROOT,
                "By its last test on fresh runs, a probability may be off by up to %.2f.",
                Math.max(0.01, error))
            : "The tests on fresh runs have been too few, or too far off, to bound its error.");
  }
}
