package org.rmlkit.plugins.external.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import org.jspecify.annotations.Nullable;
import org.rmlkit.spi.Settings;

/**
 * The text of a file in UTF-8, UTF-16 or a one-byte encoding. Anything else is taken as Latin-1,
 * which gives the same bytes back when it is written.
 */
public record TextFile(String text, Charset charset) {
  public static TextFile decode(byte[] bytes) {
    if (isUtf16(bytes)) {
      return new TextFile(new String(bytes, UTF_16), UTF_8);
    }
    try {
      String text = UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      return new TextFile(text.startsWith("\uFEFF") ? text.substring(1) : text, UTF_8);
    } catch (CharacterCodingException notUtf8) {
      return new TextFile(new String(bytes, ISO_8859_1), ISO_8859_1);
    }
  }

  /** Reads the file that a setting names. */
  public static byte[] bytesOf(Settings path) {
    try {
      return Files.readAllBytes(path.asPath());
    } catch (NoSuchFileException missing) {
      throw path.invalid(
          "There is no file " + path.asPath() + ". Paths start from the problem file's folder.");
    } catch (IOException cause) {
      throw path.invalid("Cannot read " + path.asPath() + ": " + cause.getMessage() + ".");
    }
  }

  private static boolean isUtf16(byte[] start) {
    int mark = start.length < 2 ? 0 : (start[0] & 0xFF) << 8 | (start[1] & 0xFF);
    return mark == 0xFEFF || mark == 0xFFFE;
  }

  /** Reads a file line by line, since a simulator's listing may not fit in memory. */
  static final class Lines implements Closeable {
    private final BufferedReader reader;
    private final boolean wide;

    Lines(InputStream input) throws IOException {
      InputStream buffered = new BufferedInputStream(input);
      buffered.mark(2);
      wide = isUtf16(buffered.readNBytes(2));
      buffered.reset();
      reader = new BufferedReader(new InputStreamReader(buffered, wide ? UTF_16 : ISO_8859_1));
    }

    @Nullable String next() throws IOException {
      String line = reader.readLine();
      return line == null || wide || line.chars().allMatch(letter -> letter < 128)
          ? line
          : decode(line.getBytes(ISO_8859_1)).text();
    }

    @Override
    public void close() throws IOException {
      reader.close();
    }
  }
}
