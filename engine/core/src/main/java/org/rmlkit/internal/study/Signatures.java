package org.rmlkit.internal.study;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.problem.SamplerSettings;
import org.rmlkit.internal.target.Likelihood;

/** The hashes by which a ledger knows its model and its study. Stored ledgers depend on them. */
final class Signatures {
  private Signatures() {}

  /** Changes when the same x could give another result. */
  static String ofModel(ProblemDefinition problem, String fingerprint) {
    return hash(
        fingerprint,
        String.join("\n", problem.prior().entryNames()),
        String.join("\n", problem.observations().names()));
  }

  /**
   * Changes when a replay would ask for other runs. Priors and noise are known by what they do to
   * fixed numbers, in single precision so that the last bits of a computation do not count.
   */
  static String ofStudy(ProblemDefinition problem) {
    RandomStream random = RandomStream.of(0, "signature", 0);
    double[] whitened =
        new Likelihood(problem.observations())
            .ofFittedChange(random.normals(problem.observations().fittedRows().length));
    SamplerSettings settings = problem.sampler();
    return hash(
        coarse(problem.prior().toPhysical(random.normals(problem.prior().dimension()))),
        coarse(problem.prior().toPhysical(random.normals(problem.prior().dimension()))),
        coarse(problem.observations().values()),
        coarse(whitened),
        settings.method() + " " + settings.seed() + " " + settings.finiteDifferences(),
        coarse(methodSettings(settings)));
  }

  /** Stored ledgers know the first three by their places, and −1 for one that is not set. */
  private static double[] methodSettings(SamplerSettings settings) {
    return Stream.concat(
            Stream.of("rho", "gamma", "beta"), settings.methodSettings().keySet().stream())
        .distinct()
        .mapToDouble(key -> settings.methodSetting(key).orElse(-1))
        .toArray();
  }

  private static String coarse(double... values) {
    return Arrays.toString(
        Arrays.stream(values).mapToInt(value -> Float.floatToIntBits((float) value)).toArray());
  }

  private static String hash(String... parts) {
    try {
      byte[] digest =
          MessageDigest.getInstance("SHA-256").digest(String.join("\0", parts).getBytes(UTF_8));
      return HexFormat.of().formatHex(digest, 0, 16);
    } catch (NoSuchAlgorithmException impossible) {
      throw new AssertionError("Every JDK has SHA-256.", impossible);
    }
  }
}
