package org.rmlkit.internal.reading;

import static org.rmlkit.internal.table.Wording.quote;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.document.SettingsCheck;
import org.rmlkit.internal.methods.MethodSetting;
import org.rmlkit.internal.methods.registry.Methods;
import org.rmlkit.internal.problem.SamplerSettings;
import org.rmlkit.internal.problem.SamplerSettings.Emulate;

/** Reads the {@code sampler} mapping. */
final class SamplerReader {
  static final List<String> DERIVATIVES = List.of("auto", "finite-differences");
  private static final List<String> EMULATE =
      List.of("auto", "true", "false", "yes", "no", "on", "off");
  private static final int MOST_DRAWS = 100_000_000;

  private SamplerReader() {}

  static SamplerSettings read(Node sampler, Methods methods) {
    SettingsCheck.check(sampler, Keys.ofSampler(methods));
    SamplerSettings defaults = SamplerSettings.DEFAULTS;
    return new SamplerSettings(
        sampler
            .child("method")
            .map(method -> methods.keys().get(SettingsCheck.choice(method, methods.keys())))
            .orElse(defaults.method()),
        (int) whole(sampler, "ess", 1, MOST_DRAWS).orElse(defaults.ess()),
        whole(sampler, "samples", 1, MOST_DRAWS),
        whole(sampler, "max_runs", 1, Long.MAX_VALUE),
        sampler.has("derivatives")
            && SettingsCheck.choice(sampler.get("derivatives"), DERIVATIVES) == 1,
        whole(sampler, "seed", Long.MIN_VALUE, Long.MAX_VALUE).orElse(defaults.seed()),
        sampler.child("emulate").map(SamplerReader::emulate).orElse(defaults.emulate()),
        methodSettings(sampler, methods));
  }

  private static Emulate emulate(Node value) {
    if (EMULATE.get(SettingsCheck.choice(value, EMULATE)).equals("auto")) {
      return Emulate.AUTO;
    }
    return value.asFlag() ? Emulate.TRUE : Emulate.FALSE;
  }

  private static OptionalLong whole(Node sampler, String key, long least, long most) {
    return sampler.has(key)
        ? OptionalLong.of(sampler.get(key).asWhole(least, most))
        : OptionalLong.empty();
  }

  private static Map<String, Double> methodSettings(Node sampler, Methods methods) {
    Map<String, Double> values = new LinkedHashMap<>();
    for (MethodSetting setting : methods.settings()) {
      String key = setting.key();
      if (sampler.has(key)) {
        if (!setting.allows().test(sampler.number(key))) {
          throw sampler
              .get(key)
              .invalid(
                  quote(key)
                      + " is "
                      + sampler.text(key)
                      + ". Give a value "
                      + setting.range()
                      + ", or leave it out to have it chosen.");
        }
        values.put(key, sampler.number(key));
      }
    }
    return Collections.unmodifiableMap(values);
  }
}
