package org.rmlkit.internal.methods.ensemble;

import java.util.List;
import org.rmlkit.internal.search.solve.Perturbation;

/**
 * Members that began in the same round, and are corrected together.
 *
 * @param size how many it should have; members whose first run failed are missing
 * @param corrections the rounds since its first
 */
record Cohort(Purpose purpose, List<Member> members, int size, int corrections) {
  /** What a cohort is made for. */
  enum Purpose {
    /** Plain draws of the priors. */
    PRIOR,
    /** New directions for the regression. It is never corrected. */
    LEARNING,
    /** The answer. It is corrected until it has settled. */
    DRAWS
  }

  List<Run> runs() {
    return members.stream().map(Member::run).toList();
  }

  List<Perturbation> perturbations() {
    return members.stream().map(Member::perturbation).toList();
  }

  double[][] positions() {
    return members.stream().map(member -> member.point().position()).toArray(double[][]::new);
  }

  double medianChiSquare(Scoring scoring) {
    return Medians.of(runs().stream().mapToDouble(scoring::chiSquare));
  }
}
