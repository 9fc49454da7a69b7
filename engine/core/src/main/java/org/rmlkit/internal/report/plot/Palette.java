package org.rmlkit.internal.report.plot;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;

/**
 * A ramp of colours whose lightness runs one way, so that it survives grey print and colour
 * blindness. It writes its own PNG, as ImageIO would tie a server's Java to the desktop libraries.
 */
public record Palette(List<Integer> stops) {
  public static final Palette VALUES =
      new Palette(List.of(0x22184f, 0x2c4f8c, 0x22868f, 0x4fb873, 0xb5d94e, 0xfbf1a0));
  public static final Palette SPREAD =
      new Palette(List.of(0xfdf3df, 0xf8c87d, 0xe98a3f, 0xb8452f, 0x5e1732));

  /** All that an indexed PNG has. */
  private static final int SHADES = 256;

  private static final long PNG_SIGNATURE = 0x89504e470d0a1a0aL;

  /** Paints a grid whose first row is at the bottom, with the ramp stretched over a range. */
  public byte[] png(double[] cells, int columns, double from, double to) {
    int rows = cells.length / columns;
    // Each line starts with its filter type, here none.
    byte[] lines = new byte[rows * (columns + 1)];
    for (int cell = 0; cell < cells.length; cell++) {
      double shade = (cells[cell] - from) / (to - from) * SHADES;
      lines[(rows - 1 - cell / columns) * (columns + 1) + 1 + cell % columns] =
          (byte) (int) Math.max(0, Math.min(SHADES - 1, shade));
    }
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    png.writeBytes(ByteBuffer.allocate(8).putLong(PNG_SIGNATURE).array());
    byte[] eightBitsIndexed = {8, 3, 0, 0, 0};
    chunk(
        png,
        "IHDR",
        ByteBuffer.allocate(13).putInt(columns).putInt(rows).put(eightBitsIndexed).array());
    chunk(png, "PLTE", colours());
    chunk(png, "IDAT", deflated(lines));
    chunk(png, "IEND", new byte[0]);
    return png.toByteArray();
  }

  /** Paints the ramp itself, for a legend. */
  public byte[] rampPng() {
    double[] shades = new double[SHADES];
    Arrays.setAll(shades, shade -> shade);
    return png(shades, SHADES, 0, SHADES);
  }

  private byte[] colours() {
    byte[] colours = new byte[3 * SHADES];
    for (int shade = 0; shade < SHADES; shade++) {
      double place = shade * (stops.size() - 1.0) / (SHADES - 1);
      int stop = Math.min((int) place, stops.size() - 2);
      for (int channel = 0; channel < 3; channel++) {
        int low = (stops.get(stop) >> (16 - 8 * channel)) & 0xff;
        int high = (stops.get(stop + 1) >> (16 - 8 * channel)) & 0xff;
        colours[3 * shade + channel] = (byte) Math.round(low + (place - stop) * (high - low));
      }
    }
    return colours;
  }

  private static byte[] deflated(byte[] data) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (DeflaterOutputStream out = new DeflaterOutputStream(packed)) {
      out.write(data);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return packed.toByteArray();
  }

  private static void chunk(ByteArrayOutputStream png, String type, byte[] data) {
    ByteBuffer chunk = ByteBuffer.allocate(data.length + 12);
    chunk.putInt(data.length).put(type.getBytes(US_ASCII)).put(data);
    CRC32 checksum = new CRC32();
    checksum.update(chunk.array(), 4, data.length + 4);
    png.writeBytes(chunk.putInt((int) checksum.getValue()).array());
  }
}
