package org.rmlkit.internal.study.folder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rmlkit.internal.results.AnswerWriter;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.spi.InvalidInputException;
import org.yaml.snakeyaml.Yaml;

/**
 * Opens folders of each format. Their files stand for users' own, and so must never be made anew.
 */
class StoredResultsTest {
  private static final List<String> TABLES =
      List.of("draws.csv", "proposals.csv", "predictions.csv");

  @TempDir Path folder;

  private static byte[] stored(String name) throws IOException {
    return stored(1, name);
  }

  private static byte[] stored(int format, String name) throws IOException {
    try (InputStream in =
        StoredResultsTest.class.getResourceAsStream("format-" + format + "/" + name)) {
      return in.readAllBytes();
    }
  }

  @BeforeEach
  void copyAnswer() throws IOException {
    Files.write(folder.resolve("answer.bin"), stored("answer.bin"));
  }

  @Test
  void reportWritesWhatFormat1Wrote() throws IOException {
    Path list = Files.createDirectory(folder.resolve(".rmlkit")).resolve("written");
    Files.write(list, stored("written"));
    Files.writeString(folder.resolve("draws.csv"), "to be replaced");

    Results results = FolderStudy.report(folder);

    for (String table : TABLES) {
      assertThat(folder.resolve(table)).hasBinaryContent(stored(table));
    }
    Map<String, Object> earlier = new Yaml().load(new ByteArrayInputStream(stored("summary.json")));
    earlier.put("format", 2);
    assertHoldsAllOf(new Yaml().load(Files.readString(folder.resolve("summary.json"))), earlier);
    assertThat(results.problem().extents().get("k")).containsExactly(30, 10);
    assertThat(Files.readString(folder.resolve("report.html")))
        .contains("id=\"fields\"", "id=\"forecasts\"", "id=\"failures\"", "well = north");
  }

  @Test
  void format1IsStillWholeOnceReportHasStoredItAnew() throws IOException {
    FolderStudy.report(folder);
    String summary = Files.readString(folder.resolve("summary.json"));
    String report = Files.readString(folder.resolve("report.html"));
    assertThat(FolderStudy.report(folder).answer().fit().replicates()).isNotEmpty();
    assertThat(folder.resolve("summary.json")).hasContent(summary);
    assertThat(Files.readString(folder.resolve("report.html")))
        .isEqualTo(report)
        .contains("id=\"residuals\"");
  }

  @Test
  void reportWritesWhatFormat2Wrote() throws IOException {
    Files.write(folder.resolve("answer.bin"), stored(2, "answer.bin"));
    FolderStudy.report(folder);
    for (String table : List.of("draws.csv", "forecasts.csv", "predictions.csv")) {
      assertThat(folder.resolve(table)).hasBinaryContent(stored(2, table));
    }
    assertHoldsAllOf(
        new Yaml().load(Files.readString(folder.resolve("summary.json"))),
        new Yaml().load(new ByteArrayInputStream(stored(2, "summary.json"))));
  }

  private static void assertHoldsAllOf(Object actual, Object expected) {
    if (actual instanceof Map<?, ?> has && expected instanceof Map<?, ?> had) {
      assertThat(List.<Object>copyOf(has.keySet())).containsAll(had.keySet());
      had.forEach((key, value) -> assertHoldsAllOf(has.get(key), value));
    } else {
      assertThat(actual).isEqualTo(expected);
    }
  }

  @Test
  void aFolderCopiedWithoutItsHiddenPartStillOpens() throws IOException {
    Files.writeString(folder.resolve("draws.csv"), "to be replaced");
    FolderStudy.report(folder);
    assertThat(folder.resolve("draws.csv")).hasBinaryContent(stored("draws.csv"));
  }

  @Test
  void aLaterFormatIsRefusedByName() throws IOException {
    byte[] bytes = stored("answer.bin");
    bytes[AnswerWriter.SIGNATURE.length() + 3] = 99;
    assertRefused(bytes, "format 99");
  }

  @Test
  void damageAnywhereIsNoticed() throws IOException {
    byte[] whole = stored("answer.bin");
    for (int place = 0; place < whole.length; place += whole.length / 20) {
      assertRefused(Arrays.copyOf(whole, place), "damaged");
      byte[] flipped = whole.clone();
      flipped[place] ^= 0x10;
      assertRefused(flipped, "damaged");
    }
  }

  private void assertRefused(byte[] bytes, String cause) throws IOException {
    Files.write(folder.resolve("answer.bin"), bytes);
    assertThatThrownBy(() -> FolderStudy.report(folder))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("answer.bin", cause);
    assertThat(folder.resolve("summary.json")).doesNotExist();
  }
}
