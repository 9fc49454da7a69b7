package org.rmlkit.plugins.external.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.rmlkit.plugins.external.call.RunFault;
import org.rmlkit.plugins.external.process.Shell;
import org.rmlkit.spi.Parameter;

/** The public test files of PEST++ and pyEMU, read where they lie. */
class PublishedPestFilesTest {
  private static final Pattern READ = Pattern.compile("[!\\[(]([\\w.-]+)[!\\])]");
  private final Path folder =
      Path.of(System.getProperty("rmlkit.checkout", ".")).resolve("../shared/formats/pest-files");

  @BeforeEach
  void needsTheFiles() {
    assumeTrue(Files.isDirectory(folder), folder + " is missing");
  }

  private String text(String file) throws IOException {
    return Files.readString(folder.resolve(file));
  }

  private Map<String, Double> read(String instructions, String output, String delimiters)
      throws Exception {
    List<String> names =
        READ.matcher(text(instructions))
            .results()
            .map(name -> name.group(1).toLowerCase(Locale.ROOT))
            .filter(name -> !name.equals("dum"))
            .toList();
    return InstructionsTest.follow(text(instructions), output.getBytes(UTF_8), delimiters, names);
  }

  private Map<String, Double> read(String output) throws Exception {
    return read(output + ".ins", text(output), "");
  }

  private void assertPublished(Map<String, Double> values, String file, int count)
      throws IOException {
    Map<String, Double> published = new HashMap<>();
    text(file)
        .lines()
        .map(line -> line.strip().toLowerCase(Locale.ROOT).split("\\s+"))
        .forEach(words -> published.put(words[0], Double.valueOf(words[1])));
    assertThat(values)
        .hasSize(count)
        .allSatisfy(
            (name, value) ->
                assertThat(value).as(name).isCloseTo(published.get(name), withinPercentage(1e-4)));
  }

  @Test
  void markersAndColumns() throws Exception {
    Map<String, Double> values = read("tplins/out1.dat.ins", text("tplins/out1_copy.dat"), "");
    assertThat(values.remove("dummy_obs")).isEqualTo(Double.valueOf("123456789.987654321"));
    assertPublished(values, "tplins/out1.dat.obf", 20);
    values = read("tplins/out1dum.dat.ins", text("tplins/out1_copy.dat"), "");
    assertPublished(values, "tplins/out1.dat.obf", 18);
    assertThat(values).doesNotContainKeys("h01_03", "h01_07");
    assertThat(read("tplins/AOC_obs.txt"))
        .hasSize(99)
        .containsAllEntriesOf(Map.of("sum_mass0", 5.7103, "es_1mi0", 3.119, "pal_05mi0", 8.606));
  }

  @Test
  void secondaryMarkersAndDelimiters() throws Exception {
    double first = 1962323.838381852;
    double second = 1012443.579448908;
    assertThat(read("markers/out1.dat").values())
        .containsExactly(first, first, first, second, second, second);
    assertThat(read("markers/out2.dat")).isEqualTo(read("markers/out1.dat"));
    assertThat(read("markers/out3.dat.ins", text("markers/out3.dat"), "|").values())
        .containsExactly(1.0, first, first, 32.0, second, second);
    assertThatThrownBy(() -> read("markers/out3.dat")).isInstanceOf(RunFault.class);
  }

  @Test
  void pyemusFiles() throws Exception {
    Map<String, Double> heads = read("pyemu/head1.hds");
    assertThat(heads.values())
        .hasSize(20)
        .containsExactlyElementsOf(
            Shell.words(text("pyemu/head1.hds")).stream().map(Double::valueOf).toList());
    assertThat(read("pyemu/head2.hds"))
        .hasSize(14)
        .containsAllEntriesOf(
            Map.of("h01_02", 1.024, "h01_10", 4.498, "h02_02", 3.201, "h02_10", 11.162));
    heads.put("h02_10", 11.1);
    assertThat(read("pyemu/head5.hds")).isEqualTo(heads);
    assertThat(read("pyemu/primary.dat").values()).containsExactly(0.0, -0.01093397575757582);
    assertThatThrownBy(() -> read("pyemu/gainloss.smp"))
        .hasMessageContainingAll("found '00:00:00'", "Line 1 of");
    assertPublished(
        read("pyemu/gainloss.smp.ins", text("pyemu/gainloss.smp").replaceAll("(?m)^ +", ""), ""),
        "pyemu/gainloss.smp.obf",
        110);
  }

  @Test
  void templates() throws Exception {
    List<String> names =
        Stream.concat(
                Stream.of("stage", "p1", "k_10"),
                IntStream.range(1, 10).mapToObj(index -> "k_0" + index))
            .toList();
    InputNumbers slots =
        new InputNumbers(
            IntStream.range(0, 12)
                .mapToObj(index -> Parameter.of(names.get(index), index, List.of()))
                .toList(),
            Optional.empty());
    Template conductivity = new Template("hk", text("tplins/hk_Layer_1.ref.tpl"), slots);
    Template start = new Template("strt", text("tplins/strt_Layer_1.ref.tpl"), slots);
    Template single = new Template("par", text("markers/par.dat.tpl"), slots);
    double[] values =
        slots.values(
            new double[] {1, 1, 120, -2.5, 2.5, 2.5, 0.0123456789, 12.3456789, 2.5, 2.5, 2.5, 2.5});

    assertThat(conductivity.render(values)).hasLineCount(1);
    assertThat(Shell.words(conductivity.render(values)).stream().map(Double::valueOf))
        .hasSize(11)
        .endsWith(120.0, 120.0);
    assertThat(start.render(values))
        .isEqualTo(
            text("tplins/strt_Layer_1.ref.tpl")
                .replace("ptf ~\n", "")
                .replace("~    stage     ~", "1.00000000000000"));
    assertThat(single.render(values)).isEqualTo(text("markers/par.dat"));
  }
}
