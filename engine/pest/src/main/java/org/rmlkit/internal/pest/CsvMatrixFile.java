package org.rmlkit.internal.pest;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.rmlkit.internal.table.TextFiles;
import org.rmlkit.internal.table.Wording;

/**
 * Reads a matrix or an ensemble as pandas writes it: a header of column names, and a name before
 * each row. As in PEST++, every comma parts two cells, and the header's first cell means nothing.
 */
final class CsvMatrixFile {
  /** As many as the matrix's limit on cells allows, at full precision. */
  private static final int MOST_MEGABYTES = 320;

  private CsvMatrixFile() {}

  static NamedMatrix read(Path file) {
    NamedMatrix.Builder cells = new NamedMatrix.Builder(file);
    List<String> columnNames = new ArrayList<>();
    List<String> rowNames = new ArrayList<>();
    Iterator<String> texts = TextFiles.read(file, MOST_MEGABYTES).lines().iterator();
    for (int number = 1; texts.hasNext(); number++) {
      Line line = new Line(TextFiles.shown(file), number, texts.next());
      List<String> words =
          Stream.of(line.text().replaceFirst("[,\\s]++$", "").split(",", -1))
              .map(word -> word.replace("\"", "").strip())
              .toList();
      if (words.stream().allMatch(String::isEmpty)) {
        continue;
      }
      if (words.size() == 1 || (!columnNames.isEmpty() && words.size() != columnNames.size() + 1)) {
        throw line.invalid(
            "The line has "
                + Wording.count(words.size(), "cell")
                + ". Give each line a name and then a cell for each column, with commas between them.");
      }
      if (columnNames.isEmpty()) {
        words.stream().skip(1).map(Line::key).forEach(columnNames::add);
        continue;
      }
      for (int column = 0; column < columnNames.size(); column++) {
        cells.add(
            rowNames.size(), column, line.number(words.get(column + 1), columnNames.get(column)));
      }
      rowNames.add(Line.key(words.get(0)));
    }
    return new NamedMatrix(rowNames.size(), columnNames.size(), rowNames, columnNames, cells);
  }
}
