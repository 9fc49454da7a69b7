package org.rmlkit.plugins.external.call;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Gathers all that determines what a simulator writes, in parts that a message can name. How the
 * outputs are read is no part of it.
 *
 * <p>Release 0.1.0 hashed one sequence, which also held the observations. Its ledgers know a model
 * by that hash, so the sequence is kept up beside the parts, and its order must never change.
 */
public final class Fingerprint {
  private final Map<String, Hash> parts = new TreeMap<>();
  private final Hash firstRelease = new Hash();

  /** Takes items that count now, and did in the first release. */
  public final class Part {
    private final String label;

    private Part(String label) {
      this.label = label;
    }

    public Part add(String text) {
      return add(text.getBytes(UTF_8));
    }

    public Part add(byte[] bytes) {
      present(label).add(bytes);
      firstRelease.add(bytes);
      return this;
    }

    public Part add(List<?> items) {
      present(label).add(items);
      firstRelease.add(items);
      return this;
    }
  }

  /** Returns the part with this label, which completes "what changed is ...". */
  public Part part(String label) {
    return new Part(label);
  }

  /** Returns a part for items that the first release hashed in another way, or not at all. */
  public Hash present(String label) {
    return parts.computeIfAbsent(label, absent -> new Hash());
  }

  /** Returns the first release's sequence, for items that no longer count. */
  public Hash firstRelease() {
    return firstRelease;
  }

  /** Returns each part's hash by its label. */
  public Map<String, String> parts() {
    Map<String, String> hashes = new TreeMap<>();
    parts.forEach((label, hash) -> hashes.put(label, hash.copy().finish()));
    return hashes;
  }

  /** Returns the hash of all parts. Labels do not count, so their wording may change. */
  public String value() {
    return new Hash().add(parts().values().stream().sorted().toList()).finish();
  }
}
