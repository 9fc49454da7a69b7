package org.rmlkit.plugins.umbridge;

import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.ModelFactory;
import org.rmlkit.spi.Setting;
import org.rmlkit.spi.Setting.Kind;
import org.rmlkit.spi.Settings;

/** Reads the settings, and asks the server whether its model fits the problem. */
final class UmBridgeFactory implements ModelFactory {
  /** A minute of pauses, which outlasts the restart of a container. */
  private static final int DEFAULT_RETRIES = 8;

  private static final int HIGHEST_PORT = 65_535;

  @Override
  public String type() {
    return "umbridge";
  }

  @Override
  public String description() {
    return "A model behind a UM-Bridge server, with the server's derivatives where it has them.";
  }

  @Override
  public List<Setting> settings() {
    return List.of(
        Setting.required("url", Kind.TEXT, "The server's address, as http://HOST:PORT."),
        Setting.optional("name", Kind.TEXT, "The model's name; by default the server's only one."),
        Setting.optional("config", Kind.MAPPING, "Sent to the model with each request."),
        Setting.optional(
            "timeout", Kind.NUMBER, "Seconds to wait for one run; by default without end."),
        Setting.optional(
            "retries",
            Kind.INTEGER,
            "How often to repeat a request that got no usable reply; 8 by default."),
        Setting.optional(
            "concurrency", Kind.INTEGER, "The most requests in progress at once; 1 by default."),
        Setting.optional(
            "version",
            Kind.TEXT,
            "Your label for the server's model. Stored runs are reused while it stays the same;"
                + " without it, while the url does."));
  }

  @Override
  public ForwardModel create(Settings settings, ModelContext context) {
    String url = address(settings.get("url"));
    Object config = settings.find("config").map(Settings::asPlain).orElse(Map.of());
    Optional<Duration> timeout =
        settings
            .find("timeout")
            .map(given -> Duration.ofNanos((long) Math.ceil(settings.positive("timeout") * 1e9)));
    Patience patience =
        new Patience(timeout, atLeast(0, settings, "retries", DEFAULT_RETRIES), true);
    int concurrency = atLeast(1, settings, "concurrency", 1);

    Connection connection = new Connection(url);
    Handshake handshake = new Handshake(connection, settings, patience, context::inform);
    RemoteModel remote = handshake.describe(config);
    handshake.requireFit(remote, context);
    String identity =
        settings.find("version").map(label -> "version " + label.asText()).orElse(url);
    return new UmBridgeModel(
        connection, handshake, remote, patience, concurrency, new ServerIdentity(identity, remote));
  }

  private static int atLeast(int least, Settings settings, String key, int fallback) {
    int value = settings.find(key).map(Settings::asInteger).orElse(fallback);
    if (value < least) {
      throw settings
          .get(key)
          .invalid("'" + key + "' is " + value + ". Give " + least + " or more.");
    }
    return value;
  }

  /** Returns the address without a final slash. */
  private static String address(Settings url) {
    String text = url.asText().strip();
    if (text.contains("@")) {
      throw url.invalid("The url holds a user name, but UM-Bridge has no log-in. Leave it out.");
    }
    String complaint = "'" + text + "' is not a server's address. Write it as http://HOST:PORT.";
    try {
      URI uri = new URI(text);
      String scheme = String.valueOf(uri.getScheme()).toLowerCase(Locale.ROOT);
      if (!Set.of("http", "https").contains(scheme)
          || uri.getHost() == null
          || uri.getPort() > HIGHEST_PORT
          || uri.getRawQuery() != null
          || uri.getRawFragment() != null) {
        throw url.invalid(
            text.contains("_")
                ? complaint + " For a host whose name has an underscore, give its IP address."
                : complaint);
      }
    } catch (URISyntaxException malformed) {
      throw url.invalid(complaint);
    }
    return text.replaceFirst("/+$", "");
  }
}
