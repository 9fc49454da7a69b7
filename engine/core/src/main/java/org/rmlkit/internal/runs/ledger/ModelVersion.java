package org.rmlkit.internal.runs.ledger;

import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.InvalidInputException;

/**
 * A model with one set of rows, as a ledger describes it.
 *
 * @param id what the lines of its runs carry
 * @param family the same for all versions that differ only in their rows
 * @param fingerprint what {@link ForwardModel#reread} needs; empty for a model without row keys
 * @param parts a hash of each thing that the family is made of, by a label that users know
 * @param inputs the size of each parameter by its name, in the order of x
 * @param rows a hash of what each row predicts
 */
record ModelVersion(
    String id,
    String family,
    String fingerprint,
    Map<String, String> parts,
    Map<String, String> inputs,
    long[] rows) {
  static final String PARAMETERS = "the list of parameters";
  private static final String OBSERVATIONS = "the list of observations";

  /** Describes a model that has a fingerprint. */
  static ModelVersion of(ModelUnderStudy subject) {
    ForwardModel model = subject.model();
    String fingerprint = model.fingerprint().orElseThrow();
    String inputs = String.join("\n", subject.inputNames());
    List<String> keys = model.rowKeys();
    int rowCount = subject.rowNames().size();
    Map<String, String> parts = new TreeMap<>();
    model.fingerprintParts().forEach((label, hash) -> parts.put(label, shortened(hash)));
    parts.put(PARAMETERS, shortened(inputs));
    Map<String, String> sizes = new LinkedHashMap<>();
    subject.parameters().forEach(input -> sizes.put(input.name(), Integer.toString(input.size())));
    if (keys.isEmpty()) {
      parts.put(OBSERVATIONS, shortened(String.join("\n", subject.rowNames())));
      String id = idInFormat1(subject, fingerprint);
      return new ModelVersion(id, id, "", parts, sizes, LongStream.range(0, rowCount).toArray());
    }
    if (keys.size() != rowCount) {
      throw new InvalidInputException(
          "The model gave %s row keys for %s observations. Have rowKeys() return one for each."
              .formatted(keys.size(), rowCount));
    }
    long[] rows = keys.stream().mapToLong(key -> Hashes.shortOf(key + subject.dates())).toArray();
    String family = Hashes.of(fingerprint, inputs);
    return new ModelVersion(
        Hashes.of(family, encode(rows)), family, fingerprint, parts, sizes, rows);
  }

  /** Returns the id that a model with this fingerprint and today's rows has in format 1. */
  static String idInFormat1(ModelUnderStudy subject, String fingerprint) {
    return Hashes.of(
        fingerprint,
        String.join("\n", subject.inputNames()),
        String.join("\n", subject.rowNames()));
  }

  static ModelVersion read(LedgerLine line) {
    return new ModelVersion(
        line.text("model"),
        line.text("family"),
        line.text("fingerprint"),
        line.texts("parts"),
        line.texts("inputs"),
        decode(line.text("rows")));
  }

  /** Returns the same description for the runs that carry another id. */
  ModelVersion under(String otherId) {
    return new ModelVersion(otherId, family, fingerprint, parts, inputs, rows);
  }

  /** Describes another model, of which only the id is known, as one with these rows. */
  ModelVersion asFormer(String otherId) {
    return new ModelVersion(otherId, otherId, fingerprint, parts, inputs, rows);
  }

  /** Tells whether another model has the same entries of x, in the same order. */
  boolean hasInputsOf(ModelVersion other) {
    return Objects.equals(parts.get(PARAMETERS), other.parts.get(PARAMETERS));
  }

  LedgerLine toLine() {
    return new LedgerLine()
        .with("format", LedgerFile.FORMAT)
        .with("model", id)
        .with("family", family)
        .with("fingerprint", fingerprint)
        .with("parts", parts)
        .with("inputs", inputs)
        .with("rows", encode(rows));
  }

  /** Returns the line which says that another model gave this one's results, in its rows. */
  LedgerLine agreementWith(ModelVersion other) {
    return new LedgerLine()
        .with("same", other.family)
        .with("as", family)
        .with("rows", encode(rows));
  }

  static long[] decode(String text) {
    ByteBuffer bytes = ByteBuffer.wrap(Base64.getDecoder().decode(text));
    long[] rows = new long[bytes.remaining() / Long.BYTES];
    bytes.asLongBuffer().get(rows);
    return rows;
  }

  private static String encode(long[] rows) {
    ByteBuffer bytes = ByteBuffer.allocate(rows.length * Long.BYTES);
    bytes.asLongBuffer().put(rows);
    return Base64.getEncoder().encodeToString(bytes.array());
  }

  private static String shortened(String text) {
    return HexFormat.of().toHexDigits(Hashes.shortOf(text));
  }
}
