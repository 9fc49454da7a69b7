package org.rmlkit.plugins.external.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rmlkit.plugins.external.call.RunFault;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Outcome;
import org.rmlkit.spi.Parameter;

class TemplateTest {
  private static String render(String text, double... values) throws RunFault {
    InputNumbers slots =
        new InputNumbers(
            List.of(Parameter.of("k", 0, List.of()), Parameter.of("é w", 1, List.of(2))),
            Optional.empty());
    Template template = new Template("deck.tpl", text, slots);
    return template.render(slots.values(values));
  }

  @Test
  void placeholdersKeepEveryDigit() throws RunFault {
    assertThat(render("{{k}} {{ é w[1] }} {{K}}\r\n{{é w}} {{1, 2}} {{{k}}}", 1 / 3.0, 40, 1.5e-7))
        .isEqualTo(
            "0.3333333333333333 1.5e-7 0.3333333333333333\r\n40\n1.5e-7 {{1, 2}} {0.3333333333333333}");
  }

  @Test
  void fieldsKeepTheirColumnsAndAgreeWithTheNarrowest() throws RunFault {
    assertThat(render("JTF ~\r\nx ~ K      ~~k  ~ {{k}}\r\n", 1 / 3.0, 0, 0))
        .isEqualTo("x 0.33330000.3333 {{k}}\r\n");
  }

  @Test
  void aValueThatCannotFitSaysNothingAboutTheModel() {
    assertThatThrownBy(() -> render("ptf ~\n~k~", -1e-20, 0, 0))
        .isInstanceOfSatisfying(
            RunFault.class,
            fault -> assertThat(fault.outcome()).isInstanceOf(Outcome.Incomplete.class))
        .hasMessageContaining("too narrow for k");
  }

  @ParameterizedTest
  @CsvSource({
    "a|{{kk}},line 2: 'kk' is not a parameter",
    "ptf ~|a|~k ~ ~|~,line 3: A field opens",
    "ptf|~k~,line 1",
    "ptf ~ x|~k~,line 1",
    "ptf ~|~~,line 2"
  })
  void faultsNameTheLine(String text, String message) {
    assertThatThrownBy(() -> render(text.replace('|', '\n'), 1, 2, 3))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("deck.tpl, " + message);
  }

  @Provide
  Arbitrary<String> scraps() {
    return Arbitraries.of(
            "~", "~k   ~", "~ K ~", "k", " ", "\n", "\r\n", "{{", "}}", "{{k}}", "é", "1.5", "\0",
            "ptf ~\n")
        .list()
        .ofMaxSize(12)
        .map(parts -> String.join("", parts));
  }

  @Property(seed = "3", tries = 3000)
  void anyTextIsRefusedWithALineOrRenderedWithNoColumnMoved(@ForAll("scraps") String body)
      throws RunFault {
    try {
      assertThat(render("ptf ~\n" + body, 0.75, 1, 2).lines().map(String::length))
          .containsExactlyElementsOf(body.lines().map(String::length).toList());
      assertThat(render("x" + body, 0.75, 1, 2)).doesNotContain("{{k}}");
    } catch (InvalidInputException refusal) {
      assertThat(refusal).hasMessageStartingWith("deck.tpl, line ");
    }
  }
}
