package org.rmlkit.plugins.external.slurm;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Settings;

/** The user's settings of the launcher {@code slurm}. */
final class SlurmSettings {
  /** Sites ask that the controller be questioned no more than every few seconds. */
  private static final double DEFAULT_POLL_SECONDS = 10;

  /** NFS clients remember a folder's contents for up to 60 s by default. */
  private static final double DEFAULT_FILE_WAIT_SECONDS = 90;

  /** Outlasts a day's maintenance. */
  private static final double DEFAULT_REFUSAL_WAIT_SECONDS = 24 * 3600;

  private static final Map<String, String> OPTIONS =
      new TreeMap<>(
          Map.of(
              "partition",
              "--partition=",
              "account",
              "--account=",
              "time",
              "--time=",
              "memory",
              "--mem="));
  private static final Pattern OURS =
      Pattern.compile("-[aJMW].*|--(array|job-name|wrap|wait|clusters?|test-only|requeue)(=.*)?");

  final List<String> arguments = new ArrayList<>();
  final double pollSeconds;
  final double fileWaitSeconds;
  final double refusalWaitSeconds;
  final int maxArray;
  private final Settings settings;

  SlurmSettings(Settings settings) {
    this.settings = settings;
    OPTIONS.forEach(
        (key, option) -> find(key).ifPresent(value -> arguments.add(option + value.asText())));
    for (Settings argument : find("arguments").map(Settings::asList).orElse(List.of())) {
      if (OURS.matcher(argument.asText()).matches()) {
        throw argument.invalid(
            "rmlkit could not follow its jobs with '"
                + argument.asText()
                + "'. Remove it."
                + (argument.asText().matches("(-M|--cluster).*")
                    ? " To choose a cluster, set SLURM_CLUSTERS before you start rmlkit."
                    : ""));
      }
      arguments.add(argument.asText());
    }
    pollSeconds = positive("poll", DEFAULT_POLL_SECONDS);
    fileWaitSeconds = positive("file_wait", DEFAULT_FILE_WAIT_SECONDS);
    refusalWaitSeconds = positive("refusal_wait", DEFAULT_REFUSAL_WAIT_SECONDS);
    maxArray = (int) Math.ceil(positive("max_array", Integer.MAX_VALUE));
  }

  InvalidInputException invalid(String message) {
    return settings.invalid(message);
  }

  private Optional<Settings> find(String key) {
    return settings.isMapping() ? settings.find(key) : Optional.empty();
  }

  private double positive(String key, double fallback) {
    return find(key).isPresent() ? settings.positive(key) : fallback;
  }
}
