package org.rmlkit.internal.pest;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rmlkit.internal.results.FileFaults;
import org.rmlkit.internal.table.TextFiles;
import org.rmlkit.spi.InvalidInputException;

/**
 * Reads the three binary layouts of PEST++. Each is little-endian, and starts with three integers.
 *
 * <ul>
 *   <li>Classic: −columns, −rows, cells; each cell as its place, counted from 1 down the columns,
 *       and its value; column names of 12 bytes; row names of 20.
 *   <li>Extended: columns, rows, cells; each cell as row, column and value; names of 200 bytes.
 *   <li>Dense: 0, −columns, −columns; the lengths of the column names; those names; then for each
 *       row the length of its name, the name and the values.
 * </ul>
 */
final class BinaryMatrixFile {
  private static final int CLASSIC_COLUMN_NAME = 12;
  private static final int CLASSIC_ROW_NAME = 20;
  private static final int EXTENDED_NAME = 200;

  private final Path file;
  private final ByteBuffer bytes;
  private final NamedMatrix.Builder cells;

  private BinaryMatrixFile(Path file, ByteBuffer bytes) {
    this.file = file;
    this.bytes = bytes.order(ByteOrder.LITTLE_ENDIAN);
    cells = new NamedMatrix.Builder(file);
  }

  static NamedMatrix read(Path file) {
    try (FileChannel channel = FileChannel.open(file)) {
      if (channel.size() > Integer.MAX_VALUE) {
        throw invalid(file, "The file is past the limit of 2 GB. Use a smaller one.");
      }
      return new BinaryMatrixFile(
              file, channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size()))
          .matrix();
    } catch (IOException fault) {
      throw invalid(
          file, "Cannot read it (" + FileFaults.describe(fault) + "). Change the permissions.");
    } catch (BufferUnderflowException cutShort) {
      throw damaged(file);
    }
  }

  private NamedMatrix matrix() {
    int first = bytes.getInt();
    int second = bytes.getInt();
    int third = bytes.getInt();
    if (first == 0 && second == third) {
      return dense(count(-second));
    }
    boolean isExtended = first > 0;
    int columnCount = count(isExtended ? first : -first);
    int rowCount = count(isExtended ? second : -second);
    for (int left = count(third); left > 0; left--) {
      if (isExtended) {
        readCell(bytes.getInt(), bytes.getInt(), rowCount, columnCount);
      } else {
        long place = Integer.toUnsignedLong(bytes.getInt()) - 1;
        readCell(place % rowCount, place / rowCount, rowCount, columnCount);
      }
    }
    List<String> columnNames = names(columnCount, isExtended ? EXTENDED_NAME : CLASSIC_COLUMN_NAME);
    List<String> rowNames = names(rowCount, isExtended ? EXTENDED_NAME : CLASSIC_ROW_NAME);
    return new NamedMatrix(rowCount, columnCount, rowNames, columnNames, cells);
  }

  private NamedMatrix dense(int columnCount) {
    int[] lengths = IntStream.generate(bytes::getInt).limit(columnCount).toArray();
    List<String> columnNames = Arrays.stream(lengths).mapToObj(this::name).toList();
    List<String> rowNames = new ArrayList<>();
    while (bytes.hasRemaining()) {
      rowNames.add(name(bytes.getInt()));
      for (int column = 0; column < columnCount; column++) {
        readCell(rowNames.size() - 1, column, rowNames.size(), columnCount);
      }
    }
    return new NamedMatrix(rowNames.size(), columnCount, rowNames, columnNames, cells);
  }

  private void readCell(long row, long column, int rowCount, int columnCount) {
    double value = bytes.getDouble();
    if (row < 0
        || row >= rowCount
        || column < 0
        || column >= columnCount
        || !Double.isFinite(value)) {
      throw damaged(file);
    }
    cells.add((int) row, (int) column, value);
  }

  private List<String> names(int count, int length) {
    return Stream.generate(() -> name(length)).limit(count).toList();
  }

  private String name(int length) {
    byte[] text = new byte[count(length)];
    bytes.get(text);
    return Line.key(new String(text, UTF_8).replace('\0', ' ').strip());
  }

  /**
   * Whatever is counted takes at least a byte each, which bounds what a damaged file can ask for.
   */
  private int count(int stated) {
    if (stated <= 0 || stated > bytes.remaining()) {
      throw damaged(file);
    }
    return stated;
  }

  private static InvalidInputException damaged(Path file) {
    return invalid(
        file,
        "This is not a whole binary matrix of PEST. Write it again, or as text with another extension.");
  }

  private static InvalidInputException invalid(Path file, String message) {
    return new InvalidInputException(TextFiles.shown(file) + ": " + message);
  }
}
