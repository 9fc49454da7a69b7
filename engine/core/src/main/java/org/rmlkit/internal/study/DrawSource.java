package org.rmlkit.internal.study;

import static org.rmlkit.internal.table.Wording.count;
import static org.rmlkit.internal.table.Wording.quote;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.results.content.ProblemOutline;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.internal.results.content.ValueKind;
import org.rmlkit.internal.statistics.Thinning;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Parameter;

/**
 * The parameters that a prediction runs its model at: a study's draws, matched by name, or draws of
 * the priors. A larger count of them includes every smaller one, so that no run is paid for twice.
 */
public final class DrawSource {
  /** Enough names to see what happened, and few enough for a line or two. */
  private static final int NAMES_LISTED = 8;

  /** So many of the study's draws show a share of 1% to within a third. */
  private static final int DRAWS_TRIED = 1000;

  /** Leaving out this share of the draws moves a probability by less than its usual error. */
  private static final double TOLERABLE_IMPOSSIBLE_SHARE = 0.01;

  /** A stretch of x that comes from the study. */
  private record Match(int offset, int studyOffset, int size) {}

  /** A finished study, and where its results are. */
  public record Study(Path folder, Results results) {}

  private final Prior prior;
  private final long seed;
  private final Optional<Study> study;
  private final List<Match> matches = new ArrayList<>();
  private final List<String> fromPriors = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  private DrawSource(ProblemDefinition problem, Optional<Study> study) {
    prior = problem.prior();
    seed = problem.sampler().seed();
    this.study = study;
  }

  public static DrawSource ofPriors(ProblemDefinition problem) {
    return new DrawSource(problem, Optional.empty());
  }

  /**
   * Matches a problem's parameters with a study's.
   *
   * @param drawsOthers whether those that the study did not sample are drawn from their priors
   * @throws InvalidInputException if the two do not match
   */
  public static DrawSource of(ProblemDefinition problem, Study study, boolean drawsOthers) {
    if (study.results().drawCount() == 0) {
      throw new InvalidInputException(study.folder() + ": The study has no draws. Run it further.");
    }
    DrawSource source = new DrawSource(problem, Optional.of(study));
    source.match(study, drawsOthers);
    return source;
  }

  private void match(Study from, boolean drawsOthers) {
    Map<String, Parameter> unused = new LinkedHashMap<>();
    Map<String, Parameter> studied = new LinkedHashMap<>();
    ProblemOutline outline = from.results().problem();
    for (Parameter parameter : outline.parameters()) {
      studied.put(parameter.name(), labelled(parameter, from.results()));
      if (!entriesOf(parameter).allMatch(entry -> outline.priors().get(entry).isFixed())) {
        unused.put(parameter.name(), parameter);
      }
    }
    List<String> overridden = new ArrayList<>();
    for (Parameter parameter : prior.parameters()) {
      Parameter theirs = unused.remove(parameter.name());
      if (entriesOf(parameter).allMatch(entry -> prior.transforms().get(entry).isConstant())
          || prior.isTied(parameter.offset())) {
        Optional.ofNullable(studied.get(parameter.name()))
            .ifPresent(stored -> requireSameMeaning(parameter, stored, from.folder()));
        if (theirs != null && entriesOf(theirs).anyMatch(outline::isFree)) {
          overridden.add(parameter.name());
        }
      } else if (theirs == null) {
        fromPriors.add(parameter.name());
      } else {
        requireAlike(parameter, labelled(theirs, from.results()), from.folder());
        matches.add(new Match(parameter.offset(), theirs.offset(), parameter.size()));
      }
    }
    if (fromPriors.isEmpty() == drawsOthers) {
      throw new InvalidInputException(mismatch(from.folder(), List.copyOf(unused.keySet())));
    }
    if (drawsOthers) {
      refuseUnknownDependence();
      refuseImpossibleDraws(from.folder());
    }
    note("Fixed or tied here, in place of the study's draws: ", overridden);
    note("Drawn from their priors, as the study did not sample them: ", fromPriors);
    note("The study's parameters that this problem does not have: ", List.copyOf(unused.keySet()));
  }

  private static IntStream entriesOf(Parameter parameter) {
    return IntStream.range(parameter.offset(), parameter.offset() + parameter.size());
  }

  /** A link or tie can follow the study's draws; a correlation, or a link to a new one, cannot. */
  private void refuseUnknownDependence() {
    int[] matched =
        matches.stream().flatMapToInt(m -> IntStream.range(m.offset, m.offset + m.size)).toArray();
    BitSet taken = new BitSet();
    Arrays.stream(prior.coordinatesMoving(matched)).forEach(taken::set);
    List<String> dependent =
        prior.parameters().stream()
            .filter(parameter -> fromPriors.contains(parameter.name()))
            .filter(parameter -> Arrays.stream(prior.coordinatesOf(parameter)).anyMatch(taken::get))
            .map(Parameter::name)
            .toList();
    if (!dependent.isEmpty()) {
      throw new InvalidInputException(
          "%s cannot be drawn given the study's draws: a parameter that the study sampled is correlated with it, or names it in its prior. Add it to the study and run that again, or let its own prior name the study's parameter, as in {type: normal, mean: NAME, sd: 1}."
              .formatted(Wording.list(dependent, NAMES_LISTED)));
    }
  }

  private void refuseImpossibleDraws(Path folder) {
    if (prior.links().inOrder().isEmpty()) {
      return;
    }
    int[] tried = Thinning.indices(available(), DRAWS_TRIED);
    long impossible = Arrays.stream(tried).filter(row -> !Prior.isPossible(draw(row))).count();
    if ((double) impossible > TOLERABLE_IMPOSSIBLE_SHARE * tried.length) {
      throw new InvalidInputException(
          "At %d of %s of the study in %s, the settings of a prior contradict each other, as a 'min' above its 'max' does. Make the priors of %s hold at all of the study's values."
              .formatted(
                  impossible,
                  count(tried.length, "draw"),
                  folder,
                  Wording.list(fromPriors, NAMES_LISTED)));
    }
  }

  /** A formula gets a name's place in the list, and a simulator the name, so both must stay. */
  private static void requireSameMeaning(Parameter ours, Parameter theirs, Path folder) {
    int shared = Math.min(ours.labels().size(), theirs.labels().size());
    if (!theirs.labels().isEmpty()
        && (shared == 0
            || !ours.labels().subList(0, shared).equals(theirs.labels().subList(0, shared)))) {
      throw new InvalidInputException(
          "The parameter %s is %s here, but %s in the study in %s, so the model would get something else for the same category. To fix it, keep the study's 'values', and give 'weights' that are 0 for all but one."
              .formatted(quote(ours.name()), describe(ours), describe(theirs), folder));
    }
  }

  /** A stored parameter has the names of its values with its prior. */
  private static Parameter labelled(Parameter stored, Results study) {
    return study.problem().priors().get(stored.offset()).kind() instanceof ValueKind.Discrete kind
            && !kind.labels().isEmpty()
        ? stored.withLabels(kind.labels())
        : stored;
  }

  private static void requireAlike(Parameter ours, Parameter theirs, Path folder) {
    if (!ours.shape().equals(theirs.shape()) || !ours.labels().equals(theirs.labels())) {
      throw new InvalidInputException(
          "The parameter %s is %s here, but %s in the study in %s. Declare it as the study did."
              .formatted(quote(ours.name()), describe(ours), describe(theirs), folder));
    }
  }

  private static String describe(Parameter parameter) {
    String shape = parameter.shape().isEmpty() ? "a single value" : "of size " + parameter.shape();
    return parameter.labels().isEmpty()
        ? shape
        : shape + " among " + Wording.list(parameter.labels(), NAMES_LISTED);
  }

  private String mismatch(Path folder, List<String> unused) {
    if (fromPriors.isEmpty()) {
      return "The study in "
          + folder
          + " has draws of every parameter, which leaves --prior nothing to draw. Give --from or"
          + " --prior alone.";
    }
    return "The study in %s has no draws of %s. Parameters are matched by name%s. Use the study's names, fix these at a value, or add --prior to draw them from their priors."
        .formatted(
            folder,
            Wording.list(fromPriors, NAMES_LISTED),
            unused.isEmpty() ? "" : ", and it has besides: " + Wording.list(unused, NAMES_LISTED));
  }

  private void note(String lead, List<String> names) {
    if (!names.isEmpty()) {
      notes.add(lead + Wording.list(names, NAMES_LISTED) + ".");
    }
  }

  /** Returns what the user should know of how the parameters were matched. */
  List<String> notes() {
    return notes;
  }

  /** Returns how many draws there are to be had. */
  int available() {
    return study.map(from -> from.results().drawCount()).orElse(Integer.MAX_VALUE);
  }

  /** Returns x for this many draws, in the study's order. */
  double[][] draws(int count) {
    IntStream indices =
        study.isEmpty()
            ? IntStream.range(0, count)
            : IntStream.range(0, available())
                .boxed()
                .sorted(Comparator.comparingLong(row -> RandomStream.derive(seed, row)))
                .limit(count)
                .mapToInt(row -> row)
                .sorted();
    return indices.mapToObj(this::draw).toArray(double[][]::new);
  }

  private double[] draw(int index) {
    double[] position = RandomStream.of(seed, "predict", index).normals(prior.dimension());
    if (study.isEmpty()) {
      return prior.toPhysical(position);
    }
    double[] known = new double[prior.entryCount()];
    Arrays.fill(known, Double.NaN);
    double[] theirs = study.get().results().answer().draws().rows()[index];
    matches.forEach(m -> System.arraycopy(theirs, m.studyOffset, known, m.offset, m.size));
    return prior.toPhysicalGiven(position, known);
  }

  /** Returns what this many draws are worth: the errors of the study and of the choice add up. */
  double ess(int count) {
    return answer()
        .map(from -> 1 / (1 / from.assessment().ess() + 1.0 / count - 1.0 / available()))
        .map(ess -> Math.min(ess, count))
        .orElse((double) count);
  }

  /** Returns the label of the study's draws, if they only stand in for its posterior. */
  String approximation() {
    return answer().map(from -> from.draws().approximation()).orElse("");
  }

  Verdict verdict() {
    return answer().map(from -> from.assessment().verdict()).orElse(Verdict.TRUSTED);
  }

  /** Returns a sentence on where this many draws came from. */
  String describe(int count) {
    return "The model was run at %s of %s."
        .formatted(
            count(count, "draw"),
            study
                .map(from -> "the study " + quote(from.results().problem().name()))
                .orElse("the priors"));
  }

  /** Returns the options of the command that choose this source. */
  public List<String> options() {
    List<String> options = new ArrayList<>();
    study.ifPresent(from -> options.addAll(List.of("--from", from.folder().toString())));
    if (study.isEmpty() || !fromPriors.isEmpty()) {
      options.add("--prior");
    }
    return options;
  }

  private Optional<Answer> answer() {
    return study.map(from -> from.results().answer());
  }
}
