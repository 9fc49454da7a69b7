package org.rmlkit.internal.pest;

import static org.rmlkit.internal.table.Wording.quote;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rmlkit.internal.table.Wording;

/** Reads the file of {@code parcov} or {@code obscov}: a matrix, or a .unc file of blocks. */
final class CovarianceFile {
  private static final List<String> MATRIX_KEYWORDS =
      List.of(
          "file",
          "variance_multiplier",
          "first_parameter",
          "last_parameter",
          "parameter_list_file");

  private final ControlFile control;
  private final List<String> wanted;
  private final Notes notes;
  private final Covariances covariances;

  private CovarianceFile(ControlFile control, List<String> wanted, Notes notes) {
    this.control = control;
    this.wanted = wanted;
    this.notes = notes;
    covariances = new Covariances(wanted, notes);
  }

  /**
   * Reads the file that an option names.
   *
   * @param wanted the keys that it must cover, in the control file's order
   */
  static Covariances read(
      ControlFile control, ControlFile.Option option, List<String> wanted, Notes notes) {
    CovarianceFile reader = new CovarianceFile(control, wanted, notes);
    Path file = control.existing(option.value(), option.line()::invalid);
    if (Line.key(option.value()).endsWith(".unc")) {
      reader.readBlocks(Line.readAll(file).iterator());
    } else {
      NamedMatrix matrix = NamedMatrix.read(file);
      reader.covariances.add(matrix, matrix.rowNames(), 1, option.line()::invalid);
    }
    List<String> missing = wanted.stream().filter(key -> !reader.covariances.covers(key)).toList();
    if (!missing.isEmpty()) {
      throw option
          .line()
          .invalid(quote(option.value()) + " lacks " + Wording.list(missing) + ". Add them to it.");
    }
    return reader.covariances;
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
        covariances.put(key, multiplier * value, line::invalid);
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
    NamedMatrix matrix = NamedMatrix.read(control.existing(file.value(), file.line()::invalid));
    ControlFile.Option multiplier = keywords.get("variance_multiplier");
    covariances.add(
        matrix,
        rowNames(start, keywords).orElse(matrix.rowNames()),
        multiplier == null ? 1 : multiplier.positive(),
        file.line()::invalid);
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
}
