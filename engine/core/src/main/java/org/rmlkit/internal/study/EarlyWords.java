package org.rmlkit.internal.study;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.rmlkit.internal.diagnostics.FitRule;
import org.rmlkit.internal.diagnostics.ModelRule;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/**
 * Tells the user of a likely fault as soon as the runs show it, while stopping still saves runs.
 */
final class EarlyWords {
  /** A round that takes less than this share off the best misfit has stopped getting nearer. */
  private static final double LEAST_GAIN = 0.01;

  /** With fewer runs than this, a search may simply not have arrived yet. */
  private static final int RUNS_TO_EXPECT_A_FIT = 50;

  private final Target target;
  private final FitRule fit;
  private final Consumer<String> messages;
  private final Set<String> said = new HashSet<>();
  private double lackOfFit = Double.POSITIVE_INFINITY;
  private boolean namedRows;

  EarlyWords(ProblemDefinition problem, Target target, Consumer<String> messages) {
    this.target = target;
    this.messages = messages;
    fit = new FitRule(problem, target.likelihood());
  }

  void afterStart(Point working) {
    if (working.isUsable()) {
      fit.noDataFlags(working).ifPresent(this::say);
    }
    ModelRule.warnings(target.watch(), target.modelRuns()).forEach(this::say);
  }

  void afterRound() {
    ModelRule.warnings(target.watch(), target.modelRuns()).forEach(this::say);
    target.watch().bestFit().filter(unused -> !namedRows).ifPresent(this::nameRowsIfStuck);
  }

  private void nameRowsIfStuck(Point best) {
    namedRows =
        target.modelRuns() >= RUNS_TO_EXPECT_A_FIT
            && best.lackOfFit() > (1 - LEAST_GAIN) * lackOfFit
            && target.likelihood().isPoorFit(best.lackOfFit());
    lackOfFit = best.lackOfFit();
    if (namedRows) {
      fit.worstRows(best)
          .ifPresent(rows -> say("So far the best run does not fit the data. " + rows));
    }
  }

  void say(String warning) {
    tell("Warning: " + warning);
  }

  boolean isNews(String message) {
    return !said.contains(message);
  }

  /** Passes a message on, unless it has been already. */
  void tell(String message) {
    if (said.add(message)) {
      messages.accept(message);
    }
  }
}
