package org.rmlkit.internal.pest;

import static org.rmlkit.internal.table.Wording.count;
import static org.rmlkit.internal.table.Wording.quote;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.rmlkit.internal.table.Wording;

/** The covariance of the adjustable parameters or of the fitted observations, from a file. */
final class Uncertainty {
  /** As many as a problem file may correlate in one matrix. */
  static final int MOST_CORRELATED = 2_000;

  private static final long MOST_CELLS = 2L * MOST_CORRELATED * MOST_CORRELATED;

  /** In units of correlation; it allows for the rounding of printed numbers. */
  private static final double ASYMMETRY = 1e-4;

  private static final List<String> MATRIX_KEYWORDS =
      List.of(
          "file",
          "variance_multiplier",
          "first_parameter",
          "last_parameter",
          "parameter_list_file");

  /**
   * Entries that are correlated with each other and with no other.
   *
   * @param places the row of each in {@code covariance}
   */
  record Group(List<String> keys, int[] places, double[][] covariance) {
    double correlation(int first, int second) {
      int i = places[first];
      int j = places[second];
      return (scaled(covariance, i, j) + scaled(covariance, j, i)) / 2;
    }
  }

  private final ControlFile control;
  private final List<String> wanted;
  private final Set<String> isWanted;
  private final Notes notes;
  private final Map<String, Double> deviations = new HashMap<>();
  private final List<Group> groups = new ArrayList<>();
  private long cellCount;

  private Uncertainty(ControlFile control, List<String> wanted, Notes notes) {
    this.control = control;
    this.wanted = wanted;
    this.isWanted = new HashSet<>(wanted);
    this.notes = notes;
  }

  /**
   * Reads the file that an option names, unless it has a form that we cannot read.
   *
   * @param wanted the keys that it must cover, in the control file's order
   */
  static Optional<Uncertainty> read(
      ControlFile control, ControlFile.Option option, List<String> wanted, Notes notes) {
    String name = Line.key(option.value());
    if (name.matches(".*\\.(jcb|jco|bin|csv)")) {
      notes.dropped(
          option.name()
              + ", so the spread is as if it were not set. Save it as a text matrix (.cov) and"
              + " import again",
          option.value());
      return Optional.empty();
    }
    Uncertainty uncertainty = new Uncertainty(control, wanted, notes);
    Path file = control.existing(option.value(), option.line()::invalid);
    if (name.endsWith(".unc")) {
      uncertainty.readBlocks(Line.readAll(file).iterator());
    } else {
      MatrixFile.Matrix matrix = MatrixFile.read(file);
      uncertainty.add(matrix, matrix.names(), 1, option.line());
    }
    List<String> missing = wanted.stream().filter(key -> !uncertainty.covers(key)).toList();
    if (!missing.isEmpty()) {
      throw option
          .line()
          .invalid(quote(option.value()) + " lacks " + Wording.list(missing) + ". Add them to it.");
    }
    return Optional.of(uncertainty);
  }

  private boolean covers(String key) {
    return deviations.containsKey(key);
  }

  double deviation(String key) {
    return deviations.getOrDefault(key, Double.NaN);
  }

  List<Group> groups() {
    return groups;
  }

  private void readBlocks(Iterator<Line> lines) {
    while (lines.hasNext()) {
      Line start = lines.next();
      String kind = Line.key(String.join(" ", start.words()));
      if (!kind.matches("start (standard_deviation|covariance_matrix)")) {
        throw start.invalid(
            "Expected START STANDARD_DEVIATION or START COVARIANCE_MATRIX. Correct the line.");
      }
      List<Line> block = new ArrayList<>();
      boolean isClosed = false;
      while (!isClosed && lines.hasNext()) {
        Line line = lines.next();
        isClosed = Line.key(String.join(" ", line.words())).equals(kind.replace("start", "end"));
        if (line.words().size() != 2) {
          throw line.invalid("Write a name and a value, with quotes around one that has a blank.");
        }
        if (!isClosed) {
          block.add(line);
        }
      }
      if (!isClosed) {
        throw start.invalid("The block never ends. Add its END line.");
      }
      if (kind.endsWith("deviation")) {
        readDeviations(block);
      } else {
        readMatrixBlock(start, block);
      }
    }
  }

  private void readDeviations(List<Line> block) {
    double multiplier = 1;
    for (Line line : block) {
      String key = Line.key(line.words().get(0));
      double value = line.number(line.words().get(1), "The value");
      if (!key.equals("std_multiplier")) {
        put(key, multiplier * value, line);
      } else if (line.equals(block.get(0))) {
        multiplier = value;
      } else {
        throw line.invalid("std_multiplier comes first in its block. Move it up.");
      }
    }
    if (multiplier != 1) {
      notes.check("std_multiplier is applied, as the manual says; PEST++ 5.2.23 passes over it");
    }
  }

  private void readMatrixBlock(Line start, List<Line> block) {
    Map<String, ControlFile.Option> keywords = new HashMap<>();
    for (Line line : block) {
      String key = Line.key(line.words().get(0));
      if (!MATRIX_KEYWORDS.contains(key) || keywords.containsKey(key)) {
        throw line.invalid(
            quote(key) + " is unknown or repeated. " + Wording.choose(key, MATRIX_KEYWORDS));
      }
      keywords.put(key, new ControlFile.Option(line, key, line.words().get(1)));
    }
    ControlFile.Option file = keywords.get("file");
    if (file == null) {
      throw start.invalid("The block names no matrix. Add a line 'file NAME'.");
    }
    MatrixFile.Matrix matrix =
        MatrixFile.read(control.existing(file.value(), file.line()::invalid));
    ControlFile.Option multiplier = keywords.get("variance_multiplier");
    add(
        matrix,
        rowNames(start, keywords).orElse(matrix.names()),
        multiplier == null ? 1 : multiplier.positive(),
        file.line());
  }

  private Optional<List<String>> rowNames(Line start, Map<String, ControlFile.Option> keywords) {
    ControlFile.Option list = keywords.get("parameter_list_file");
    ControlFile.Option first = keywords.get("first_parameter");
    ControlFile.Option last = keywords.get("last_parameter");
    if (first == null && last == null) {
      return Optional.ofNullable(list)
          .map(option -> Line.readAll(control.existing(option.value(), option.line()::invalid)))
          .map(lines -> lines.stream().map(line -> Line.key(line.words().get(0))).toList());
    }
    if (first == null || last == null || list != null) {
      throw start.invalid(
          "Name the rows by first_parameter and last_parameter, or else by parameter_list_file.");
    }
    int from = wanted.indexOf(Line.key(first.value()));
    int to = wanted.indexOf(Line.key(last.value()));
    if (from < 0 || to < from) {
      throw (from < 0 ? first : last)
          .line()
          .invalid("The range must run forwards, between two of " + Wording.list(wanted) + ".");
    }
    return Optional.of(wanted.subList(from, to + 1));
  }

  private void add(MatrixFile.Matrix matrix, List<String> keys, double multiplier, Line place) {
    if (keys.size() != matrix.diagonal().length) {
      throw place.invalid(
          "The matrix has "
              + count(matrix.diagonal().length, "row")
              + " and "
              + count(keys.size(), "name")
              + ". Name each row.");
    }
    cellCount += (long) matrix.rows().length * matrix.rows().length;
    if (cellCount > MOST_CELLS) {
      throw place.invalid(
          "The matrices are past the limit of " + count(MOST_CELLS, "cell") + ". Use fewer.");
    }
    BitSet open = new BitSet();
    for (int i = 0; i < keys.size(); i++) {
      put(keys.get(i), Math.sqrt(multiplier * Math.max(0, matrix.diagonal()[i])), place);
      open.set(i, matrix.rows().length > 0 && isWanted.contains(keys.get(i)));
    }
    while (!open.isEmpty()) {
      int[] members = takeLinked(open, matrix.rows());
      List<String> names = Arrays.stream(members).mapToObj(keys::get).toList();
      if (members.length > 1) {
        groups.add(symmetric(new Group(names, members, matrix.rows()), place));
      }
    }
  }

  /** Takes the first open row, and all that covariances link to it. */
  private static int[] takeLinked(BitSet open, double[][] rows) {
    List<Integer> members = new ArrayList<>(List.of(open.nextSetBit(0)));
    open.clear(members.get(0));
    for (int visited = 0; visited < members.size(); visited++) {
      int i = members.get(visited);
      for (int j = open.nextSetBit(0); j >= 0; j = open.nextSetBit(j + 1)) {
        if (rows[i][j] != 0 || rows[j][i] != 0) {
          open.clear(j);
          members.add(j);
        }
      }
    }
    return members.stream().mapToInt(Integer::intValue).sorted().toArray();
  }

  private static Group symmetric(Group group, Line place) {
    int[] places = group.places();
    for (int i = 0; i < places.length; i++) {
      for (int j = 0; j < i; j++) {
        double one = scaled(group.covariance(), places[i], places[j]);
        double other = scaled(group.covariance(), places[j], places[i]);
        boolean isSymmetric = Math.abs(one - other) <= ASYMMETRY;
        if (!isSymmetric || Math.abs(one) >= 1) {
          throw place.invalid(
              "The matrix is not "
                  + (isSymmetric ? "positive definite" : "symmetric")
                  + " for "
                  + quote(group.keys().get(j))
                  + " and "
                  + quote(group.keys().get(i))
                  + ". Check their entries.");
        }
      }
    }
    return group;
  }

  private static double scaled(double[][] covariance, int i, int j) {
    return covariance[i][j] / Math.sqrt(covariance[i][i]) / Math.sqrt(covariance[j][j]);
  }

  private void put(String key, double deviation, Line place) {
    if (!isWanted.contains(key)) {
      notes.dropped("The uncertainty given for names that are not adjusted or fitted", key);
    } else if (!(deviation > 0 && Double.isFinite(deviation))) {
      throw place.invalid("The spread of " + quote(key) + " must be above zero. Correct it.");
    } else if (deviations.put(key, deviation) != null) {
      throw place.invalid(quote(key) + " is a duplicate. Give its uncertainty once.");
    }
  }
}
