package org.rmlkit.plugins.umbridge;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/**
 * What a client can know of whether a server's model is still the same.
 *
 * @param label the user's {@code version}, or else the address
 */
record ServerIdentity(String label, RemoteModel remote) {
  /** Stored ledgers depend on this hash. */
  String fingerprint() {
    return hash(
        List.of(
            label,
            remote.name(),
            remote.config(),
            remote.inputs().sizes(),
            remote.outputs().sizes()));
  }

  Map<String, String> parts() {
    return Map.of(
        "the server's url or version",
        hash(label),
        "the model's name",
        hash(remote.name()),
        "the config",
        hash(remote.config()),
        "the model's sizes",
        hash(List.of(remote.inputs().sizes(), remote.outputs().sizes())));
  }

  private static String hash(Object value) {
    String description = Json.writeSorted(value);
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      return HexFormat.of().formatHex(digest.digest(description.getBytes(StandardCharsets.UTF_8)));
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException("Every JDK has SHA-256.", impossible);
    }
  }
}
