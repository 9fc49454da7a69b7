package org.rmlkit.plugins.external.format;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rmlkit.plugins.external.call.RunFault;

/** One file that a simulator writes, and how to find predictions in it. */
public interface OutputReader {
  /** Reads the file in a run's folder and hands over what it holds. */
  void read(Path folder, Sink sink) throws IOException, RunFault;

  /** Takes values in one of three ways. A value that is not a number is NaN. */
  interface Sink {
    /** Takes the value of the observation with this index. */
    void at(int observation, double value) throws RunFault;

    /** Takes a value that counts only if an observation has this name. */
    void named(String name, double value) throws RunFault;

    /** Takes the value of the next observation in order. */
    void next(double value);

    /** Takes what stands in place of the next observation's value. */
    default void nextIsUnreadable(String text) {
      next(Double.NaN);
    }
  }

  /** The first line names the observation, since a summary shows no more than that. */
  static RunFault notANumber(String file, String observation, String details) {
    return RunFault.failed(
        file + " holds something that is not a finite number for " + observation, details);
  }

  /** Reads {@code values} from a JSON file: a list in order, or an object by name. */
  static OutputReader json(String file) {
    return (folder, sink) -> {
      Object values = JsonAnswer.read(folder, file).member("values");
      if (values instanceof Map<?, ?> byName) {
        for (Map.Entry<?, ?> entry : byName.entrySet()) {
          sink.named(String.valueOf(entry.getKey()), JsonAnswer.number(entry.getValue()));
        }
      } else {
        JsonAnswer.items(values).forEach(value -> sink.next(JsonAnswer.number(value)));
      }
    };
  }

  /** Reads every group of every match in order, or the whole match if there is no group. */
  static OutputReader pattern(String file, Pattern pattern) {
    return (folder, sink) -> {
      Matcher match =
          pattern.matcher(TextFile.decode(Files.readAllBytes(folder.resolve(file))).text());
      while (match.find()) {
        for (int group = Math.min(1, match.groupCount()); group <= match.groupCount(); group++) {
          String text = match.group(group);
          if (text != null) {
            double value = SimulatorNumbers.parse(text.strip());
            if (Double.isNaN(value)) {
              sink.nextIsUnreadable(text);
            } else {
              sink.next(value);
            }
          }
        }
      }
    };
  }
}
