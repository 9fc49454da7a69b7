package org.rmlkit.plugins.external.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.plugins.external.call.RunFault;
import org.rmlkit.spi.InvalidInputException;

class InstructionsTest {
  /** Returns the values read, by observation. */
  static Map<String, Double> follow(
      String instructions, byte[] output, String delimiters, List<String> names)
      throws IOException, RunFault {
    Map<Integer, Double> read = new LinkedHashMap<>();
    new Instructions("x.ins", instructions, new NameIndex(names))
        .follow(
            new ByteArrayInputStream(output),
            "x.out",
            delimiters,
            Instructions.Dialect.PEST,
            read,
            new InstructionCursor.Remarks() {});
    Map<String, Double> values = new LinkedHashMap<>();
    read.forEach((observation, value) -> values.put(names.get(observation), value));
    return values;
  }

  private static Map<String, Double> follow(String instructions, String output)
      throws IOException, RunFault {
    return follow(
        "pif ~\n" + instructions.replace('|', '\n'),
        output.replace("|", "\r\n").getBytes(UTF_8),
        "",
        List.of("a", "b"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          l1 w !a!               ; ' 7 8'             ; 7
          l1 w !a!               ; 7 8                ; 8
          L1 W !A!               ; 7,8                ; 8
          l1 ~=~ !a! ~%~         ; x=4.5%             ; 4.5
          l1 t3 !a!              ; 12345              ; 45
          l1 [a]2:9              ; '1-2.5  '          ; -2.5
          l1 (a)5:5              ; 'x -123.5 y'       ; -123.5
          l2 !dum!|& !DUM! !a!   ; '|text 2 1.5D+03'  ; 1500
          ~x~ ~y~ !a!            ; x 1|y 2|x y 3      ; 3
          ~x~|~x~ !a!            ; x 1 x 2|x 3        ; 3
          ~é t~ [a]4:5           ; é t12              ; 12
          l1 ~,~ ~,~ !a!         ; 1,,3               ; 3
          l1 l1 !a!              ; 1|2.5-103          ; 2.5e-103
          """)
  void followsTheManual(String instructions, String output, double value) throws Exception {
    assertThat(follow(instructions, output)).isEqualTo(Map.of("a", value));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          l1 ~x~ !a!     ; y 1|x 2 ; lacks this marker
          l3 !a!         ; 1|2     ; the file ends
          l1 !a! !b!     ; 1       ; the line ends
          l1 !a!         ; *****   ; found '*****'
          l1 !a!         ; NaN     ; found 'NaN'
          l1 ~,~ !a!     ; 1,,3    ; the cell is empty
          l1 (a)2:3      ; 1   5   ; hold nothing
          l1 !dum! t1 !a!; 123 4   ; behind the cursor
          """)
  void anOutputThatDoesNotMatchFailsTheRun(String instructions, String output, String message) {
    assertThatThrownBy(() -> follow(instructions, output))
        .isInstanceOf(RunFault.class)
        .hasMessageContainingAll(message, "x.ins, line 2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "!a!",
        "& l1",
        "l0",
        "l1 !c!",
        "l1 !a! !A!",
        "l1 [a]5:4",
        "l1 ~open",
        "l1 x",
        "l1 (a)0:3"
      })
  void wrongInstructionsAreRefusedBeforeAnyRun(String line) {
    assertThatThrownBy(() -> follow(line, "1"))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageStartingWith("x.ins, line 2: ");
  }

  @Test
  void readsOtherEncodings() throws Exception {
    for (Charset charset : List.of(UTF_16, ISO_8859_1, UTF_8)) {
      assertThat(follow("pif ~\n~débit~ !a!", "débit 4\n".getBytes(charset), "", List.of("a")))
          .containsEntry("a", 4.0);
    }
  }

  @Property(seed = "4", tries = 500)
  void everyKindOfReadFindsTheNumberThatWasWritten(
      @ForAll double value,
      @ForAll @IntRange(max = 9) int lines,
      @ForAll @IntRange(min = 1, max = 9) int blanks)
      throws Exception {
    String before = "head" + " ".repeat(blanks);
    String output = "|".repeat(lines) + before + value + " tail";
    int first = before.length() + 1;
    int last = before.length() + Double.toString(value).length();
    for (String read :
        List.of(
            "w !a!",
            "~head~ !a!",
            "t" + (first - 1) + " !a!",
            "[a]5:" + last,
            "(a)" + last + ":" + last)) {
      assertThat(follow("l" + (lines + 1) + " " + read, output)).containsEntry("a", value);
    }
  }

  @Provide
  Arbitrary<String> instructions() {
    return Arbitraries.of(
            "l1",
            "|l1",
            "|~1~",
            "|&",
            "w",
            "t3",
            "!a!",
            "!dum!",
            "[b]2:4",
            "[dum]9:99999999",
            "(b)3:7",
            "~,~",
            "~",
            "!",
            "[",
            "l99999999999")
        .list()
        .ofMaxSize(6)
        .map(parts -> String.join(" ", parts));
  }

  @Property(seed = "5", tries = 5000)
  void anyInputGivesFiniteValuesOrAnExplanation(
      @ForAll("instructions") String instructions,
      @ForAll @net.jqwik.api.constraints.Chars({'1', '2', ' ', ',', '.', '-', 'e', '|', 'é'})
          String output)
      throws IOException {
    try {
      assertThat(follow("l1 " + instructions, output).values()).allMatch(Double::isFinite);
    } catch (InvalidInputException | RunFault explained) {
      assertThat(explained).hasMessageContaining("x.ins, line ");
    }
  }
}
