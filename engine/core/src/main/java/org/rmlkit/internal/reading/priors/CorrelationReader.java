package org.rmlkit.internal.reading.priors;

import static org.rmlkit.internal.table.Wording.count;
import static org.rmlkit.internal.table.Wording.quote;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.rmlkit.internal.document.Limits;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.document.SettingsCheck;
import org.rmlkit.internal.problem.CorrelationFactor;
import org.rmlkit.internal.problem.prior.BlockMap.Block;
import org.rmlkit.internal.problem.prior.Tied;
import org.rmlkit.internal.reading.Host;
import org.rmlkit.internal.reading.Keys;
import org.rmlkit.internal.reading.SquareMatrix;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.Parameter;
import org.rmlkit.spi.Transform;

/** Reads {@code correlation}: pairs and matrix files. Each connected group becomes a block. */
final class CorrelationReader {
  private final EntryFinder entries;
  private final List<Transform> transforms;
  private final BitSet alreadyMixed = new BitSet();
  private final List<Statement> statements = new ArrayList<>();

  /** For each entry, another of its group, or itself if it stands for the group. */
  private final int[] links;

  /** The correlations that one item states among some entries. */
  private record Statement(Node place, int[] entries, CorrelationFactor.Entries values) {}

  private CorrelationReader(EntryFinder entries, List<Transform> transforms, List<Block> mixed) {
    this.entries = entries;
    this.transforms = transforms;
    this.links = IntStream.range(0, entries.count()).toArray();
    mixed.forEach(block -> Arrays.stream(block.entries()).forEach(alreadyMixed::set));
  }

  static List<Block> read(
      Node correlation,
      EntryFinder entries,
      List<Transform> transforms,
      List<Block> mixed,
      Host host) {
    CorrelationReader reader = new CorrelationReader(entries, transforms, mixed);
    for (Node item : correlation.items()) {
      if (!item.isMapping()) {
        throw item.invalid("Write {between: [a, b], value: 0.3}, or {file: matrix.csv}.");
      }
      reader.add(item.has("file") ? reader.matrix(item, host) : reader.pair(item));
    }
    return reader.blocks(correlation);
  }

  private Statement pair(Node item) {
    SettingsCheck.check(item, Keys.CORRELATION_PAIR);
    int[] pair = named(item.get("between"));
    if (pair.length != 2) {
      throw item.get("between")
          .invalid(
              "This names "
                  + count(pair.length, "number")
                  + ". Name exactly two, as in [a, b] or"
                  + " ['w[0]', 'w[1]'], or give a matrix as 'file'.");
    }
    double value = item.number("value");
    if (Math.abs(value) >= 1) {
      throw item.get("value")
          .invalid(
              "With "
                  + item.text("value")
                  + " between "
                  + quote(entries.nameOf(pair[0]))
                  + " and "
                  + quote(entries.nameOf(pair[1]))
                  + ", the correlation is not positive definite."
                  + " Give a value above -1 and below 1, or use 'tied'.");
    }
    return new Statement(item, pair, (row, column) -> value);
  }

  private Statement matrix(Node item, Host host) {
    SettingsCheck.check(item, Keys.CORRELATION_FILE);
    SquareMatrix matrix = new SquareMatrix(item.get("file"), host);
    int[] members;
    if (!matrix.labels().isEmpty()) {
      members = matrix.labels().stream().flatMapToInt(name -> expand(name, item)).toArray();
      if (item.has("between") && !Arrays.equals(members, named(item.get("between")))) {
        throw matrix.invalid("has a header that differs from 'between'. Leave 'between' out.");
      }
    } else if (item.has("between")) {
      members = named(item.get("between"));
    } else {
      members = IntStream.range(0, entries.count()).filter(this::isFree).toArray();
    }
    if (members.length != matrix.size()) {
      throw matrix.invalid(
          "has "
              + count(matrix.size(), "row")
              + " for "
              + count(members.length, "parameter")
              + ". Name the parameter of each column, in a header or in 'between'.");
    }
    List<String> names = Arrays.stream(members).mapToObj(entries::nameOf).toList();
    for (int i = 0; i < members.length; i++) {
      if (Math.abs(matrix.variance(i) - 1) > SquareMatrix.TOLERANCE) {
        throw matrix.invalid(
            "has "
                + matrix.variance(i)
                + " on its diagonal for "
                + quote(names.get(i))
                + ". Give correlations, not covariances: the priors set the spread.");
      }
    }
    matrix.check(names);
    return new Statement(item, members, matrix::correlation);
  }

  private int[] named(Node names) {
    return names.items().stream().flatMapToInt(name -> expand(name.asText(), name)).toArray();
  }

  private IntStream expand(String name, Node place) {
    Parameter parameter = entries.find(name, place);
    return IntStream.range(parameter.offset(), parameter.offset() + parameter.size());
  }

  private boolean isFree(int entry) {
    Transform transform = transforms.get(entry);
    return !transform.isConstant() && !(transform instanceof Tied) && !alreadyMixed.get(entry);
  }

  private void add(Statement statement) {
    int[] members = statement.entries();
    for (int i = 0; i < members.length; i++) {
      String name = quote(entries.nameOf(members[i]));
      if (!isFree(members[i])) {
        String kind =
            alreadyMixed.get(members[i])
                ? " belongs to a field or an ensemble"
                : transforms.get(members[i]).isConstant() ? " is fixed" : " is tied";
        throw statement
            .place()
            .invalid(name + kind + ", so it takes no correlation. Leave it out here.");
      }
      for (int j = 0; j < i; j++) {
        if (members[i] == members[j]) {
          throw statement.place().invalid(name + " is named twice. Name different parameters.");
        }
      }
      links[groupOf(members[i])] = groupOf(members[0]);
    }
    statements.add(statement);
  }

  private int groupOf(int entry) {
    int at = entry;
    while (links[at] != at) {
      links[at] = links[links[at]];
      at = links[at];
    }
    return at;
  }

  private List<Block> blocks(Node correlation) {
    Map<Integer, List<Statement>> groups = new HashMap<>();
    for (Statement statement : statements) {
      groups
          .computeIfAbsent(groupOf(statement.entries()[0]), group -> new ArrayList<>())
          .add(statement);
    }
    // Sorted by first entry, so that the order of the items does not change the draws.
    Map<Integer, Block> blocks = new TreeMap<>();
    long cellCount = 0;
    for (List<Statement> group : groups.values()) {
      int[] members =
          group.stream()
              .flatMapToInt(s -> Arrays.stream(s.entries()))
              .sorted()
              .distinct()
              .toArray();
      cellCount += (long) members.length * members.length;
      if (members.length > Limits.DENSE_BLOCK || cellCount > Limits.DENSE_CELLS) {
        throw correlation.invalid(
            "The correlations link more parameters than the limit of "
                + Limits.DENSE_BLOCK
                + " in a group. Use fewer, or a 'field'.");
      }
      blocks.put(members[0], new Block(members, factor(group, members)));
    }
    return List.copyOf(blocks.values());
  }

  private CorrelationFactor factor(List<Statement> group, int[] members) {
    double[][] lower = new double[members.length][];
    for (int i = 0; i < members.length; i++) {
      lower[i] = new double[i];
      Arrays.fill(lower[i], Double.NaN);
    }
    group.forEach(statement -> fill(lower, members, statement));
    return CorrelationFactor.of(
        members.length,
        (row, column) -> Double.isNaN(lower[row][column]) ? 0 : lower[row][column],
        culprits ->
            group
                .get(group.size() - 1)
                .place()
                .invalid(
                    "The correlations among "
                        + Wording.list(
                            culprits.stream().map(i -> entries.nameOf(members[i])).toList())
                        + " cannot all hold: their matrix is not positive definite. Weaken them,"
                        + " and note that a pair that is left out counts as 0."));
  }

  private void fill(double[][] lower, int[] members, Statement statement) {
    int[] local =
        Arrays.stream(statement.entries()).map(e -> Arrays.binarySearch(members, e)).toArray();
    for (int i = 0; i < local.length; i++) {
      for (int j = 0; j < i; j++) {
        int row = Math.max(local[i], local[j]);
        int column = Math.min(local[i], local[j]);
        double earlier = lower[row][column];
        lower[row][column] = statement.values().at(i, j);
        if (!Double.isNaN(earlier) && earlier != lower[row][column]) {
          throw statement
              .place()
              .invalid(
                  "The correlation of "
                      + quote(entries.nameOf(members[column]))
                      + " and "
                      + quote(entries.nameOf(members[row]))
                      + " was already given, as "
                      + earlier
                      + ". Keep one of the two.");
        }
      }
    }
  }
}
