package org.rmlkit.internal.runs.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** The hashes by which a ledger knows things. Stored ledgers depend on them. */
public final class Hashes {
  /** With 128 bits, no two models or studies are ever taken for one. */
  private static final int BYTES_KEPT = 16;

  private Hashes() {}

  /** Returns a hash of several texts, in hexadecimal. */
  public static String of(String... parts) {
    return HexFormat.of().formatHex(sha256(String.join("\0", parts)), 0, BYTES_KEPT);
  }

  /** Returns a hash that is short enough to store for each of many rows or files. */
  static long shortOf(String text) {
    return ByteBuffer.wrap(sha256(text)).getLong();
  }

  private static byte[] sha256(String text) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
    } catch (NoSuchAlgorithmException impossible) {
      throw new AssertionError("Every JDK has SHA-256.", impossible);
    }
  }
}
