package org.rmlkit.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.spi.InvalidInputException;

class TableReaderTest {
  private static final double NONE = Double.NaN;

  /** 2024-01-05 in days since 1970-01-01. */
  private static final double JANUARY_5 = 19_727;

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("data.csv"), text, UTF_8);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "t,y\n0.5,1500\n2,-0.25\n",
        "\ufefft,y\r\n0.5,1500\r\n2,-0.25",
        "t,y\r0.5,1500\r2,-0.25\r\u001a",
        "t;y\n0,5;1500\n2;-0,25\n",
        "t;y\n0.5;1500\n2;-0.25\n",
        "t;y\n0,5;1.500\n2;-0,25\n",
        "t;y\n0,5;1\u00a0500,0\n2;-0,25\n",
        "t,y\n\"0,5\",1500\n2,\"-0,25\"\n",
        "t,y\n0.5,\"1,500\"\n2,-0.25\n",
        "t\ty\n0,5\t1500\n2\t-0,25\n",
        "t\t\ty\n0.5\t1500\n2\t\t-0.25\n",
        "t,\ty\n0.5,\t1500\n2,\t-0.25\n",
        "   t        y\n 0.5  1.5D+03\n 2.0  -2.5d-1\n",
        "t y\n0,5 1500\n2 -0,25\n",
        "well name  t    y\nfar east   0.5  1500\nnear       2    -0.25\n",
        "| t | y |\n|---|---|\n| 0.5 | 1500 |\n| 2 | -0.25 |\n",
        "Pumping test, 3 May\n\nt,y\n0.5,1500\n\n , \n2,-0.25\n,\n",
        "Title,\n,\nt,y\n0.5,1500\n2,-0.25\n",
        "Station,North\nElevation,12\nExported,2024-01-05\n\nt,y\n0.5,1500\n2,-0.25\n",
        "# made by hand\nt,y\n0.5,1500\n# 1,7\n2,-0.25\n",
        "# t y\n5.0e-01 1.5e+03\n2.0e+00 -2.5e-01\n",
        "sep=,\nt,y\n0.5,1500\n2,-0.25\n",
        "sep=;\nt;y\n0.5;1500\n2;-0.25\n",
        "t,y,\n0.5,1500,\n2,-0.25,\n",
        "t,y\n0.5,1500,\n2,-0.25,\n",
        "\"t\", \"y\"\n\"0.5\", \"1500\"\n\"2\" ,\"-0.25\"\n",
        " T , Y \n+.5, 1.5E3\n2., \u22120.25\n",
        "t,y\n[s],m3/d\n0.5,1500\n2,-0.25\n",
        "Logger,\nt,y\ns,m\n0.5,1500\n2,-0.25\n",
        ",t,y\n0,0.5,1500\n1,2,-0.25\n",
        "t,y,30\n0.5,1500,1\n2,-0.25,2\n",
        "t,y,note\n0.5,1500,\"a; b,\n\"\"c\"\"\"\n2,-0.25,6\" pipe; old\n",
        "```csv\nt,y\n0.5,1500\n2,-0.25\n```\n",
      })
  void everyFormGivesTheCleanResult(String text) throws IOException {
    for (Optional<String> known : List.of(Optional.<String>empty(), Optional.of("y"))) {
      DataTable table =
          TableReader.read(
              file(text), new TableOptions(known, Optional.empty(), Optional.empty(), List.of()));
      assertThat(table.numbers("t")).containsExactly(0.5, 2);
      assertThat(table.numbers("y")).containsExactly(1500, -0.25);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "cp1252"})
  void readsEachEncoding(String encoding) throws IOException {
    Path file = folder.resolve("encoded.csv");
    Files.writeString(file, "Ort,Höhe\nSüd €,1.5\n", Charset.forName(encoding));
    DataTable table = TableReader.read(file);
    assertThat(table.texts("ort")).containsExactly("Süd €");
    assertThat(table.numbers("Ho\u0308he")).containsExactly(1.5);
  }

  static Stream<Arguments> columns() {
    return Stream.of(
        arguments("y\n0,5\n1,25\n", new double[] {0.5, 1.25}),
        arguments("Levels\n\ny\n1\n\"\"\nNA\n2\n", new double[] {1, NONE, NONE, 2}),
        arguments("n,y\na,\nb,NaN\nc,n/a\nd,#N/A\ne,3\n", new double[] {NONE, NONE, NONE, NONE, 3}),
        arguments("y,t\n#N/A,1\n2,2\n", new double[] {NONE, 2}),
        arguments("t\ty\tz\n1\t\t5\n2\t3\t6\n", new double[] {NONE, 3}),
        arguments("t,y\n1,1.500\n2,2.250\n", new double[] {1.5, 2.25}),
        arguments("t;y\n0,5;1,500\n2;2,250\n", new double[] {1.5, 2.25}),
        arguments("y\n0.15-101\n", new double[] {0.15e-101}),
        arguments("y\n2024-01-05\n2024-01-05T18:00\n", days(0, 0.75)),
        arguments("y\n2024-01-05T06:00:00Z\n2024-01-05 18:00+06:00\n", days(0.25, 0.5)),
        arguments("y,h\n05/01/2024,1\n17/01/2024 6:00 PM,2\n", days(0, 12.75)),
        arguments("y,h\n1/5/2024,1\n1/17/2024 12:00 am,2\n", days(0, 12)),
        arguments("y;h\n05.01.2024;1,5\n06.01.2024 24:00;2\n", days(0, 2)),
        arguments("y,h\n5 Jan 2024,1\n\"January 6, 2024\",2\n07-JAN-2024,3\n", days(0, 1, 2)),
        arguments("y                 h\n2024/01/05 12:00  1.5\n", days(0.5)));
  }

  private static double[] days(double... sinceJanuary5) {
    return Arrays.stream(sinceJanuary5).map(day -> day + JANUARY_5).toArray();
  }

  @ParameterizedTest
  @MethodSource("columns")
  void readsMissingValuesAndDates(String text, double[] expected) throws IOException {
    assertThat(TableReader.read(file(text)).numbers("y")).containsExactly(expected);
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        arguments("", "line 1", "empty"),
        arguments("1,2\n3,4\n", "line 1", "no header"),
        arguments("t;y\n1;1,500\n2;2,250\n", "line 2", "ambiguous"),
        arguments("t;y\n1;500\n2;1.000\n", "line 3", "ambiguous"),
        arguments("t;y\n1;0,5\n2;0.5\n", "line 3", "decimal comma"),
        arguments("y,h\n05/01/2024,1\n06/01/2024,2\n", "line 2", "ambiguous"),
        arguments("y,h\n13/01/2024,1\n01/14/2024,2\n", "line 3", "another order"),
        arguments("y,h\n05/01/24,1\n", "line 2", "four digits"),
        arguments("y,h\n2023-02-29,1\n", "line 2", "calendar"),
        arguments("y,h\n2024-01-05T01:00Z,1\n2024-01-05T02:00,1\n", "line 3", "time zone"),
        arguments("t,y\n1,2\n2,0,5\n3,4\n4,5\n", "line 3", "decimal comma"),
        arguments("t,y\n1,0,5\n2,0,7\n", "line 2", "3 cells"),
        arguments("t,y\n1,2\n2\n3,4\n", "line 3", "1 cell"),
        arguments("t,y\n1,2\n2,3\nSource: the logger\n", "line 4", "put #"),
        arguments("n,y\na,<0.1\nb,<0.1\nc,2\n", "line 2", "'<0.1' is not a number"),
        arguments("y,t\n#DIV/0!,1\n2,2\n", "line 2", "not a number"),
        arguments("t,y\n1,(1.5)\n2,2\n", "line 2", "not a number"),
        arguments("t,y\n1,1e999\n", "line 2", "not a finite"),
        arguments("t,y\n1,2\n\nt,y\n3,4\n5,6\n", "line 4", "not a number"),
        arguments("t,y,y\n1,2,3\n", "line 1", "duplicate"),
        arguments("t,yy\n1,2\n", "line 1", "Did you mean 'yy'"),
        arguments("t,y\n1,2\0\n", "line 2", "NUL"),
        arguments("t,y\n1," + "9".repeat(10_001), "line 2", "limit"),
        arguments("y" + ",a".repeat(100_001), "line 1", "limit"));
  }

  @ParameterizedTest(name = "{index}: {2}")
  @MethodSource("faults")
  void namesTheLineAndTheCause(String text, String line, String cause) throws IOException {
    Path file = file(text);
    assertThatThrownBy(() -> TableReader.read(file).numbers("y"))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("data.csv, " + line, cause);
  }

  @Test
  void optionsSettleWhatTheFileLeavesOpen() throws IOException {
    TableOptions options =
        new TableOptions(
            Optional.empty(),
            Optional.of(DecimalMark.COMMA),
            Optional.of(false),
            List.of("-9999", "dry"));
    DataTable table =
        TableReader.read(
            file("d;y\n01/05/2024;1,500\n01/06/2024;-9999,000\n01/07/2024;dry\n"), options);
    assertThat(table.numbers("y")).containsExactly(1.5, NONE, NONE);
    assertThat(table.numbers("d")).containsExactly(days(0, 1, 2), within(0.0));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1,0.5\n-2,3\n",
        "1;0,5;\r\n-2;3;\r\n",
        "Sensitivities\n\n  1.0D0  5.0D-1\n -2.0D0  3.0D0\n",
        "# a b\n1\t0,5\n-2\t3\n"
      })
  void readsMatrices(String text) throws IOException {
    assertThat(TableReader.readMatrix(file(text)))
        .isDeepEqualTo(new double[][] {{1, 0.5}, {-2, 3}});
  }

  @ParameterizedTest
  @ValueSource(strings = {"a,b\n1,2\n3,4\n", "1,2\n3\n5,6\n", "1,NA\n3,4\n", "1,x\n3,4\n", "none"})
  void refusesWhatIsNoMatrix(String text) throws IOException {
    Path file = file(text);
    assertThatThrownBy(() -> TableReader.readMatrix(file))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("data.csv, line");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a,b\n1,0.5\n0.5,1\n",
        ",a,b\na,1,0.5\nb,0.5,1\n",
        "name;a;b\na;1;0,5\nb;0,5;1\n",
        "\"a\" \"b\"\n\"a\" 1 0.5\n\"b\" 0.5 1\n"
      })
  void readsTheNamesOfAMatrix(String text) throws IOException {
    LabelledNumbers matrix = TableReader.readLabelledMatrix(file(text));
    assertThat(matrix.labels()).containsExactly("a", "b");
    assertThat(matrix.rows()).isDeepEqualTo(new double[][] {{1, 0.5}, {0.5, 1}});
  }

  @Test
  void aSeparatorHintIsNoHeader() throws IOException {
    assertThat(TableReader.read(file("sep=,\ncore,k\nA,1\nB,2\n")).numbers("k"))
        .containsExactly(1, 2);
  }

  @Test
  void aNameThatWasKeptFromSpreadsheetsReadsBack() throws IOException {
    DataTable table = TableReader.read(file("name,'=y\n'-a,1\n'b,2\n"));
    assertThat(table.numbers("=y")).containsExactly(1, 2);
    assertThat(table.texts("name")).containsExactly("-a", "'b");
  }

  @Test
  void refusesAHugeFileUnread() throws IOException {
    Path file = folder.resolve("huge.csv");
    try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
      sparse.setLength(65L << 20);
    }
    assertThatThrownBy(() -> TableReader.read(file)).hasMessageContaining("limit of 64 MB");
  }
}
