package org.rmlkit.internal.check;

import java.util.Arrays;
import java.util.function.Consumer;
import org.rmlkit.internal.methods.registry.Methods;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.results.content.Digits;
import org.rmlkit.internal.target.Likelihood;
import org.rmlkit.internal.target.Precision;
import org.rmlkit.spi.Ability;

/** Tries a set-up, each step building on the ones before. */
public final class SetupCheck {
  private static final int OTHER_POINTS_TRIED = 2;
  private static final double LEAST_PATIENCE_SECONDS = 20;
  private static final double PATIENCE_IN_RUNS = 30;

  private SetupCheck() {}

  /** Reports each finding as soon as it is known. */
  public static void run(ProblemDefinition problem, Trial trial, Consumer<Finding> findings) {
    Subject subject = new Subject(problem, trial, Likelihood.of(problem), findings);
    Methods.BUNDLED
        .ignoredSettings(problem.sampler())
        .forEach(text -> findings.accept(Finding.warning(text)));
    problem.observations().warnings().forEach(text -> findings.accept(Finding.warning(text)));
    ErrorsCheck.reportInputs(subject);
    Trial.Result first = subject.run(subject.medians());
    if (!first.succeeded()) {
      reportNoResult(subject, first);
      return;
    }
    findings.accept(Finding.ok("The model runs at the prior medians."));
    ErrorsCheck.reportPredictions(subject, first.values());
    // A batch may wait in a queue for any length of time.
    if (trial.model().fingerprint().isPresent()
        && !trial.model().abilities().contains(Ability.BATCHES)) {
      trial.giveUpAfter(Math.max(LEAST_PATIENCE_SECONDS, PATIENCE_IN_RUNS * first.seconds()));
    }
    Trial.Result second = subject.run(subject.medians());
    Finding repetition = repetition(subject, first, second);
    findings.accept(repetition);
    if (repetition.level() == Finding.Level.FAULT) {
      return;
    }
    Precision precision =
        trial.measurePrecision(new double[problem.prior().dimension()], first.values());
    DigitsCheck.run(subject, precision);
    new DerivativeCheck(subject, precision).run();
    if (trial.hasGivenUp()) {
      findings.accept(
          Finding.fault(
              "A run near the prior medians hung, so the check ends here. Give the model a timeout."));
      return;
    }
    double jitter = subject.distance(first.values(), second.values());
    new RangeCheck(subject, first.values(), jitter, precision.noise()).run();
    findings.accept(CostEstimate.of(subject));
  }

  private static void reportNoResult(Subject subject, Trial.Result first) {
    boolean worksElsewhere = false;
    for (int i = 0; i < OTHER_POINTS_TRIED && !worksElsewhere; i++) {
      worksElsewhere = subject.run(subject.prior().toPhysical(subject.position(i, 1))).succeeded();
    }
    subject.report(
        Finding.fault(
            "The model gives no result at the prior medians ("
                + subject.describe(subject.medians())
                + (worksElsewhere
                    ? "), though it does at a draw from the priors. Fix it there, or move the priors."
                    : "), nor at draws from the priors. Fix that first; 'rmlkit eval' tries one run.")
                + "\n"
                + first.reason()));
  }

  private static Finding repetition(Subject subject, Trial.Result first, Trial.Result second) {
    if (!second.succeeded()) {
      return Finding.fault(
          "The model does not repeat itself: a second run at the same values gave no result."
              + " Look for something that the first run left behind or used up.\n"
              + second.reason());
    }
    if (Arrays.equals(first.values(), second.values())) {
      return Finding.ok("It repeats itself exactly.");
    }
    double distance = subject.distance(first.values(), second.values());
    String fact =
        "The model does not repeat itself: two runs at the same values differ by "
            + Digits.significant(distance, 2)
            + " standard deviations of the data's errors";
    return distance <= Precision.HARMLESS_NOISE
        ? Finding.warning(fact + ", which is too little to change the answer.")
        : Finding.fault(
            fact
                + ". The posterior would take in that noise. Fix the model's random seed, or run"
                + " it on one thread, and check again.");
  }
}
