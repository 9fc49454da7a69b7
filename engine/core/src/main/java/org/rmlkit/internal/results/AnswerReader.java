package org.rmlkit.internal.results;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.zip.CRC32C;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Assessment;
import org.rmlkit.internal.answer.DataFit;
import org.rmlkit.internal.answer.Draws;
import org.rmlkit.internal.answer.Exhibit;
import org.rmlkit.internal.answer.Explanation;
import org.rmlkit.internal.answer.Explanation.Basis;
import org.rmlkit.internal.answer.Mode;
import org.rmlkit.internal.answer.Predictions;
import org.rmlkit.internal.answer.Proposals;
import org.rmlkit.internal.answer.RunTally;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.problem.Forecast;
import org.rmlkit.internal.problem.observations.Censoring;
import org.rmlkit.internal.problem.observations.Groups;
import org.rmlkit.internal.results.content.Covariate;
import org.rmlkit.internal.results.content.PriorCurve;
import org.rmlkit.internal.results.content.ProblemOutline;
import org.rmlkit.internal.results.content.Recipe;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.internal.results.content.ValueKind;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Parameter;

/** Reads what {@link AnswerWriter} stored. */
public final class AnswerReader extends FieldReader {
  private static final int HEAD_BYTES = AnswerWriter.SIGNATURE.length() + Integer.BYTES;

  private final boolean isFormatOne;
  private double[] formatOneNoise = {};

  private AnswerReader(InputStream in, int format) {
    super(in);
    isFormatOne = format == 1;
  }

  /** Tells whether rmlkit stored this file, in whatever format and state. */
  public static boolean isStoredAnswer(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return hasSignature(in);
    }
  }

  /**
   * Reads a file, which a running study may replace meanwhile.
   *
   * @throws InvalidInputException if it is damaged, or of a later format
   */
  public static Results read(Path file) throws IOException {
    try (SeekableByteChannel channel = Files.newByteChannel(file)) {
      InputStream in = Channels.newInputStream(channel);
      if (channel.size() < HEAD_BYTES + Integer.BYTES || !hasSignature(in)) {
        throw damaged(file);
      }
      int format = readInt(in);
      if (format > AnswerWriter.FORMAT) {
        throw new InvalidInputException(
            file
                + ": A later rmlkit wrote this file, in format "
                + format
                + "; this one reads up to format "
                + AnswerWriter.FORMAT
                + ". Use the later rmlkit.");
      }
      // Checked before parsing, which can then trust every length.
      channel.position(0);
      if (checksum(in, channel.size() - Integer.BYTES) != readInt(in)) {
        throw damaged(file);
      }
      channel.position(HEAD_BYTES);
      return new AnswerReader(in, format).results();
    }
  }

  private static boolean hasSignature(InputStream in) throws IOException {
    String signature = AnswerWriter.SIGNATURE;
    return new String(in.readNBytes(signature.length()), US_ASCII).equals(signature);
  }

  private static int readInt(InputStream in) throws IOException {
    return ByteBuffer.wrap(in.readNBytes(Integer.BYTES)).getInt();
  }

  private static int checksum(InputStream in, long length) throws IOException {
    CRC32C checksum = new CRC32C();
    byte[] block = new byte[FieldWriter.BUFFER_BYTES];
    for (long left = length; left > 0; left -= block.length) {
      checksum.update(block, 0, in.readNBytes(block, 0, (int) Math.min(left, block.length)));
    }
    return (int) checksum.getValue();
  }

  private static InvalidInputException damaged(Path file) {
    return new InvalidInputException(
        file
            + ": The file is damaged or cut short. Copy it again, or repeat 'rmlkit run', which"
            + " reuses the model runs in runs.jsonl.");
  }

  private Results results() throws IOException {
    ProblemOutline problem = problem();
    Recipe recipe = new Recipe(text(), text(), map(this::text), map(this::text));
    return new Results(problem, recipe, answer(problem), flag());
  }

  private ProblemOutline problem() throws IOException {
    String name = text();
    long seed = longInteger();
    Map<String, String> settings = map(this::text);
    List<Parameter> parameters = list(() -> Parameter.of(text(), integer(), list(this::integer)));
    Map<String, double[]> extents = map(this::numbers);
    List<PriorCurve> priors = priors();
    String quantity = text();
    List<String> rowNames = texts();
    double[] observed = numbers();
    List<Censoring> censorings =
        isFormatOne ? Collections.nCopies(observed.length, Censoring.NONE) : list(this::censoring);
    if (isFormatOne) {
      formatOneNoise = numbers();
    }
    List<Covariate> covariates =
        list(() -> new Covariate(text(), Covariate.Kind.valueOf(text()), numbers(), texts()));
    return new ProblemOutline(
        name,
        seed,
        settings,
        parameters,
        extents,
        priors,
        quantity,
        rowNames,
        observed,
        censorings,
        covariates,
        isFormatOne ? FormatOne.groups(covariates, observed.length) : new Groups(texts(), ints()),
        isFormatOne ? Forecast.byDefault(observed) : list(this::forecast),
        isFormatOne ? new BitSet() : bits());
  }

  private Censoring censoring() throws IOException {
    String name = text();
    return name.isEmpty() ? Censoring.NONE : Censoring.valueOf(name);
  }

  private Forecast forecast() throws IOException {
    return new Forecast(integer(), ifPresent(() -> new Forecast.Threshold(flag(), number())));
  }

  private List<PriorCurve> priors() throws IOException {
    List<PriorCurve> distinct = list(() -> new PriorCurve(flag(), numbers(), numbers(), kind()));
    return list(() -> distinct.get(integer()));
  }

  private ValueKind kind() throws IOException {
    if (isFormatOne) {
      return ValueKind.CONTINUOUS;
    }
    if (flag()) {
      return new ValueKind.Discrete(texts());
    }
    double[] circle = numbers();
    return circle.length == 2 ? new ValueKind.Periodic(circle[0], circle[1]) : ValueKind.CONTINUOUS;
  }

  private Answer answer(ProblemOutline problem) throws IOException {
    String method = text();
    String methodReason = text();
    Map<String, Double> tuning = map(this::number);
    Assessment assessment = assessment();
    OptionalDouble acceptance = optional();
    OptionalDouble logEvidence = optional();
    Draws draws = new Draws(rows(), integer(), flag(), isFormatOne ? "" : text());
    Proposals proposals =
        new Proposals(
            list(() -> new Proposals.Row(numbers(), number(), flag(), integer())), flag());
    Predictions outputs =
        isFormatOne
            ? Predictions.unpaired(rows(), numbers())
            : new Predictions(rows(), numbers(), rows(), numbers());
    return new Answer(
        method,
        methodReason,
        tuning,
        assessment,
        acceptance,
        logEvidence,
        draws,
        proposals,
        outputs,
        list(() -> new Mode(number(), numbers())),
        runs(),
        number(),
        isFormatOne ? List.of() : list(this::exhibit),
        isFormatOne
            ? FormatOne.fit(problem, formatOneNoise, draws, outputs)
            : new DataFit(numbers(), numbers(), numbers(), ints(), rows(), rows()),
        isFormatOne ? List.of() : list(this::explanation));
  }

  private Exhibit exhibit() throws IOException {
    return new Exhibit(
        text(), text(), text(), Exhibit.Form.valueOf(text()), texts(), texts(), rows());
  }

  private Explanation explanation() throws IOException {
    return new Explanation(
        ifPresent(() -> new Explanation.Before(number(), ifPresent(this::estimate), numbers())),
        ifPresent(() -> new Explanation.Drivers(map(this::number), Basis.valueOf(text()))),
        map(this::estimate));
  }

  private Explanation.Estimate estimate() throws IOException {
    return new Explanation.Estimate(number(), number(), Basis.valueOf(text()));
  }

  private Assessment assessment() throws IOException {
    return new Assessment(
        Verdict.valueOf(text()),
        texts(),
        texts(),
        number(),
        numbers(),
        optional(),
        optional(),
        optional(),
        optional());
  }

  private RunTally runs() throws IOException {
    return new RunTally(
        longInteger(),
        longInteger(),
        longInteger(),
        longInteger(),
        longInteger(),
        map(this::longInteger),
        map(this::longInteger),
        list(() -> new RunTally.FailedRun(numbers(), text())));
  }
}
