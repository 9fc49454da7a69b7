package org.rmlkit.plugins.umbridge;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rmlkit.spi.Ability;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.Settings;

/** Asks a server about its model. Each fault is reported at the setting that can cure it. */
final class Handshake {
  /** A server that is not queueing answers well within this. */
  private static final long REMINDER_SECONDS = 10;

  private final Connection connection;
  private final Settings settings;
  private final Patience patience;
  private final Consumer<String> messages;
  private final AtomicBoolean reminded = new AtomicBoolean();

  Handshake(
      Connection connection, Settings settings, Patience patience, Consumer<String> messages) {
    this.messages = messages;
    this.connection = connection;
    this.settings = settings;
    this.patience = patience;
  }

  RemoteModel describe(Object config) {
    String name = chooseModel();
    Object support = ask("ModelInfo", Map.of("name", name)).get("support");
    if (!offers(support, "Evaluate")) {
      throw settings.invalid(
          "The server's model '" + name + "' does not support Evaluate. Choose one that does.");
    }
    Set<Ability> abilities = EnumSet.noneOf(Ability.class);
    if (offers(support, "Gradient")) {
      abilities.add(Ability.ADJOINT);
    }
    if (offers(support, "ApplyJacobian")) {
      abilities.add(Ability.TANGENT);
    }
    Map<String, Object> question = Map.of("name", name, "config", config);
    return new RemoteModel(
        name,
        config,
        sizes("InputSizes", "inputSizes", question),
        sizes("OutputSizes", "outputSizes", question),
        Set.copyOf(abilities));
  }

  void requireFit(RemoteModel remote, ModelContext context) {
    if (remote.inputs().total() != context.parameterCount()) {
      throw settings.invalid(
          ("The server's model '%s' takes %s numbers, but the parameters have %s, fixed ones"
                  + " included. Declare one for each input, in the server's order.")
              .formatted(remote.name(), remote.inputs(), context.parameterCount()));
    }
    if (remote.outputs().total() != context.observationNames().size()) {
      throw settings.invalid(
          ("The server's model '%s' returns %s numbers, but there are %s observations. Give one"
                  + " for each output, in the server's order; a row with an empty value is not"
                  + " fitted.")
              .formatted(remote.name(), remote.outputs(), context.observationNames().size()));
    }
  }

  /** Returns the exception for a server that does not behave as a UM-Bridge server should. */
  InvalidInputException fault(String cause) {
    return settings
        .get("url")
        .invalid(
            cause + " Check that the right UM-Bridge server runs at " + connection.url() + ".");
  }

  private String chooseModel() {
    Map<?, ?> info = answer("Info", connection.get("Info", patience.forGreeting()));
    if (!(info.get("models") instanceof List<?> models) || models.isEmpty()) {
      throw fault("The reply to /Info lists no models.");
    }
    Object given = info.get("protocolVersion");
    String version = String.valueOf(given instanceof Number number ? number.doubleValue() : given);
    if (!version.equals("1.0")) {
      throw fault("The server speaks protocol version " + Replies.excerpt(version) + ", not 1.0.");
    }
    String offered = Replies.excerpt(models.toString());
    Optional<Settings> name = settings.find("name");
    if (name.isEmpty()) {
      if (models.size() > 1) {
        throw settings.invalid("The server has the models " + offered + ". Give one as 'name'.");
      }
      return String.valueOf(models.get(0));
    }
    if (!models.contains(name.get().asText())) {
      throw name.get()
          .invalid(
              "The server has no model '"
                  + name.get().asText()
                  + "'. Give one of "
                  + offered
                  + ".");
    }
    return name.get().asText();
  }

  private static boolean offers(@Nullable Object support, String call) {
    return support instanceof Map<?, ?> flags && Objects.equals(flags.get(call), true);
  }

  private Blocks sizes(String endpoint, String key, Map<String, Object> question) {
    double[] sizes =
        Optional.ofNullable(ask(endpoint, question).get(key))
            .flatMap(Json::numbers)
            .filter(all -> Arrays.stream(all).allMatch(size -> size >= 0 && size == (int) size))
            .orElseThrow(() -> fault("The reply to /" + endpoint + " holds no list of sizes."));
    return new Blocks(Arrays.stream(sizes).mapToObj(size -> (int) size).toList());
  }

  private Map<?, ?> ask(String endpoint, Map<String, Object> question) {
    CompletableFuture<Void> reminder =
        CompletableFuture.runAsync(
            () -> remind(endpoint),
            CompletableFuture.delayedExecutor(REMINDER_SECONDS, TimeUnit.SECONDS));
    try {
      return answer(endpoint, connection.post(endpoint, question, patience.forQuestions()));
    } finally {
      reminder.cancel(false);
    }
  }

  private void remind(String endpoint) {
    if (!reminded.getAndSet(true)) {
      messages.accept(
          "Waiting for the server to answer /"
              + endpoint
              + ". A load balancer first queues cluster jobs for it, as it does for a run.");
    }
  }

  private Map<?, ?> answer(String endpoint, Reply reply) {
    if (reply instanceof Reply.Answered answered) {
      return answered.body();
    }
    if (reply instanceof Reply.Missing missing) {
      throw fault(
          "Asking for /" + endpoint + " failed. " + missing.kind() + " " + missing.detail());
    }
    String said =
        reply instanceof Reply.Refused refused
            ? refused.type() + ": " + refused.message()
            : ((Reply.Crashed) reply).text();
    throw settings.invalid(
        "The server failed at /" + endpoint + " (" + said + "). Check 'config' and its log.");
  }
}
