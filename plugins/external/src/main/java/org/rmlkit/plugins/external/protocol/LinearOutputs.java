package org.rmlkit.plugins.external.protocol;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.rmlkit.plugins.external.call.Hash;
import org.rmlkit.plugins.external.call.RunFault;
import org.rmlkit.plugins.external.format.NameIndex;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.Settings;

/**
 * The outputs that no file holds: sums of the parameters and of their logarithms, as in PEST's
 * prior information. They take x before any scaling or rounding.
 */
final class LinearOutputs {
  private static final List<String> KEYS = List.of("name", "linear", "log10");

  private record Term(int entry, double factor, boolean logarithm) {}

  private final NameIndex observations;
  private final Map<Integer, List<Term>> sums = new LinkedHashMap<>();

  LinearOutputs(Settings model, ModelContext context, NameIndex observations) {
    this.observations = observations;
    List<Settings> items = model.list("outputs").stream().filter(LinearOutputs::isOne).toList();
    if (items.isEmpty()) {
      return;
    }
    if (model.flag("jacobian", false)) {
      throw items
          .get(0)
          .invalid(
              "An output without a file cannot go with 'jacobian'. Have the program compute this row.");
    }
    NameIndex entries =
        new NameIndex(
            context.parameters().stream()
                .flatMap(parameter -> parameter.entryNames().stream())
                .toList());
    ObservationChoice choice = new ObservationChoice(context, observations);
    for (Settings item : items) {
      if (!KEYS.containsAll(item.keys()) || !item.has("name") || item.keys().size() < 2) {
        throw item.invalid(
            "Give this output a 'file', or write a sum of parameters as {name: row, linear: {s: -1}, log10: {k: 2}}.");
      }
      if (sums.put(choice.observation(item.get("name")), terms(item, entries)) != null) {
        throw item.invalid("Another output also gives " + item.text("name") + ". Give it once.");
      }
    }
  }

  static boolean isOne(Settings item) {
    return item.isMapping() && !item.has("file");
  }

  Set<Integer> observations() {
    return sums.keySet();
  }

  /** Returns a text that is equal for equal sums. */
  String key(int observation) {
    return "sum "
        + new Hash()
            .add(
                sums.getOrDefault(observation, List.of()).stream()
                    .map(term -> term.entry() + " " + term.factor() + " " + term.logarithm())
                    .toList())
            .finish(Hash.SHORT_DIGITS);
  }

  void fill(double[] values, double[] parameters) throws RunFault {
    for (Map.Entry<Integer, List<Term>> row : sums.entrySet()) {
      double sum = 0;
      for (Term term : row.getValue()) {
        sum +=
            term.factor()
                * (term.logarithm()
                    ? Math.log10(parameters[term.entry()])
                    : parameters[term.entry()]);
      }
      if (!Double.isFinite(sum)) {
        throw RunFault.failed(
            "the sum for " + observations.get(row.getKey()) + " is not a finite number",
            "A parameter under 'log10' must stay above zero.");
      }
      values[row.getKey()] = sum;
    }
  }

  private static List<Term> terms(Settings item, NameIndex entries) {
    List<Term> terms = new ArrayList<>();
    for (String kind : List.of("linear", "log10")) {
      for (String name : item.find(kind).map(Settings::keys).orElse(List.of())) {
        Settings factor = item.get(kind).get(name);
        int entry =
            entries
                .find(name)
                .orElseThrow(
                    () ->
                        factor.invalid("'" + name + "' is not a parameter. Use " + entries + "."));
        terms.add(new Term(entry, factor.asNumber(), kind.equals("log10")));
      }
    }
    return terms;
  }
}
