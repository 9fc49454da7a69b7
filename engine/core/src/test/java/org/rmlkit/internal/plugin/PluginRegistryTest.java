package org.rmlkit.internal.plugin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rmlkit.internal.reading.ProblemReader;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Outcome;
import org.rmlkit.spi.Plugin;

class PluginRegistryTest {
  /** Its type is in the resource type.txt, and its model returns a number from "its Jackson". */
  private static final String PLUGIN =
      """
      public class Good implements Plugin, ModelFactory {
        public List<ModelFactory> models() { return List.of(this); }
        public String type() { return com.fasterxml.jackson.core.JsonFactory.text(getClass(), "/type.txt"); }
        public String description() { return "A test."; }
        public ForwardModel create(Settings settings, ModelContext context) {
          String version = com.fasterxml.jackson.core.JsonFactory.text(getClass(), "/version.txt");
          return x -> {
            // Many libraries look up their parts in this loader.
            if (Thread.currentThread().getContextClassLoader() != getClass().getClassLoader()) {
              return Outcome.failure("The host's loader shows through.");
            }
            return Outcome.success(Double.parseDouble(version));
          };
        }
      }
      """;

  private static final String LIBRARY =
      """
      package com.fasterxml.jackson.core;
      public class JsonFactory {
        public static String text(Class<?> owner, String name) {
          return new java.util.Scanner(owner.getResourceAsStream(name), "UTF-8").next();
        }
      }
      """;

  private static final String LIBRARY_CLASS = "com/fasterxml/jackson/core/JsonFactory.class";
  private static final Map<String, String> FAULTY =
      Map.of(
          "Throws", "public Throws() { throw new IllegalStateException(\"no licence\"); }",
          "Static", "static { Integer.parseInt(\"x\"); }",
          "Models", "public List<ModelFactory> models() { throw new AssertionError(\"later\"); }",
          "Future", "public int requiredSpiVersion() { return 99; }",
          "Hidden", "private Hidden() {}",
          "Newer", "");

  @TempDir static Path classes;
  @TempDir Path folder;

  @BeforeAll
  static void compile() throws IOException {
    Map<String, String> sources = new HashMap<>(Map.of("Good", PLUGIN));
    FAULTY.forEach(
        (name, body) ->
            sources.put(name, "public class " + name + " implements Plugin {" + body + "}"));
    sources.replaceAll((name, code) -> "import java.util.*; import org.rmlkit.spi.*;\n" + code);
    sources.put("JsonFactory", LIBRARY);
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-proc:none", "-d", classes.toString(), "-cp", Providers.locationOf(Plugin.class)));
    for (Map.Entry<String, String> source : sources.entrySet()) {
      Path file = classes.resolve(source.getKey() + ".java");
      arguments.add(Files.writeString(file, source.getValue()).toString());
    }
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, arguments.toArray(String[]::new)))
        .isZero();
    byte[] newer = Files.readAllBytes(classes.resolve("Newer.class"));
    newer[7] = 99 + 44 - 256;
    Files.write(classes.resolve("Newer.class"), newer);
  }

  /** Writes a JAR of compiled classes and of texts given as name=text. */
  private Path jar(String path, String... entries) throws IOException {
    Path jar = folder.resolve(path);
    Files.createDirectories(jar.getParent());
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
      for (String entry : entries) {
        String[] parts = entry.split("=", 2);
        out.putNextEntry(new JarEntry(parts[0]));
        out.write(
            parts.length == 2
                ? parts[1].getBytes(UTF_8)
                : Files.readAllBytes(classes.resolve(entry)));
      }
    }
    return jar;
  }

  private Path plugin(String path, String type, String... more) throws IOException {
    Stream<String> own =
        Stream.of("Good.class", PluginFinder.SERVICE_FILE + "=Good", "type.txt=" + type);
    return jar(path, Stream.concat(own, Stream.of(more)).toArray(String[]::new));
  }

  private Path library(String path, int version) throws IOException {
    return jar(path, LIBRARY_CLASS, "version.txt=" + version);
  }

  private double evaluate(PluginRegistry registry, String type) {
    Map<String, Object> problem =
        Map.of(
            "parameters", Map.of("name", "x", "prior", Map.of("type", "exponential", "mean", 1)),
            "observations", Map.of("value", 1, "sd", 1),
            "model", Map.of("type", type));
    try (ForwardModel model =
        ProblemReader.read(problem, folder, registry).model().open(Optional.empty(), line -> {})) {
      return ((Outcome.Success) model.evaluate(new double[] {-1})).values()[0];
    }
  }

  @Test
  void eachPluginBesideTheProblemKeepsItsOwnJackson() throws IOException {
    plugin("plugins/fat.jar", "one", LIBRARY_CLASS, "version.txt=1");
    plugin("plugins/second/thin.jar", "two");
    library("plugins/second/jackson.jar", 2);
    plugin("plugins/third/thin.jar", "three");
    library("plugins/third/lib/jackson.jar", 3);
    plugin("plugins/listed.jar", "four", "META-INF/MANIFEST.MF=Class-Path: ../far/jackson.jar\n");
    library("far/jackson.jar", 4);
    PluginRegistry registry = PluginRegistry.forProblemIn(folder, List.of());
    assertThat(Stream.of("one", "two", "THREE", "four").map(type -> evaluate(registry, type)))
        .containsExactly(1.0, 2.0, 3.0, 4.0);
    assertThat(registry.faults()).allMatch(PluginFault::mayBeLibrary);
  }

  @Test
  void aMavenTargetFolderWorksWithItsByProductsAndCopies() throws IOException {
    Path jar = plugin("my target/own-1.0.jar", "own");
    jar("my target/own-1.0-sources.jar", PluginFinder.SERVICE_FILE + "=Good");
    jar("my target/own-1.0-javadoc.jar", "index.html=");
    plugin("my target/original-own-1.0.jar", "own", "other=");
    library("my target/dependency/jackson.jar", 7);
    Path copy = Files.copy(jar, folder.resolve("copy.jar"));
    PluginRegistry registry = PluginRegistry.load(List.of(jar.getParent(), jar, copy));
    assertThat(evaluate(registry, "own")).isEqualTo(7);
    assertThat(registry.faults()).isEmpty();
  }

  @Test
  void theInstalledFolderIsSearched() throws IOException {
    plugin("installed/own.jar", "own", LIBRARY_CLASS, "version.txt=5");
    System.setProperty("rmlkit.plugins", folder.resolve("installed").toString());
    try {
      assertThat(evaluate(PluginRegistry.forProblemIn(folder, List.of()), "own")).isEqualTo(5);
    } finally {
      System.clearProperty("rmlkit.plugins");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "Throws, no licence",
    "Static, NumberFormatException",
    "Models, later",
    "Future, newer SPI version 99",
    "Hidden, public constructor",
    "Newer, newer Java (99)",
    "Good, needs the class com.fasterxml.jackson.core.JsonFactory",
    "Absent, 'Absent'",
    "java.lang.String, does not implement",
    "'', no plugin provider"
  })
  void aBrokenPluginIsNamedAndStopsOnlyWhoNeedsIt(String provider, String cause)
      throws IOException {
    List<String> entries = new ArrayList<>(List.of(PluginFinder.SERVICE_FILE + "=" + provider));
    if (Files.exists(classes.resolve(provider + ".class"))) {
      entries.add(provider + ".class");
    }
    assertHarmless(jar("broken.jar", entries.toArray(String[]::new)), cause);
  }

  @Test
  void soIsAFileThatIsNoPlugin() throws IOException {
    assertHarmless(library("a/broken.jar", 1), "no plugin provider");
    assertHarmless(Files.writeString(folder.resolve("broken.jar"), "<html>"), "cannot be read");
  }

  private void assertHarmless(Path jar, String cause) {
    PluginRegistry registry = PluginRegistry.load(List.of(jar));
    assertThat(evaluate(registry, "linear")).isEqualTo(-1);
    assertThat(registry.faults()).hasSize(1);
    assertThatThrownBy(() -> evaluate(registry, "own"))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("broken.jar: ", cause);
  }

  @Test
  void twoClaimsToOneTypeStopOnlyWhoUsesIt() throws IOException {
    plugin("old.jar", "own", LIBRARY_CLASS, "version.txt=1");
    plugin("new.jar", "own", LIBRARY_CLASS, "version.txt=2");
    PluginRegistry registry = PluginRegistry.load(List.of(folder));
    assertThat(evaluate(registry, "linear")).isEqualTo(-1);
    assertThat(registry.clashes()).hasSize(1);
    assertThatThrownBy(() -> evaluate(registry, "own"))
        .hasMessageContainingAll("old.jar", "new.jar");
  }

  @Test
  void aFactoryThatThrowsIsNamed() throws IOException {
    PluginRegistry registry = PluginRegistry.load(List.of(plugin("own.jar", "own", LIBRARY_CLASS)));
    assertThatThrownBy(() -> evaluate(registry, "own"))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("own.jar", "NullPointerException");
  }

  @Test
  void aMissingPathIsRefused() {
    assertThatThrownBy(() -> PluginRegistry.load(List.of(folder.resolve("none.jar"))))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("none.jar");
  }
}
