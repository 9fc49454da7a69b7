package org.rmlkit.internal.pest;

import static org.rmlkit.internal.table.Wording.count;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A problem made from a PEST control file, not yet written.
 *
 * @param files the text of each file for the problem's folder, by name
 * @param summary what was found, in a sentence
 * @param notes lines on what was left behind and what to check
 */
public record PestImport(Map<String, String> files, String summary, List<String> notes) {
  /** The file among {@link #files} that is the problem. */
  public static final String PROBLEM = "problem.yaml";

  /** Options that change the answer of PESTPP-IES, unlike those that tune its solver. */
  private static final Map<String, List<String>> WEIGHTY_OPTIONS =
      Map.of(
          "A restart. If the prior ensemble is that of a later iteration, name the first one instead",
          List.of("ies_restart_obs_en", "ies_restart_observation_ensemble"),
          "The ensemble that stood for the errors; the errors here may differ from it",
          List.of("ies_obs_en", "ies_observation_ensemble"),
          "Changes to the weights; every observation with a weight is fitted",
          List.of(
              "ies_phi_factor_file",
              "ies_drop_conflicts",
              "ies_weight_en",
              "ies_weights_en",
              "ies_weight_ensemble",
              "ies_weights_ensemble"),
          "Ties by group, and the bounds of tied parameters",
          List.of("tie_by_group", "enforce_tied_bounds"));

  /** Reads a control file, for a problem that will lie in {@code folder}. */
  public static PestImport of(Path controlFile, Path folder) {
    Notes notes = new Notes();
    ControlFile control = new ControlFile(controlFile);
    ParameterSection parameters = new ParameterSection(control, notes);
    ObservationSection observations = new ObservationSection(control, parameters, notes);
    checkCounts(control, parameters.size(), observations.size(), notes);

    Map<String, String> files = new LinkedHashMap<>();
    StringBuilder yaml = new StringBuilder("format: 1\n");
    yaml.append(
        "name: " + Yaml.text(control.fileName().replaceFirst("(?<=.)\\.[^.]*$", "")) + "\n");
    parameters.write(yaml, files);
    observations.write(yaml, files);
    new ModelSetUp(control, folder, notes).write(parameters, observations.equations(), yaml);
    observations.writeForecasts(yaml);
    noteWeightyOptions(control, notes);
    control.noteTheRest(notes);

    String heading =
        Stream.concat(
                Stream.of("Imported from " + control.fileName() + "."), notes.lines().stream())
            .map(Yaml::comment)
            .collect(Collectors.joining());
    files.put(PROBLEM, heading + yaml);
    String summary =
        count(parameters.size(), "parameter")
            + " and "
            + count(observations.size(), "observation")
            + ", "
            + String.format(Locale.ROOT, "%,d of them fitted", observations.fittedCount());
    return new PestImport(files, summary, notes.lines());
  }

  /**
   * A count that is off may show a lost line. PEST++ takes the lines after the first NPAR for ties.
   */
  private static void checkCounts(
      ControlFile control, int parameterCount, int observationCount, Notes notes) {
    int stated = control.statedCount(1, 0, "NPAR").orElse(parameterCount);
    if (stated < parameterCount) {
      throw control
          .section("control data")
          .get(1)
          .invalid(
              "NPAR is " + stated + ", but the file lists " + parameterCount + ". Correct one.");
    }
    if (stated > parameterCount) {
      notes.check("NPAR is " + stated + ", but the file lists " + parameterCount);
    }
    stated = control.statedCount(1, 1, "NOBS").orElse(observationCount);
    if (stated != observationCount) {
      notes.check("NOBS is " + stated + ", but the file lists " + observationCount);
    }
  }

  private static void noteWeightyOptions(ControlFile control, Notes notes) {
    new TreeMap<>(WEIGHTY_OPTIONS)
        .forEach(
            (what, names) ->
                names.stream()
                    .flatMap(name -> control.option(name).stream())
                    .filter(option -> !option.isFalse())
                    .forEach(option -> notes.dropped(what, option.name())));
  }
}
