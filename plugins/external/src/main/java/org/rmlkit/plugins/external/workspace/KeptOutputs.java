package org.rmlkit.plugins.external.workspace;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.rmlkit.plugins.external.call.Hash;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.Settings;

/**
 * The output files of past runs, from which a new row of the observations is read without a run.
 * Nothing is ever evicted, since a study's replay must find what it found before.
 */
public final class KeptOutputs implements AutoCloseable {
  private static final String FOLDER = "kept-outputs";
  private static final String ENDING = ".format1";
  private static final long MEGABYTE = 1_000_000;

  /** A thousand runs of 1.5 MB of text each, and little beside a simulator's own files. */
  private static final double DEFAULT_MEGABYTES = 500;

  /** A run's files are compressed in memory, and several runs may end at once. */
  private static final long LARGEST_RUN_BYTES = 32 * MEGABYTE;

  /** The ledger and the runs need the disk more. */
  private static final long SPARE_DISK_BYTES = 100 * MEGABYTE;

  /** The disk is asked for its room once in this many bytes. */
  private static final long DISK_CHECK_BYTES = MEGABYTE;

  /** Below this, compressing costs a quick worker more time than the room is worth. */
  private static final int SMALLEST_COMPRESSED_BYTES = 2048;

  private final ModelContext context;
  private final Optional<Path> folder;
  private final long limit;
  private final Map<String, RecordFile> files = new HashMap<>();
  private volatile boolean keeping;
  private boolean hasStarted;
  private long used;
  private long nextDiskCheck;

  public KeptOutputs(Settings model, ModelContext context) {
    this.context = context;
    folder = context.stateFolder().map(state -> state.resolve(FOLDER));
    double megabytes = model.number("keep_outputs", DEFAULT_MEGABYTES);
    if (megabytes < 0) {
      throw model.get("keep_outputs").invalid("Give a size in megabytes, or 0 to keep none.");
    }
    limit = (long) (megabytes * (double) MEGABYTE);
  }

  /** Starts keeping. Until then, as in a mere trial of the model, nothing is written. */
  public synchronized void start() {
    if (!hasStarted && folder.isPresent() && limit > 0) {
      hasStarted = true;
      keeping = true;
      used =
          Workspace.children(folder.get()).stream().mapToLong(file -> file.toFile().length()).sum();
    }
  }

  /** Keeps these files of a run's folder, if there is room. */
  public void keep(String fingerprint, double[] parameters, Path run, List<String> names) {
    if (!keeping) {
      return;
    }
    if (names.stream().mapToLong(name -> run.resolve(name).toFile().length()).sum()
        > LARGEST_RUN_BYTES) {
      stop(
          "one run's exceed "
              + LARGEST_RUN_BYTES / MEGABYTE
              + " MB. Have the simulator write smaller ones");
      return;
    }
    Map<String, byte[]> contents = new LinkedHashMap<>();
    try {
      for (String name : names) {
        contents.put(name, Files.readAllBytes(run.resolve(name)));
      }
      keep(fingerprint, parameters, contents);
    } catch (IOException cause) {
      stop(cause.toString());
    }
  }

  /** Keeps a run's outputs by their names, if there is room. */
  public void keep(String fingerprint, double[] parameters, Map<String, byte[]> contents) {
    try {
      if (keeping) {
        append(fingerprint, key(parameters), pack(contents));
      }
    } catch (IOException cause) {
      stop(cause.toString());
    }
  }

  /** Returns the outputs of each kept run of this model at exactly this x. */
  public List<Map<String, byte[]>> find(String fingerprint, double[] parameters) {
    List<Map<String, byte[]>> runs = new ArrayList<>();
    try {
      for (byte[] payload : payloads(fingerprint, key(parameters))) {
        runs.add(unpack(payload));
      }
    } catch (IOException unreadable) {
      // The run is made again.
    }
    return runs;
  }

  @Override
  public synchronized void close() {
    keeping = false;
    for (RecordFile file : files.values()) {
      try {
        file.close();
      } catch (IOException ignored) {
        // Each record was written whole, or is dropped when the file is next opened.
      }
    }
    files.clear();
  }

  private synchronized void append(String fingerprint, long key, byte[] payload)
      throws IOException {
    if (!keeping) {
      return;
    }
    used += RecordFile.HEADER_BYTES + payload.length;
    if (used > limit) {
      stop(folder.orElseThrow() + " is full. Raise 'keep_outputs' (in MB), or delete that folder");
      return;
    }
    if (used >= nextDiskCheck) {
      nextDiskCheck = used + DISK_CHECK_BYTES;
      if (Files.createDirectories(folder.orElseThrow()).toFile().getUsableSpace()
          < SPARE_DISK_BYTES) {
        stop("the disk is nearly full");
        return;
      }
    }
    open(fingerprint).append(key, payload);
  }

  private synchronized List<byte[]> payloads(String fingerprint, long key) throws IOException {
    return folder.isPresent() && Files.exists(path(fingerprint))
        ? open(fingerprint).find(key)
        : List.of();
  }

  private RecordFile open(String fingerprint) throws IOException {
    RecordFile file = files.get(fingerprint);
    if (file == null) {
      file = new RecordFile(path(fingerprint));
      files.put(fingerprint, file);
    }
    return file;
  }

  private Path path(String fingerprint) {
    return folder
        .orElseThrow()
        .resolve(new Hash().add(fingerprint).finish(Hash.SHORT_DIGITS) + ENDING);
  }

  private synchronized void stop(String cause) {
    if (keeping) {
      keeping = false;
      context.inform(
          "The outputs of further runs are not kept, so a row added later will need them run again: "
              + cause
              + ".");
    }
  }

  private static long key(double[] parameters) {
    ByteBuffer bytes = ByteBuffer.allocate(parameters.length * Double.BYTES);
    bytes.asDoubleBuffer().put(parameters);
    return HexFormat.fromHexDigitsToLong(new Hash().add(bytes.array()).finish(Hash.SHORT_DIGITS));
  }

  /** A payload is a byte that tells whether the rest is compressed, then each name and contents. */
  private static byte[] pack(Map<String, byte[]> contents) throws IOException {
    boolean compress =
        contents.values().stream().mapToLong(bytes -> bytes.length).sum()
            >= SMALLEST_COMPRESSED_BYTES;
    ByteArrayOutputStream payload = new ByteArrayOutputStream();
    payload.write(compress ? 1 : 0);
    try (DataOutputStream output =
        new DataOutputStream(compress ? new DeflaterOutputStream(payload) : payload)) {
      output.writeInt(contents.size());
      for (Map.Entry<String, byte[]> file : contents.entrySet()) {
        output.writeUTF(file.getKey());
        output.writeInt(file.getValue().length);
        output.write(file.getValue());
      }
    }
    return payload.toByteArray();
  }

  private static Map<String, byte[]> unpack(byte[] payload) throws IOException {
    InputStream rest = new ByteArrayInputStream(payload, 1, payload.length - 1);
    try (DataInputStream input =
        new DataInputStream(payload[0] == 1 ? new InflaterInputStream(rest) : rest)) {
      Map<String, byte[]> contents = new HashMap<>();
      for (int count = input.readInt(); count > 0; count--) {
        contents.put(input.readUTF(), input.readNBytes(input.readInt()));
      }
      return contents;
    }
  }
}
