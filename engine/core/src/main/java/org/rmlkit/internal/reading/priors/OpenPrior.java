package org.rmlkit.internal.reading.priors;

import static org.rmlkit.internal.table.Wording.quote;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.document.SettingsCheck;
import org.rmlkit.internal.plugin.Provided;
import org.rmlkit.internal.problem.prior.Link;
import org.rmlkit.internal.reading.Host;
import org.rmlkit.internal.reading.Keys;
import org.rmlkit.spi.HostContext;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Parameter;
import org.rmlkit.spi.Setting;
import org.rmlkit.spi.Table;
import org.rmlkit.spi.Transform;
import org.rmlkit.spi.TransformFactory;

/**
 * A {@code prior} mapping in which some numbers are names of parameters. Its factory is called anew
 * with their values in place, so any type can be used this way without knowing of it.
 */
final class OpenPrior implements Link.Family {
  private final Node prior;
  private final Provided<TransformFactory> type;
  private final Map<String, Parameter> parents;
  private final HostContext files;

  private OpenPrior(
      Node prior, Provided<TransformFactory> type, Map<String, Parameter> parents, Host host) {
    this.prior = prior;
    this.type = type;
    this.parents = parents;
    this.files = new FilesReadOnce(host);
  }

  /** Returns nothing for a prior that names no parameter. */
  static Optional<OpenPrior> read(Node prior, EntryFinder entries, Host host) {
    if (!prior.isMapping()) {
      return Optional.empty();
    }
    Provided<TransformFactory> type = host.registry().transform(SettingsCheck.typeOf(prior));
    Map<String, Parameter> parents = new LinkedHashMap<>();
    for (Setting setting : Keys.ofPrior(type)) {
      prior
          .child(setting.name())
          .filter(value -> Keys.mayNameParameter(setting) && isName(value, entries))
          .ifPresent(
              value -> parents.put(setting.name(), entries.findAsSetting(setting.name(), value)));
    }
    return parents.isEmpty()
        ? Optional.empty()
        : Optional.of(new OpenPrior(prior, type, parents, host));
  }

  /** Text that looks like a mistyped number is left to get the message of one. */
  private static boolean isName(Node value, EntryFinder entries) {
    return value.isScalar()
        && !value.isNumber()
        && (entries.lookUp(value.asText()).isPresent()
            || value.asText().matches("(?s)\\p{L}.*|.*[*/+].*\\p{L}.*"));
  }

  Node place() {
    return prior;
  }

  /** Returns the keys that name parameters, in the order of the settings. */
  List<String> keys() {
    return List.copyOf(parents.keySet());
  }

  List<Parameter> parents() {
    return List.copyOf(parents.values());
  }

  /** Returns the mapping with these numbers in place of the names. */
  Node filledIn(double[] settings) {
    Node filled = prior.standIn();
    int index = 0;
    for (String key : parents.keySet()) {
      Node name = prior.get(key);
      filled.put(
          key, Node.scalar(name.origin(), name.line(), Double.toString(settings[index++]), false));
    }
    return filled;
  }

  @Override
  public @Nullable Transform with(double[] settings) {
    try {
      return create(settings);
    } catch (InvalidInputException impossible) {
      return null;
    }
  }

  /** Refuses the prior for settings that it cannot take, and says which parameters gave them. */
  InvalidInputException refusal(double[] settings, String howOften) {
    List<String> uses = new ArrayList<>();
    Set<String> values = new LinkedHashSet<>();
    parents.forEach(
        (key, parent) -> {
          values.add(parent.name() + " = " + (float) settings[uses.size()]);
          uses.add(quote(key) + " is the parameter " + quote(parent.name()));
        });
    return prior.invalid(
        "Here %s, which makes this prior invalid %s. With %s: %s\nKeep %s in range with 'min' or 'max' in its own prior, or with a type such as half-normal or lognormal."
            .formatted(
                String.join(" and ", uses),
                howOften,
                String.join(" and ", values),
                faultAt(settings),
                values.size() == 1 ? "that parameter" : "each of those parameters"));
  }

  /** Returns the type's own complaint, without the place that the refusal names already. */
  private String faultAt(double[] settings) {
    try {
      create(settings);
      return "";
    } catch (InvalidInputException fault) {
      String message = String.valueOf(fault.getMessage());
      return Stream.concat(prior.entries().values().stream(), Stream.of(prior))
          .map(node -> node.place() + ": ")
          .filter(message::startsWith)
          .findFirst()
          .map(place -> message.substring(place.length()))
          .orElse(message);
    }
  }

  private Transform create(double[] settings) {
    Node filled = filledIn(settings);
    return Host.guarded(type, prior, () -> TransformReader.create(type, filled, files, true));
  }

  /** Spares a type that reads a file from reading it for every draw. */
  private static final class FilesReadOnce implements HostContext {
    private final Host host;
    private final Map<Path, Table> tables = new ConcurrentHashMap<>();
    private final Map<Path, double[][]> matrices = new ConcurrentHashMap<>();

    FilesReadOnce(Host host) {
      this.host = host;
    }

    @Override
    public Table readTable(Path file) {
      return tables.computeIfAbsent(file, host::readTable);
    }

    @Override
    public double[][] readMatrix(Path file) {
      return matrices.computeIfAbsent(file, host::readMatrix);
    }
  }
}
