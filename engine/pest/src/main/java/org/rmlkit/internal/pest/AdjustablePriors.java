package org.rmlkit.internal.pest;

import static org.rmlkit.internal.table.Wording.quote;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** The priors that PESTPP-IES would give the adjustable parameters. */
final class AdjustablePriors {
  /** That of PEST++: the bounds lie two standard deviations to each side. */
  private static final double DEFAULT_SIGMA_RANGE = 4;

  /** Up to this many correlated parameters read better as pairs than as a matrix. */
  private static final int MOST_AS_PAIRS = 4;

  private final Notes notes;
  private final Optional<PriorEnsemble> ensemble;
  private final Optional<Covariances> parcov;
  private final double sigmaRange;
  private final boolean isBounded;

  AdjustablePriors(ControlFile control, List<String> adjustable, Notes notes) {
    this.notes = notes;
    ensemble = PriorEnsemble.read(control, adjustable, notes);
    parcov =
        ensemble.isPresent()
            ? Optional.empty()
            : control
                .option("parcov", "parameter_covariance", "parcov_filename")
                .map(option -> CovarianceFile.read(control, option, adjustable, notes));
    sigmaRange =
        control
            .option("par_sigma_range")
            .map(ControlFile.Option::positive)
            .orElse(DEFAULT_SIGMA_RANGE);
    isBounded = control.option("ies_enforce_bounds").filter(ControlFile.Option::isFalse).isEmpty();
    notes.check(
        isBounded
            ? "Bounds truncate each prior, where PESTPP-IES would pile draws on them"
            : "The priors have no bounds, since ies_enforce_bounds is false");
  }

  /** Writes what ties the priors together: {@code correlation}, and the files that they name. */
  void writeJoint(UnaryOperator<String> spelling, StringBuilder yaml, Map<String, String> files) {
    ensemble.ifPresent(members -> files.put(PriorEnsemble.FILE, members.asCsv()));
    List<Covariances.CorrelatedGroup> groups = parcov.map(Covariances::groups).orElse(List.of());
    if (!groups.isEmpty()) {
      yaml.append("correlation:\n");
      groups.forEach(group -> writeCorrelation(group, spelling, yaml, files));
    }
  }

  /** Returns the keys that state a parameter's prior. */
  String of(Fields parameter) {
    String name = parameter.text("parnme");
    boolean isLog = ParameterSection.transformOf(parameter).equals("log");
    double lower = parameter.number("parlbnd");
    double upper = parameter.number("parubnd");
    if (lower > upper) {
      throw parameter.invalid(
          "PARLBND of " + quote(name) + " lies above PARUBND. Correct one of them.");
    }
    String bounds =
        isBounded ? ", min: %s, max: %s}".formatted(Yaml.exact(lower), Yaml.exact(upper)) : "}";
    if (ensemble.isPresent() && lower < upper) {
      return "ensemble: {file: " + PriorEnsemble.FILE + (isLog ? ", log: true" : "") + bounds;
    }
    double value = centre(parameter, lower, upper);
    if (isLog && Math.min(lower, value) <= 0) {
      throw parameter.invalid(
          quote(name) + " is 'log', so its value and bounds must be above zero. Raise them.");
    }
    if (lower == upper && parcov.isEmpty()) {
      notes.check("Fixed, since their bounds are equal", name);
      return ParameterSection.fixed(parameter);
    }
    double range = isLog ? Math.log10(upper) - Math.log10(lower) : upper - lower;
    double spread = deviation(parameter, range) * (isLog ? Math.log(10) : 1);
    if (lower == upper || !Double.isFinite(spread)) {
      throw parameter.invalid(
          "The range of " + quote(name) + " is empty or out of all scale. Correct its bounds.");
    }
    return (isLog
            ? "prior: {type: lognormal, median: %s, sigma: %s"
                .formatted(Yaml.exact(value), Yaml.rounded(spread))
            : "prior: {type: normal, mean: %s, sd: %s"
                .formatted(Yaml.exact(value), Yaml.rounded(spread)))
        + bounds;
  }

  /** PESTPP-IES draws around the column {@code mean} if that lies within the bounds. */
  private double centre(Fields parameter, double lower, double upper) {
    String name = parameter.text("parnme");
    double mean = parameter.optionalNumber("mean");
    if (mean >= lower && mean <= upper) {
      notes.check("The prior lies around the column 'mean' and not PARVAL1, for", name);
      return mean;
    }
    if (!Double.isNaN(mean)) {
      notes.dropped("A 'mean' outside the bounds, which PESTPP-IES passes over too", name);
    }
    double start = parameter.number("parval1");
    if (start < lower || start > upper) {
      notes.check("PARVAL1, the prior's centre, lies outside the bounds, for", name);
    }
    return start;
  }

  /** Returns the sd, which for a {@code log} parameter is that of its logarithm to base 10. */
  private double deviation(Fields parameter, double range) {
    String name = parameter.text("parnme");
    double stated = parameter.number("standard_deviation", 0);
    if (parcov.isPresent()) {
      if (stated > 0) {
        notes.dropped("The standard_deviation of parameters, since parcov comes first", name);
      }
      return parcov.get().deviation(Line.key(name));
    }
    if (stated > 0) {
      return stated;
    }
    notes.check(
        "The prior's sd is the range between the bounds over " + Yaml.exact(sigmaRange) + ", for",
        name);
    return range / sigmaRange;
  }

  private void writeCorrelation(
      Covariances.CorrelatedGroup group,
      UnaryOperator<String> spelling,
      StringBuilder yaml,
      Map<String, String> files) {
    List<String> names = group.keys().stream().map(spelling).toList();
    if (names.size() <= MOST_AS_PAIRS) {
      for (int i = 0; i < names.size(); i++) {
        for (int j = i + 1; j < names.size(); j++) {
          yaml.append(
              "  - {between: [%s, %s], value: %s}\n"
                  .formatted(
                      Yaml.text(names.get(i)),
                      Yaml.text(names.get(j)),
                      Yaml.rounded(group.correlation(i, j))));
        }
      }
      return;
    }
    String file = "correlation-" + (files.size() + 1) + ".csv";
    files.put(file, MatrixText.of(names.size(), group::correlation));
    yaml.append("  - file: " + file + "\n    between: " + Yaml.list(names, "      ") + "\n");
  }
}
