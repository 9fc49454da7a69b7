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

/** A hash of all that determines a model's results. */
public final class Fingerprint {
  private final MessageDigest digest;

  public Fingerprint() {
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  public Fingerprint add(String text) {
    return add(text.getBytes(UTF_8));
  }

  public Fingerprint add(List<?> items) {
    add(Integer.toString(items.size()));
    items.forEach(item -> add(item.toString()));
    return this;
  }

  public Fingerprint add(byte[] bytes) {
    addLength(bytes.length);
    digest.update(bytes);
    return this;
  }

  /** Adds a file's contents, to the same effect as adding its bytes. */
  public void addContents(Path file) throws IOException {
    addLength(Files.size(file));
    try (InputStream input = Files.newInputStream(file)) {
      byte[] block = new byte[1 << 16];
      for (int count = input.read(block); count > 0; count = input.read(block)) {
        digest.update(block, 0, count);
      }
    }
  }

  public String finish() {
    return HexFormat.of().formatHex(digest.digest());
  }

  private void addLength(long length) {
    digest.update(ByteBuffer.allocate(Long.BYTES).putLong(length).array());
  }
}
