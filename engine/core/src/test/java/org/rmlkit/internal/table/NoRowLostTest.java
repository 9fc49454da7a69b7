package org.rmlkit.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Lines that could be data or something else: names with #, rows of units, and time zones. */
class NoRowLostTest {
  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("data.csv"), text);
  }

  private DataTable read(String text) throws IOException {
    return TableReader.read(file(text));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "name,t,y\n#1,1,1.5\n#2,2,2.5\nW3,3,3.5\n",
        "name,t,y\nW1,1,1.5\n# pump off, see log\n#2b,2,2.5\n# 3,3,3.5\n",
        "name,t,y\n#1,1,1.5\n#2,2,2.5\n#3,3,3.5\n",
        "Pumping test 3\n\nwell;t;y\n#A;1;1,5\n#B;2;2,5\n#C;3;3,5\n",
        "well t y\n#1 1 1.5\nW2 2 2.5\n#3 3 3.5\n",
        "well\tt\ty\n#1\t1\t1.5\n#2\t2\t2.5\n#3\t3\t3.5\n",
        "# well t y\n#1 1 1.5\nW2 2 2.5\nW3 3 3.5\n",
        "# well t y\n#1 1 1.5\n#2 2 2.5\n#3 3 3.5\n",
        "name,t,y\n,d,m\n#1,1,1.5\n\"#B\",2,2.5\n##W9,9,9\nW3,3,3.5\n",
        "t,y\n1,1.5\n#note\n2,2.5\n# moved 2 m, 3 May\n3,3.5\n"
      })
  void aNameMayStartWithAHash(String text) throws IOException {
    DataTable table = read(text);
    assertThat(table.numbers("y")).containsExactly(1.5, 2.5, 3.5);
    assertThat(table.warnings()).isEmpty();
  }

  @Test
  void suchARowNeedsNoValue() throws IOException {
    assertThat(read("name,y\nW1,1\n#2,\n#3,<0.1\n").texts("name"))
        .containsExactly("W1", "#2", "#3");
  }

  @ParameterizedTest
  @ValueSource(strings = {"name,y\nW1,1\n#W2,2\n", "well,y\n1,1\n#2,2\n", "n,y\n1A,1\n#2A,2\n"})
  void aLineThatCouldBeEitherIsRefused(String text) {
    assertThatThrownBy(() -> read(text)).hasMessageContainingAll("line 3", "double quotes", "##");
  }

  @ParameterizedTest
  @ValueSource(strings = {"t,y\n1,1\n#2,2\n", "name,y\nW1,1\n# W2,2\n", "t y\n1 1\n# 2 2\n"})
  void aRowThatWasSwitchedOffIsNamed(String text) throws IOException {
    DataTable table = read(text);
    assertThat(table.numbers("y")).containsExactly(1);
    assertThat(table.warnings()).singleElement().asString().contains("line 3", "comment");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "name,t,y,note\n#1,1,1.1\nW3,3,3,redrilled\n",
        "name,t,y\n#1,1,1.1,redrilled\nW3,3,3\n",
        "name t y note\n# W1 1 1.1\nW3 3 3 redrilled\n",
        "#,t,y\n#1,1,1.5\n3,3,3\n"
      })
  void soIsOneOfAnotherLengthOrBelowAHashForAHeading(String text) throws IOException {
    DataTable table = read(text);
    assertThat(table.numbers("y")).containsExactly(3);
    assertThat(table.warnings()).singleElement().asString().contains("line 2", "comment");
  }

  @Test
  void aNoteMayHoldNumbers() throws IOException {
    assertThat(read("t y\n1 1\n# after 3 days the pump stopped\n2 2\n").warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ",,-,-",
        "-,-,-,-",
        ",yyyy-mm-dd,d,m",
        "units,DD.MM.YYYY hh:mm,1/d,m NAP",
        "text,date,µS/cm,mAOD",
        ",,kg m-3,ft bgs",
        ",UTC,1,deg C",
        ",,,m^3/s",
        ",date,hours,furlongs",
        "5s,20d,14n,14n",
        ",TS,RN,Volts\n,,,Avg"
      })
  void aRowOfUnitsIsPassedOver(String units) throws IOException {
    DataTable table = read("name,date,t,y\n" + units + "\na,2024-01-03,1,5\nb,2024-01-04,2,6\n");
    assertThat(table.numbers("y")).containsExactly(5, 6);
  }

  @ParameterizedTest
  @ValueSource(strings = {"W0,-,-", "m,-,-", "W0,,n/d", "d,,n/d", "W0,,m", ",1,m", ",,dry"})
  void aRowOfDataIsNotTakenForUnits(String row) throws IOException {
    assertThat(read("name,t,y\n" + row + "\na,1,5\nb,2,6\n").rowCount()).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource({
    "2024-03-31 01:00 CET, 2024-03-31T00:00:00Z",
    "2024-03-31 03:00 CEST, 2024-03-31T01:00:00Z",
    "31.03.2024 03:00 MESZ, 2024-03-31T01:00:00Z",
    "3/31/2024 1:30 PM EDT, 2024-03-31T17:30:00Z",
    "2024-03-31 12:00:00 ACST, 2024-03-31T02:30:00Z",
    "2024-03-31 12:00 UTC+1, 2024-03-31T11:00:00Z",
    "2024-03-31 12:00 GMT-3:30, 2024-03-31T15:30:00Z",
    "2024-07-01 12:00 Europe/Berlin, 2024-07-01T10:00:00Z",
    "2024-07-01T12:00+02:00[Europe/Paris], 2024-07-01T10:00:00Z"
  })
  void aZoneMayBeNamed(String cell, Instant expected) throws IOException {
    assertThat(read("t,y\n" + cell + ",1\n").numbers("t")[0])
        .isCloseTo(expected.getEpochSecond() / 86_400.0, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"12:00 IST", "12:00 CST", "02:30 Europe/Berlin", "12:00 Mars/Olympus"})
  void aZoneWithoutOneMeaningIsRefused(String time) {
    assertThatThrownBy(() -> read("t,y\n2024-10-27 " + time + ",1\n").numbers("t"))
        .hasMessageContainingAll("line 2", "time zone", "offset");
  }

  @Test
  void theOrderOfOtherFilesSettlesOnlyWhatIsOpen() throws IOException {
    TableOptions dayFirst = TableOptions.following(Optional.of(true));
    double[] open = TableReader.read(file("t\n01/01/2021\n01/02/2021\n"), dayFirst).numbers("t");
    double[] shown = TableReader.read(file("t\n01/01/2021\n01/13/2021\n"), dayFirst).numbers("t");
    assertThat(open[1] - open[0]).isEqualTo(31);
    assertThat(shown[1] - shown[0]).isEqualTo(12);
  }
}
