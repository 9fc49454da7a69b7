package org.rmlkit.plugins.external;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.rmlkit.plugins.external.process.Platform;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.Outcome;
import org.rmlkit.spi.Parameter;
import org.rmlkit.testkit.TestContext;
import org.rmlkit.testkit.TestSettings;

/** A problem folder with an awkward name, and models in it that are shell scripts. */
@Timeout(120)
abstract class ModelTestBase {
  /** Writes a valid answer for two observations. */
  static final String ANSWER = "echo '{\"values\": [1, 2]}' > outputs.json";

  private final List<ForwardModel> models = new ArrayList<>();
  Path base;
  Path state;
  TestContext context;

  /** Takes the place of the context's, if not empty. */
  List<Parameter> parameters = List.of();

  Platform platform = Platform.current();

  @BeforeEach
  void makeFolder(@TempDir Path temporary) throws IOException {
    boolean accents = "UTF-8".equals(System.getProperty("sun.jnu.encoding"));
    base =
        Files.createDirectory(
            temporary.resolve(accents ? "it's a \"modèle\" $x" : "it's a \"model\" $x"));
    state = base.resolve("study.out/model");
    context = context("a", "b").withObservations("p", "q");
  }

  @AfterEach
  void closeModels() {
    models.forEach(ForwardModel::close);
  }

  TestContext context(String... parameters) {
    TestContext result = new TestContext().withBaseFolder(base).withStateFolder(state);
    for (String parameter : parameters) {
      result = result.withParameter(parameter);
    }
    return result;
  }

  /** Makes a model from keys and values in turn. Its programs find the problem folder in $BASE. */
  ForwardModel model(Object... keysAndValues) {
    Map<String, Object> settings =
        new LinkedHashMap<>(Map.of("environment", Map.of("BASE", base.toString())));
    for (int index = 0; index < keysAndValues.length; index += 2) {
      settings.put((String) keysAndValues[index], keysAndValues[index + 1]);
    }
    ForwardModel model =
        new ExternalFactory(platform)
            .create(
                TestSettings.of(settings, base),
                parameters.isEmpty() ? context : withOwnParameters());
    models.add(model);
    return model;
  }

  private ModelContext withOwnParameters() {
    return (ModelContext)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {ModelContext.class},
            (proxy, method, arguments) ->
                method.getName().equals("parameters")
                    ? parameters
                    : method.invoke(context, arguments));
  }

  ForwardModel shell(String line, Object... keysAndValues) {
    return model(
        Stream.concat(Stream.of("command", Map.of("shell", line)), Stream.of(keysAndValues))
            .toArray());
  }

  Path write(String name, String text) throws IOException {
    Files.createDirectories(base.resolve(name).getParent());
    return Files.writeString(base.resolve(name), text);
  }

  Path script(String name, String text) throws IOException {
    Path file = write(name, "#!/bin/sh\n" + text + "\n");
    assertThat(file.toFile().setExecutable(true)).isTrue();
    return file;
  }

  String read(String name) {
    try {
      return Files.exists(base.resolve(name)) ? Files.readString(base.resolve(name)) : "";
    } catch (IOException cause) {
      throw new UncheckedIOException(cause);
    }
  }

  static Outcome run(ForwardModel model) {
    return model.evaluate(new double[] {0.1, 2});
  }

  static double[] values(Outcome outcome) {
    assertThat(outcome).isInstanceOf(Outcome.Success.class);
    return ((Outcome.Success) outcome).values();
  }

  static String failure(Outcome outcome) {
    assertThat(outcome).isInstanceOf(Outcome.Failure.class);
    return ((Outcome.Failure) outcome).reason();
  }

  static String incomplete(Outcome outcome) {
    assertThat(outcome).isInstanceOf(Outcome.Incomplete.class);
    return ((Outcome.Incomplete) outcome).reason();
  }

  /** Waits for a condition; the test's own time limit ends a wait that is in vain. */
  static void await(BooleanSupplier condition) throws InterruptedException {
    while (!condition.getAsBoolean()) {
      Thread.sleep(10);
    }
  }

  /** Waits until the processes in the file "pids", of which there must be this many, are gone. */
  void awaitEndOfProcesses(int count) throws InterruptedException {
    List<String> ids = read("pids").lines().toList();
    assertThat(ids).hasSize(count);
    // A zombie has no command any more.
    await(
        () ->
            ids.stream()
                .flatMap(id -> ProcessHandle.of(Long.parseLong(id)).stream())
                .noneMatch(process -> process.info().command().isPresent()));
  }
}
