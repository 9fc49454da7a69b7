package org.rmlkit.plugins.external.protocol;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.rmlkit.plugins.external.call.Fingerprint;
import org.rmlkit.plugins.external.call.Hash;
import org.rmlkit.plugins.external.call.RunFault;
import org.rmlkit.plugins.external.format.Excerpt;
import org.rmlkit.plugins.external.format.NameIndex;
import org.rmlkit.plugins.external.format.OutputReader;
import org.rmlkit.plugins.external.protocol.OutputSource.Matching;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.Settings;

/**
 * The files that hold g(x). An output serves the observations that it names or selects; those that
 * remain are served by name, and the last by position.
 */
final class OutputFiles {
  /** Outputs that together serve these observations. */
  private record Group(List<OutputSource> sources, int[] targets) {
    boolean only(Matching matching) {
      return sources.stream().allMatch(source -> source.matching() == matching);
    }
  }

  private final NameIndex observations;
  private final LinearOutputs linear;
  private final List<String> files;
  private final List<Group> groups = new ArrayList<>();

  OutputFiles(Settings settings, ModelContext context, Fingerprint fingerprint) {
    observations = new NameIndex(context.observationNames());
    linear = new LinearOutputs(settings, context, observations);
    List<OutputSource> sources =
        OutputSettings.read(settings, context, observations, linear, fingerprint);
    files = sources.stream().map(OutputSource::file).distinct().toList();
    BitSet rest = new BitSet();
    rest.set(0, observations.size());
    linear.observations().forEach(rest::clear);
    for (OutputSource source : sources) {
      int[] own = source.own();
      if (own != null) {
        groups.add(new Group(List.of(source), own));
        Arrays.stream(own).forEach(rest::clear);
      }
    }
    groups.add(
        new Group(
            sources.stream().filter(source -> source.own() == null).toList(),
            rest.stream().toArray()));
  }

  NameIndex observations() {
    return observations;
  }

  List<String> files() {
    return files;
  }

  double[] read(Path folder, double[] parameters) throws IOException, RunFault {
    Collected all = new Collected();
    for (Group group : groups) {
      all.fill(folder, group.sources(), group.targets());
    }
    linear.fill(all.values, parameters);
    return all.values;
  }

  /** Returns, for each observation, a text that is equal whenever the same number would be read. */
  List<String> rowKeys() {
    String[] keys = new String[observations.size()];
    for (Group group : groups) {
      Hash recipes = new Hash().add(group.sources().stream().map(OutputSource::recipe).toList());
      if (group.sources().size() > 1
          && !group.only(Matching.BY_NAME)
          && !group.only(Matching.IN_ORDER)) {
        // Which position an observation has depends on which of the others are served by name.
        recipes.add(Arrays.stream(group.targets()).mapToObj(observations::get).toList());
      }
      String recipe = recipes.finish(Hash.SHORT_DIGITS);
      for (int position = 0; position < group.targets().length; position++) {
        keys[group.targets()[position]] = recipe + " " + place(group, position);
      }
    }
    linear.observations().forEach(observation -> keys[observation] = linear.key(observation));
    return List.of(keys);
  }

  private String place(Group group, int position) {
    int observation = group.targets()[position];
    if (group.only(Matching.BY_PLACE)) {
      return group.sources().get(0).place().apply(observation);
    }
    // The count matters: a script may take its rows from a file that rmlkit does not see.
    return (group.only(Matching.IN_ORDER) ? "" : observations.get(observation))
        + (group.only(Matching.BY_NAME) ? "" : " " + position + "/" + group.targets().length);
  }

  /** One run's values, as they come in. */
  private final class Collected implements OutputReader.Sink {
    private final double[] values = new double[observations.size()];
    private final BitSet filled = new BitSet();
    private final BitSet wanted = new BitSet();
    private final List<Double> inOrder = new ArrayList<>();
    private final Map<Integer, String> unreadable = new HashMap<>();
    private String files = "";

    void fill(Path folder, List<OutputSource> group, int[] targets) throws IOException, RunFault {
      files =
          group.stream().map(OutputSource::file).distinct().collect(Collectors.joining(" with "));
      wanted.clear();
      inOrder.clear();
      Arrays.stream(targets).forEach(wanted::set);
      for (OutputSource source : group) {
        source.reader().read(folder, this);
      }
      int[] open = Arrays.stream(targets).filter(index -> !filled.get(index)).toArray();
      if (open.length > 0 && inOrder.isEmpty()) {
        throw RunFault.failed(
            files + " has no value for " + observations.get(open[0]),
            "It lacks " + observations.only(open) + ".");
      }
      if (open.length != inOrder.size()) {
        throw RunFault.failed(
            files + " has too " + (open.length < inOrder.size() ? "many" : "few") + " values",
            "Found "
                + inOrder.size()
                + " for "
                + open.length
                + " observations"
                + (open.length == 0 ? "." : ": " + observations.only(open) + "."));
      }
      for (int index = 0; index < open.length; index++) {
        String text = unreadable.get(index);
        if (text != null) {
          throw OutputReader.notANumber(
              files, observations.get(open[index]), "Found '" + Excerpt.of(text) + "'.");
        }
        at(open[index], inOrder.get(index));
      }
    }

    @Override
    public void at(int observation, double value) throws RunFault {
      String name = observations.get(observation);
      if (!Double.isFinite(value)) {
        throw OutputReader.notANumber(files, name, "");
      }
      if (filled.get(observation)) {
        throw RunFault.failed(files + " gives " + name + " twice", "");
      }
      values[observation] = value;
      filled.set(observation);
    }

    @Override
    public void named(String name, double value) throws RunFault {
      OptionalInt observation = observations.find(name);
      if (observation.isPresent() && wanted.get(observation.getAsInt())) {
        at(observation.getAsInt(), value);
      }
    }

    @Override
    public void next(double value) {
      inOrder.add(value);
    }

    @Override
    public void nextIsUnreadable(String text) {
      unreadable.put(inOrder.size(), text);
      next(Double.NaN);
    }
  }
}
