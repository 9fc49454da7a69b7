package org.rmlkit.internal.reading.observations;

import static org.rmlkit.internal.table.Wording.count;
import static org.rmlkit.internal.table.Wording.quote;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.rmlkit.internal.document.Limits;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.problem.observations.Noise;
import org.rmlkit.internal.problem.observations.Observations;
import org.rmlkit.internal.reading.Host;
import org.rmlkit.internal.reading.Names;

/** Reads {@code observations}: a file, a row, or a list of both. */
public final class ObservationReader {
  private ObservationReader() {}

  public static Observations read(Node source, ErrorParameters parameters, Host host) {
    RelativeSdBias bias = new RelativeSdBias();
    List<ObservationGroup> groups = groups(source, new ReadingAids(host, parameters, bias));
    double[] values =
        groups.stream().flatMapToDouble(g -> Arrays.stream(g.measured().values())).toArray();
    refuseClashes(groups, parameters.names());
    Covariates covariates = new Covariates(groups, source.place());
    return new Observations(
        names(groups),
        values,
        covariates,
        noise(groups),
        GroupNames.of(groups, covariates),
        groups.stream().flatMap(group -> group.measured().censorings().stream()).toList(),
        groups.stream().flatMap(group -> group.errors().groups().stream()).toList(),
        Stream.concat(
                groups.stream().flatMap(group -> group.table().warnings().stream()),
                bias.warning().stream())
            .distinct()
            .toList());
  }

  private static List<ObservationGroup> groups(Node source, ReadingAids aids) {
    List<Node> items = source.items();
    List<ObservationGroup> groups = new ArrayList<>();
    int rowCount = 0;
    for (int start = 0; start < items.size(); ) {
      int end = start;
      while (end < items.size() && !isFile(items.get(end))) {
        end++;
      }
      ObservationGroup group =
          end > start
              ? InlineObservations.read(items.subList(start, end), rowCount, aids)
              : ObservationFile.read(items.get(start), rowCount, aids);
      groups.add(group);
      rowCount += group.names().size();
      if (rowCount > Limits.OBSERVATIONS) {
        throw source.invalid(
            "The observations are past the limit of "
                + count(Limits.OBSERVATIONS, "row")
                + ". Thin them, or average them.");
      }
      start = Math.max(end, start + 1);
    }
    return groups;
  }

  private static boolean isFile(Node item) {
    if (!item.isMapping()) {
      throw item.invalid(
          "Write a data file as {file: data.csv, value: COLUMN, sd: 0.1}, and a single"
              + " observation as {name: d, value: 0.8, sd: 0.1}.");
    }
    return item.entries().containsKey("file");
  }

  private static List<String> names(List<ObservationGroup> groups) {
    Set<String> seen = new HashSet<>();
    List<String> names = new ArrayList<>();
    for (ObservationGroup group : groups) {
      for (int row = 0; row < group.names().size(); row++) {
        String name = group.names().get(row);
        Optional<String> fault = Names.fault(name);
        if (fault.isPresent()) {
          throw group.table().invalid(row, fault.get());
        }
        if (!seen.add(name)) {
          throw group
              .table()
              .invalid(
                  row,
                  "The name "
                      + quote(name)
                      + " is a duplicate. Give each observation a name of its"
                      + " own; a column that names sites or series needs another header.");
        }
        names.add(name);
      }
    }
    return List.copyOf(names);
  }

  private static void refuseClashes(List<ObservationGroup> groups, Set<String> taken) {
    for (ObservationGroup group : groups) {
      for (String column : group.covariates()) {
        if (taken.contains(column)) {
          throw group
              .source()
              .invalid(
                  quote(column)
                      + " is both a parameter and a column of the observations, so a"
                      + " model could not tell them apart. Rename one of the two.");
        }
      }
    }
  }

  private static Noise noise(List<ObservationGroup> groups) {
    List<Noise.Block> blocks = new ArrayList<>();
    int start = 0;
    for (ObservationGroup group : groups) {
      int end = start + group.errors().deviations().length;
      if (group.errors().correlation().isPresent()) {
        blocks.add(new Noise.Block(start, end, group.errors().correlation().get()));
      }
      start = end;
    }
    return new Noise(
        groups.stream()
            .flatMapToDouble(group -> Arrays.stream(group.errors().deviations()))
            .toArray(),
        List.copyOf(blocks));
  }
}
