package org.rmlkit.internal.diagnostics;

import static org.rmlkit.internal.diagnostics.Figures.rounded;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rmlkit.internal.methods.Remarks;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.problem.observations.Observations;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.internal.target.Likelihood;
import org.rmlkit.internal.target.Point;

/** Judges how well the best run fits the data, and names the rows that it misses. */
public final class FitRule {
  /** A residual this many sds long is no chance, even among a million rows. */
  private static final double FAR = 6;

  /** One wild value among m inflates an estimated sd until its own residual is only √m. */
  private static final double FAR_BESIDE_ESTIMATED_SD = 2.5;

  /** Rows that miss by less than this share of the worst may only have been dragged off by it. */
  private static final double SHARE_OF_WORST = 0.5;

  /** More names would hide the advice. */
  private static final int MOST_NAMED = 3;

  /** What loggers and simulators write where they have no value, without the sign. */
  private static final Pattern NO_DATA_FLAG =
      Pattern.compile("9{3,}(\\.9+|\\.25)?|3276[78]|10{20,}|9{3,}0{10,}");

  private final Observations observations;
  private final Likelihood likelihood;

  public FitRule(ProblemDefinition problem, Likelihood likelihood) {
    observations = problem.observations();
    this.likelihood = likelihood;
  }

  /** Takes whether plateaus or local minima could hide a better fit. */
  Remarks judge(Point best, boolean treacherous) {
    Remarks flags = noDataFlags(best).map(Remarks::warning).orElse(Remarks.NONE);
    if (!likelihood.isPoorFit(best.lackOfFit())) {
      return flags;
    }
    Remarks poorFit =
        flags.and(
            Remarks.warning(
                "The best fit is far worse than the stated noise allows: its residuals are "
                    + rounded(Math.sqrt(2 * best.lackOfFit() / likelihood.fittedCount()))
                    + " times their sd (root mean square). "
                    + worstRows(best).map(text -> text + " ").orElse("")
                    + "The model, the priors, the units or the sd may be wrong, and the intervals are then too narrow."));
    return treacherous
        ? poorFit.and(
            Remarks.doubt(
                "Nothing fits the data, and the model may have plateaus or local minima, among which a narrow region that does fit could have been missed. Check the sd, narrow the priors, or raise sampler.ess to search harder."))
        : poorFit;
  }

  /** Names the rows that a run misses most, if it misses any by far. */
  public Optional<String> worstRows(Point run) {
    double[] residuals = likelihood.residuals(run.parameters(), run.predicted());
    List<Integer> far = farRows(residuals, FAR);
    if (far.isEmpty()) {
      return Optional.empty();
    }
    double worst = Math.abs(residuals[far.get(0)]);
    return Optional.of(
        far.stream()
            .filter(row -> Math.abs(residuals[row]) >= SHARE_OF_WORST * worst)
            .limit(MOST_NAMED)
            .map(row -> describe(row) + ", where the model gives " + rounded(run.predicted()[row]))
            .collect(Collectors.joining("; ", "It misses most: ", ".")));
  }

  /** Names the values that look like a mark for no value, and that a run is far from. */
  public Optional<String> noDataFlags(Point run) {
    List<Integer> flagged =
        farRows(
                likelihood.residuals(run.parameters(), run.predicted()),
                likelihood.estimatesNoise() ? FAR_BESIDE_ESTIMATED_SD : FAR)
            .stream()
            .filter(
                row -> NO_DATA_FLAG.matcher(plain(Math.abs(observations.values()[row]))).matches())
            .toList();
    if (flagged.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        flagged.stream()
                .limit(MOST_NAMED)
                .map(this::describe)
                .collect(
                    Collectors.joining(
                        "; ",
                        "A value looks like a mark for no data, and is far from the model's: ",
                        flagged.size() > MOST_NAMED
                            ? "; and " + (flagged.size() - MOST_NAMED) + " more."
                            : "."))
            + " If it is one, add missing: ["
            + shown(observations.values()[flagged.get(0)])
            + "] to the data file's settings.");
  }

  private static List<Integer> farRows(double[] residuals, double far) {
    return IntStream.range(0, residuals.length)
        .filter(row -> Math.abs(residuals[row]) > far)
        .boxed()
        .sorted(Comparator.comparingDouble(row -> -Math.abs(residuals[row])))
        .toList();
  }

  private String describe(int row) {
    return Wording.quote(observations.names().get(row))
        + " (observation "
        + (row + 1)
        + ") is "
        + shown(observations.values()[row]);
  }

  private static String shown(double value) {
    String plain = plain(value);
    return plain.length() <= Double.toString(value).length() ? plain : Double.toString(value);
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
