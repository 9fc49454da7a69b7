package org.rmlkit.internal.check;

import java.util.ArrayList;
import java.util.List;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.results.content.Digits;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.internal.target.Precision;

/** How many digits survive the way into the model and out of it. It makes no runs of its own. */
final class DigitsCheck {
  private static final int ALL_DIGITS = 15;
  private static final int POINTS_ROUNDED = 16;

  /** In prior standard deviations. A posterior is often a hundred times narrower than its prior. */
  private static final double HARMFUL_ROUNDING = 1e-2;

  private static final double NOTABLE_ROUNDING = 1e-4;

  /** In standard deviations of the data's errors, for each observation. */
  private static final double HARMFUL_NOISE = 0.25;

  /** The same for all observations together, which is what moves a weight. */
  private static final double NOTABLE_NOISE = 0.2;

  private DigitsCheck() {}

  static void run(Subject subject, Precision precision) {
    subject.report(inputs(subject));
    subject.report(outputs(subject, precision));
  }

  private static Finding inputs(Subject subject) {
    Prior prior = subject.prior();
    double[] shifts = new double[prior.entryCount()];
    double largestError = 0;
    for (int point = 0; point < POINTS_ROUNDED; point++) {
      double[] position = subject.position(point, 0.5);
      double[] sent = prior.toPhysical(position);
      double[] slopes = prior.slopes(position);
      double[] received = subject.trial().asReceived(sent);
      for (int i = 0; i < sent.length; i++) {
        double error = Math.abs(received[i] - sent[i]);
        if (error > 0) {
          largestError = Math.max(largestError, error / Math.abs(sent[i]));
          shifts[i] = Math.max(shifts[i], slopes[i] > 0 ? error / slopes[i] : 0);
        }
      }
    }
    int digits = (int) Math.max(0, Math.ceil(-Math.log10(2 * largestError)));
    if (digits >= ALL_DIGITS) {
      return Finding.ok("The parameters reach it with all their digits.");
    }
    String fact = "The parameters reach it with as few as " + Digits.count(digits, "digit") + ".";
    List<String> harmed = above(shifts, HARMFUL_ROUNDING, prior);
    if (!harmed.isEmpty()) {
      return Finding.fault(
          fact
              + " The model sees only coarse steps of "
              + Wording.list(harmed)
              + ". Widen those fields in the templates.");
    }
    List<String> notable = above(shifts, NOTABLE_ROUNDING, prior);
    return notable.isEmpty()
        ? Finding.ok(fact + " That is enough.")
        : Finding.warning(
            fact
                + " That may be too few for a narrow posterior of "
                + Wording.list(notable)
                + ". Widen those fields in the templates if you can.");
  }

  private static List<String> above(double[] shifts, double limit, Prior prior) {
    List<String> names = prior.entryNames();
    List<String> above = new ArrayList<>();
    for (int i = 0; i < shifts.length; i++) {
      if (shifts[i] > limit) {
        above.add(names.get(i));
      }
    }
    return above;
  }

  private static Finding outputs(Subject subject, Precision precision) {
    int digits = precision.outputs().significant();
    int fitted = subject.problem().observations().fittedRows().length;
    double noise = precision.noise() / Math.sqrt(fitted);
    if (digits >= ALL_DIGITS && !precision.isNoisy() && precision.noise() < NOTABLE_NOISE) {
      return Finding.ok("Its outputs are smooth, and have all their digits.");
    }
    String fact =
        (digits >= ALL_DIGITS
                ? "Its outputs have"
                : "Its outputs have " + Digits.count(digits, "digit") + ", and")
            + " numerical noise of "
            + Digits.significant(noise, 2)
            + " standard deviations of the data's errors.";
    String remedy = " Print more digits, or tighten the solver's tolerances.";
    if (noise > HARMFUL_NOISE) {
      return Finding.fault(fact + " That would distort the posterior." + remedy);
    }
    return precision.noise() > NOTABLE_NOISE
        ? Finding.warning(fact + " That will cost extra runs." + remedy)
        : Finding.ok(fact + " Finite differences allow for that.");
  }
}
