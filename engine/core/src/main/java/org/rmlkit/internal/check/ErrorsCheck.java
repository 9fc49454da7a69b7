package org.rmlkit.internal.check;

import java.util.List;
import java.util.Optional;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.Parameter;

/** What error models mean for a set-up. */
final class ErrorsCheck {
  /** Enough to tell an unlucky centre from a row that no run can fit, in few runs. */
  private static final int OTHER_POINTS_TRIED = 4;

  private ErrorsCheck() {}

  /** Says which parameters the model does not get, since that shifts the places of the others. */
  static void reportInputs(Subject subject) {
    List<String> kept =
        subject.prior().parameters().stream()
            .filter(parameter -> !subject.problem().inputs().include(parameter.offset()))
            .map(Parameter::name)
            .toList();
    if (!kept.isEmpty()) {
      subject.report(
          Finding.ok(
              "The model is not given "
                  + Wording.list(kept)
                  + ", which only the errors or other priors use. 'to_model: true' would change that."));
    }
  }

  /** Takes the outputs at the prior medians, and sees that some run can give the measurements. */
  static void reportPredictions(Subject subject, double[] central) {
    Optional<String> cause = subject.likelihood().whyImpossible(subject.medians(), central);
    if (cause.isEmpty()) {
      return;
    }
    String fact = "At the prior medians the data are impossible. " + cause.get();
    for (int i = 0; i < OTHER_POINTS_TRIED; i++) {
      double[] parameters = subject.prior().toPhysical(subject.position(i, 1));
      Trial.Result result = subject.run(parameters);
      if (result.succeeded()
          && subject.likelihood().whyImpossible(parameters, result.values()).isEmpty()) {
        subject.report(
            Finding.warning(fact + " Runs there are wasted, so narrow the priors if you can."));
        return;
      }
    }
    subject.report(
        Finding.fault(
            fact
                + " Nor did a few draws from the priors do better. Narrow the priors, leave that row out, or choose another type of errors."));
  }
}
