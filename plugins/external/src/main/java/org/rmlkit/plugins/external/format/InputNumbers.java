package org.rmlkit.plugins.external.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rmlkit.plugins.external.call.Fingerprint;
import org.rmlkit.plugins.external.call.RunFault;
import org.rmlkit.spi.Parameter;
import org.rmlkit.spi.Settings;

/**
 * The numbers that input files can name: each entry of x, then the names that {@code scaling} adds.
 * Templates register their fields here while the model is made; after that it does not change.
 */
public final class InputNumbers {
  /** The width of a slot that no fixed-width field rounds. */
  static final int UNLIMITED = Integer.MAX_VALUE;

  /** The number written is {@code x[source] * scale + offset}. */
  private record Rule(int source, double scale, double offset) {
    boolean changesNothing() {
      return scale == 1 && offset == 0;
    }

    double apply(double[] parameters) {
      return changesNothing() ? parameters[source] : parameters[source] * scale + offset;
    }
  }

  private final List<Parameter> parameters;
  private final NameIndex parameterNames;
  private final NameIndex names;
  private final List<Rule> rules = new ArrayList<>();
  private final List<Parameter> owners = new ArrayList<>();
  private final int[] narrowest;
  private final BitSet used = new BitSet();

  public InputNumbers(List<Parameter> parameters, Optional<Settings> scaling) {
    this.parameters = parameters;
    parameterNames = new NameIndex(parameters.stream().map(Parameter::name).toList());
    List<String> all = new ArrayList<>();
    for (Parameter parameter : parameters) {
      all.addAll(parameter.entryNames());
      owners.addAll(Collections.nCopies(parameter.size(), parameter));
    }
    NameIndex entries = new NameIndex(all);
    for (int index = 0; index < all.size(); index++) {
      rules.add(new Rule(index, 1, 0));
    }
    for (String name : scaling.map(Settings::keys).orElse(List.of())) {
      Settings rule = scaling.orElseThrow().get(name);
      if (addRule(name, rule, entries)) {
        all.add(name);
      }
    }
    for (int slot = 0; slot < rules.size(); slot++) {
      if (!owner(slot).labels().isEmpty() && !rules.get(slot).changesNothing()) {
        throw scaling
            .orElseThrow()
            .invalid(
                "The values of '"
                    + owner(slot).name()
                    + "' are names, which cannot be scaled. Remove its entry.");
      }
    }
    names = new NameIndex(all);
    narrowest = new int[all.size()];
    Arrays.fill(narrowest, UNLIMITED);
  }

  /** Reads one entry of {@code scaling}, and tells whether it adds a name. */
  private boolean addRule(String name, Settings rule, NameIndex entries) {
    if (!rule.isMapping() || !List.of("scale", "offset", "of").containsAll(rule.keys())) {
      throw rule.invalid("Write this as {scale: 2, offset: 0}; the only other key is 'of'.");
    }
    double scale = rule.number("scale", 1);
    double offset = rule.number("offset", 0);
    if (scale == 0) {
      throw rule.invalid("A scale of 0 would hide the parameter from the model. Give another.");
    }
    String source = rule.has("of") ? rule.text("of") : name;
    Optional<Parameter> whole = parameter(source);
    if (!rule.has("of") && whole.isPresent()) {
      for (int entry = 0; entry < whole.get().size(); entry++) {
        int index = whole.get().offset() + entry;
        rules.set(index, new Rule(index, scale, offset));
      }
      return false;
    }
    int index =
        entries
            .find(source)
            .orElseThrow(
                () -> rule.invalid("'" + source + "' is not a parameter. Use " + entries + "."));
    if (!rule.has("of")) {
      rules.set(index, new Rule(index, scale, offset));
      return false;
    }
    if (entries.find(name).isPresent()) {
      throw rule.invalid("'" + name + "' is a parameter itself. Remove 'of', or the parameter.");
    }
    rules.add(new Rule(index, scale, offset));
    return true;
  }

  NameIndex names() {
    return names;
  }

  public Optional<Parameter> parameter(String name) {
    return parameterNames.find(name).stream().mapToObj(parameters::get).findFirst();
  }

  /** Notes that a slot is written into a field of this width. */
  void use(int slot, int width) {
    used.set(slot);
    narrowest[slot] = Math.min(narrowest[slot], width);
  }

  public void use(Parameter parameter) {
    used.set(parameter.offset(), parameter.offset() + parameter.size());
  }

  /** Returns the entries of x that reach no input file. */
  public List<String> unused() {
    BitSet reached = new BitSet();
    used.stream().forEach(slot -> reached.set(rules.get(slot).source()));
    return IntStream.range(0, rules.size())
        .filter(slot -> rules.get(slot).source() == slot && !reached.get(slot))
        .mapToObj(names::get)
        .toList();
  }

  /** Returns each slot's number, rounded for its narrowest field so that all its fields agree. */
  public double[] values(double[] parameters) throws RunFault {
    double[] values = new double[rules.size()];
    for (int slot = 0; slot < values.length; slot++) {
      double value = rules.get(slot).apply(parameters);
      values[slot] =
          narrowest[slot] == UNLIMITED || EntryText.isDiscrete(owner(slot), value)
              ? value
              : SimulatorNumbers.parse(fit(slot, value, narrowest[slot]));
    }
    return values;
  }

  /** Writes a slot's number with every digit. */
  String exact(int slot, double value) {
    return EntryText.of(owner(slot), value);
  }

  /** Writes a slot's number in exactly this many columns. */
  String fit(int slot, double value, int width) throws RunFault {
    Optional<String> text =
        EntryText.isDiscrete(owner(slot), value)
            ? Optional.of(exact(slot, value))
                .filter(whole -> whole.length() <= width)
                .map(whole -> " ".repeat(width - whole.length()) + whole)
            : SimulatorNumbers.fit(value, width);
    if (text.isEmpty()) {
      throw RunFault.incomplete(
          "a template field is too narrow for " + names.get(slot),
          exact(slot, value) + " does not fit in " + width + " columns. Widen the field.");
    }
    return text.get();
  }

  /** Returns x as the input files hold it. Where several slots carry an entry, its own counts. */
  public double[] asReceived(double[] parameters) throws RunFault {
    double[] values = values(parameters);
    double[] received = parameters.clone();
    for (int slot = used.length() - 1; slot >= 0; slot = used.previousSetBit(slot - 1)) {
      Rule rule = rules.get(slot);
      received[rule.source()] =
          values[slot] == rule.apply(parameters)
              ? parameters[rule.source()]
              : (values[slot] - rule.offset()) / rule.scale();
    }
    return received;
  }

  public void addTo(Fingerprint.Part fingerprint) {
    for (int slot = 0; slot < rules.size(); slot++) {
      Rule rule = rules.get(slot);
      fingerprint.add(List.of(names.get(slot), rule.source(), rule.scale(), rule.offset()));
    }
  }

  private Parameter owner(int slot) {
    return owners.get(rules.get(slot).source());
  }
}
