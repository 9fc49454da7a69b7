package org.rmlkit.plugins.umbridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.spi.Ability;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Outcome;
import org.rmlkit.testkit.TestContext;
import org.rmlkit.testkit.TestSettings;

class UmBridgeTest {
  private static final double[] X = {2, 3, 5};

  private LoopbackServer server;

  @BeforeEach
  void startServer() throws IOException {
    server = new LoopbackServer();
  }

  @AfterEach
  void stopServer() {
    server.close();
  }

  @Test
  void evaluatesAcrossSeveralVectorsAndSendsTheConfigEverywhere() {
    Map<String, Object> config = Map.of("level", 2.0, "mesh", List.of("fine \"é\"", true));
    ForwardModel model = open(Map.of("url", server.url() + "/", "config", config));

    assertThat(values(model.evaluate(X))).containsExactly(6, 27, 15);
    assertThat(server.calls)
        .containsExactly(
            Map.of(
                "name",
                "forward",
                "config",
                config,
                "input",
                List.of(List.of(2.0, 3.0), List.of(5.0))));
    assertThat(server.lastQuestions.get("/InputSizes").get("config")).isEqualTo(config);
    assertThat(server.lastQuestions.get("/OutputSizes").get("config")).isEqualTo(config);
  }

  @Test
  void assemblesProductsFromTheBlocksOfTheJacobian() {
    // At X, the Jacobian's rows are (3, 2, 0), (1, 0, 10) and (0, 5, 3).
    ForwardModel model = open(Map.of());
    assertThat(model.abilities()).containsExactlyInAnyOrder(Ability.ADJOINT, Ability.TANGENT);
    assertThat(values(model.adjoint(X, new double[] {1, 10, 100}))).containsExactly(13, 502, 400);
    assertThat(values(model.tangent(X, new double[] {1, 10, 100}))).containsExactly(23, 1001, 350);

    server.calls.clear();
    assertThat(values(model.adjoint(X, new double[] {1, 0, 0}))).containsExactly(3, 2, 0);
    assertThat(server.calls).hasSize(2);
    server.nextError(500, "InvalidOutput");
    assertThat(model.tangent(X, X)).isInstanceOf(Outcome.Failure.class);
  }

  @Test
  void declaresOnlyWhatTheServerOffersAndLimitsConcurrency() {
    server.answers.put("/ModelInfo", "{\"support\": {\"Evaluate\": true, \"Gradient\": false}}");
    assertThat(open(Map.of()).abilities()).isEmpty();
    assertThat(open(Map.of()).maxConcurrency()).isEqualTo(1);
    assertThat(open(Map.of("concurrency", 40)).maxConcurrency()).isEqualTo(40);
    assertThat(open(Map.of("concurrency", 40)).preferredConcurrency()).isEqualTo(40);
  }

  @ParameterizedTest
  @CsvSource({
    "inf, Infinity",
    "-inf, -Infinity",
    "nan, NaN",
    "-nan, NaN",
    "Infinity, Infinity",
    "-Infinity, -Infinity",
    "NaN, NaN",
    "null, NaN",
    "\"-Inf\", -Infinity",
    "np.float64(-1.5e-07), -1.5e-7",
    "np.float64(-inf), -Infinity",
    "4, 4"
  })
  void readsNumbersAsServersSpellThem(String token, double expected) {
    server.nextReply(200, "{\"output\": [[" + token + "], [1, 2]] }");
    assertThat(values(open(Map.of()).evaluate(X))).isEqualTo(new double[] {expected, 1, 2});
  }

  @ParameterizedTest
  @CsvSource({
    "400, InvalidInput, The server rejected the parameter values.",
    "500, InvalidOutput, The model's result has the wrong size.",
    "200, Diverged, The server reported that the model failed."
  })
  void anErrorAboutOneRunIsAFailure(int status, String type, String kind) {
    server.nextError(status, type);
    assertThat(open(Map.of()).evaluate(X))
        .isEqualTo(Outcome.failure(kind + "\n" + type + ": at a = 2"));
    assertThat(server.calls).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ModelNotFound", "UnsupportedFeature", "InvalidInput"})
  void anErrorAboutTheSetUpStopsTheStudy(String type) {
    ForwardModel model = open(Map.of());
    server.answers.put("/InputSizes", "{\"inputSizes\": [4]}");
    server.nextError(400, type);
    assertThatExceptionOfType(InvalidInputException.class)
        .isThrownBy(() -> model.evaluate(X))
        .withMessageContaining(type);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "500 | 500 Internal Server Error | Failure | The model raised an error",
        "200 | {\"output\": [[1, 2], [3]]} | Failure | The model's result has the wrong size.",
        "200 | {\"output\": [[\"x\"], [2, 3]]} | Failure | The model's result is not made of",
        "200 | <html>Sign in</html> | Incomplete | The server's reply is not JSON.",
        "200 | {\"output\": [[1], [2, 3 | Incomplete | The server's reply is not JSON.",
        "200 | {} | Incomplete | The server's reply holds no output.",
        "404 | Not Found | Incomplete | The server's reply is not part of",
        "413 | Too large | Incomplete | The request is larger than",
        "503 | Starting | Incomplete | The server is busy"
      })
  void tellsAFailingModelFromAFailingServer(int status, String body, String type, String kind) {
    server.nextReply(status, body);
    assertThat(open(Map.of("retries", 0)).evaluate(X).toString())
        .startsWith(type + "[reason=" + kind);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "mesh inverted at cell 17 | Failure | The model raised an error on the server: mesh inverted at cell #",
        "POST Evaluate failed with error type 'Read' | Incomplete | The server lost the worker",
        "GET Info failed with error type 'Connection' | Incomplete | The server lost the worker",
        "Model server returned error of type InvalidOutput, message: 3 values | Failure | The model's result has the wrong size."
      })
  void readsTheReasonOfACppServerOrALoadBalancer(String what, String type, String kind) {
    server.nextThrows(what);
    assertThat(open(Map.of()).evaluate(X).toString()).startsWith(type + "[reason=" + kind);
    assertThat(server.calls).hasSize(1);
  }

  @Test
  void questionsWaitForTheQueueAsRunsDoAndOnlyTheGreetingDoesNot() {
    Patience patience = new Patience(Optional.empty(), 8, true);
    assertThat(patience.forQuestions().timeout()).isEmpty();
    assertThat(patience.forGreeting().timeout()).isPresent();
    assertThat(
            patience
                .forQuestions()
                .repeats(
                    Replies.classify(500, "POST InputSizes failed with error type 'Read'", ""), 0))
        .isTrue();
  }

  @Test
  void noSocketIsKeptAlive() {
    ForwardModel model = open(Map.of());
    IntStream.range(0, 3).forEach(index -> values(model.evaluate(X)));
    assertThat(server.clientPorts).hasSize(3);
  }

  /** The hash is the one that release 0.1.0 gives. */
  @Test
  void theFingerprintIsTheFirstReleasesAndItsPartsAreNamed() {
    ForwardModel model =
        open(Map.of("version", "é", "config", Map.of("b", List.of(1, 2.5), "a", true)));
    assertThat(model.formerFingerprints())
        .containsExactly("a77180a36e59562c3b978aff67000b27be187f70336e9d4b0a9ca48f21138888");
    assertThat(open(Map.of("version", "é")).fingerprintParts().entrySet())
        .filteredOn(part -> !model.fingerprintParts().entrySet().contains(part))
        .extracting(Map.Entry::getKey)
        .containsExactly("the config");
  }

  @Test
  void retriesABoundedNumberOfTimes() {
    ForwardModel model = open(Map.of("retries", 1));
    server.next(HttpExchange::close);
    assertThat(values(model.evaluate(X))).containsExactly(6, 27, 15);

    server.calls.clear();
    server.nextReply(502, "Bad Gateway");
    server.nextReply(503, "Unavailable");
    assertThat(model.evaluate(X)).isInstanceOf(Outcome.Incomplete.class);
    assertThat(server.calls).hasSize(2);
  }

  @Test
  void outlivesARestartInTheMiddleOfARun() throws Exception {
    ForwardModel patient = open(Map.of());
    ForwardModel impatient = open(Map.of("retries", 0));
    server.nextStalls();
    CompletableFuture<Outcome> run = CompletableFuture.supplyAsync(() -> patient.evaluate(X));
    server.stalled.await();
    server.stop();
    assertThat(impatient.evaluate(X)).isInstanceOf(Outcome.Incomplete.class);
    server.start();

    assertThat(values(run.get())).containsExactly(6, 27, 15);
    assertThat(values(impatient.evaluate(X))).containsExactly(6, 27, 15);
  }

  @Test
  void aTimeOutCoversTheBodyAndIsNotRepeated() {
    ForwardModel model = open(Map.of("timeout", 0.3));
    server.nextStalls();
    assertThat(model.evaluate(X).toString()).contains("Incomplete", "within the time-out");
    assertThat(server.calls).hasSizeLessThan(2);
  }

  @Test
  void cancellingEndsCallsAndRefusesLaterOnes() throws Exception {
    ForwardModel model = open(Map.of());
    server.nextStalls();
    CompletableFuture<Outcome> run = CompletableFuture.supplyAsync(() -> model.evaluate(X));
    server.stalled.await();
    model.cancel();

    assertThat(run.get()).isEqualTo(Outcome.incomplete("The run was cancelled."));
    assertThat(model.evaluate(X)).isEqualTo(run.get());
    assertThat(server.calls).hasSize(1);
  }

  @Test
  void theFingerprintFollowsWhatDeterminesTheResults() throws IOException {
    assertThat(open(Map.of()).fingerprint())
        .isPresent()
        .isEqualTo(open(Map.of("name", "forward", "timeout", 90, "concurrency", 3)).fingerprint())
        .isNotEqualTo(open(Map.of("config", Map.of("level", 1))).fingerprint());
    try (LoopbackServer moved = new LoopbackServer()) {
      assertThat(open(Map.of("url", moved.url())).fingerprint())
          .isNotEqualTo(open(Map.of()).fingerprint());
      assertThat(open(Map.of("url", moved.url(), "version", "a")).fingerprint())
          .isEqualTo(open(Map.of("version", "a")).fingerprint())
          .isNotEqualTo(open(Map.of("version", "b")).fingerprint());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "/Info | Welcome | not JSON",
        "/Info | {\"protocolVersion\": 2.0, \"models\": [\"a\"]} | version 2.0",
        "/Info | {\"protocolVersion\": 1.0, \"models\": []} | lists no models",
        "/Info | {\"protocolVersion\": \"1.0\", \"models\": [\"a\", \"b\"]} | [a, b]. Give one",
        "/ModelInfo | {\"support\": {}} | does not support Evaluate",
        "/InputSizes | {\"inputSizes\": [2, 2]} | takes 4 (in vectors of [2, 2]) numbers",
        "/InputSizes | {\"inputSizes\": [4, -1]} | no list of sizes",
        "/InputSizes | {\"error\": {\"type\": \"X\", \"message\": \"no level\"}} | X: no level",
        "/OutputSizes | {\"outputSizes\": [1]} | returns 1 numbers, but there are 3"
      })
  void refusesAServerThatDoesNotFit(String endpoint, String answer, String complaint) {
    server.answers.put(endpoint, answer);
    assertRefused(Map.of(), complaint);
  }

  @Test
  void refusesWrongSettings() {
    assertRefused(Map.of("name", "backward"), "no model 'backward'. Give one of [forward]");
    assertRefused(Map.of("url", server.url().replace("http://", "")), "http://HOST:PORT");
    assertRefused(Map.of("url", server.url().replace("//", "//me@")), "no log-in");
    assertRefused(Map.of("url", server.url() + "/forward"), "Status 404");
    assertRefused(Map.of("concurrency", 0), "Give 1 or more");
    assertRefused(Map.of("timeout", 0), "above zero");
    server.stop();
    assertRefused(Map.of("retries", 0), "cannot be reached");
  }

  private void assertRefused(Map<String, ?> settings, String complaint) {
    assertThatExceptionOfType(InvalidInputException.class)
        .isThrownBy(() -> open(settings))
        .withMessageContaining(complaint);
  }

  private ForwardModel open(Map<String, ?> settings) {
    Map<String, Object> all = new HashMap<>(Map.of("url", server.url()));
    all.putAll(settings);
    TestContext context =
        new TestContext().withParameter("a").withParameter("w", 2).withObservations(3);
    return new UmBridgePlugin().models().get(0).create(TestSettings.of(all), context);
  }

  private static double[] values(Outcome outcome) {
    assertThat(outcome).isInstanceOf(Outcome.Success.class);
    return ((Outcome.Success) outcome).values();
  }
}
