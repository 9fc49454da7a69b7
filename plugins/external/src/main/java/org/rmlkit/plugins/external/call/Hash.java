package org.rmlkit.plugins.external.call;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;

/** A SHA-256 hash of a sequence of items, in which the items' bounds count too. */
public final class Hash {
  /** 64 bits: among a million texts, two share them by a chance of 1 in 30 million. */
  public static final int SHORT_DIGITS = 16;

  /** Larger reads are no faster. */
  private static final int BLOCK_BYTES = 1 << 16;

  private final MessageDigest digest;

  public Hash() {
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  private Hash(MessageDigest digest) {
    this.digest = digest;
  }

  /** Returns a hash that goes on from here by itself. */
  public Hash copy() {
    try {
      return new Hash((MessageDigest) digest.clone());
    } catch (CloneNotSupportedException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  public Hash add(String text) {
    return add(text.getBytes(UTF_8));
  }

  public Hash add(List<?> items) {
    add(Integer.toString(items.size()));
    items.forEach(item -> add(item.toString()));
    return this;
  }

  public Hash add(byte[] bytes) {
    addLength(bytes.length);
    digest.update(bytes);
    return this;
  }

  /** Adds a file's contents, to the same effect as adding its bytes. */
  public void addContents(Path file) throws IOException {
    addLength(Files.size(file));
    try (InputStream input = Files.newInputStream(file)) {
      byte[] block = new byte[BLOCK_BYTES];
      for (int count = input.read(block); count > 0; count = input.read(block)) {
        digest.update(block, 0, count);
      }
    }
  }

  /** Returns the first hexadecimal digits. */
  public String finish(int digits) {
    return finish().substring(0, digits);
  }

  public String finish() {
    return HexFormat.of().formatHex(digest.digest());
  }

  private void addLength(long length) {
    digest.update(ByteBuffer.allocate(Long.BYTES).putLong(length).array());
  }
}
