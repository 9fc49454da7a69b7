package org.rmlkit.internal.table;

import static java.util.Map.entry;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The offsets from UTC that the zone after a time of day may stand for. */
final class TimeZones {
  /** Matches, in lower case: z, +01:00, utc+1, cet, europe/paris, and +01:00[europe/paris]. */
  static final String FORM =
      "(?:utc|gmt)?[-+]\\d\\d?(?::?\\d\\d)?(?:\\[[a-z/_]+])?|z|[a-z]{3,4}|[a-z]+(?:/[a-z_-]+){1,2}";

  /** Hours east of Greenwich. Abbreviations with several meanings, as IST has, are left out. */
  private static final Map<String, Double> HOURS =
      Map.ofEntries(
          entry("z", 0.0),
          entry("utc", 0.0),
          entry("gmt", 0.0),
          entry("bst", 1.0),
          entry("wet", 0.0),
          entry("west", 1.0),
          entry("cet", 1.0),
          entry("cest", 2.0),
          entry("mez", 1.0),
          entry("mesz", 2.0),
          entry("eet", 2.0),
          entry("eest", 3.0),
          entry("msk", 3.0),
          entry("wat", 1.0),
          entry("sast", 2.0),
          entry("eat", 3.0),
          entry("hkt", 8.0),
          entry("sgt", 8.0),
          entry("jst", 9.0),
          entry("kst", 9.0),
          entry("awst", 8.0),
          entry("acst", 9.5),
          entry("acdt", 10.5),
          entry("aest", 10.0),
          entry("aedt", 11.0),
          entry("nzst", 12.0),
          entry("nzdt", 13.0),
          entry("brt", -3.0),
          entry("est", -5.0),
          entry("edt", -4.0),
          entry("cst", -6.0),
          entry("cdt", -5.0),
          entry("mst", -7.0),
          entry("mdt", -6.0),
          entry("pst", -8.0),
          entry("pdt", -7.0),
          entry("akst", -9.0),
          entry("akdt", -8.0),
          entry("hst", -10.0));

  private static final int SECONDS_AN_HOUR = 3600;

  /** Loaded only if a table names a region. */
  private static final class Regions {
    static final Map<String, String> BY_LOWER_CASE =
        ZoneId.getAvailableZoneIds().stream()
            .collect(Collectors.toMap(id -> id.toLowerCase(Locale.ROOT), id -> id));
  }

  private TimeZones() {}

  /**
   * Returns the offsets that a zone in lower case may have at a local time: none if it is unknown,
   * and two in the hour that a region repeats when its clocks go back.
   */
  static List<ZoneOffset> offsets(String zone, LocalDateTime time) {
    Double hours = HOURS.get(zone);
    if (hours != null) {
      return List.of(ZoneOffset.ofTotalSeconds((int) (hours * SECONDS_AN_HOUR)));
    }
    if (zone.contains("/") && !zone.contains("[")) {
      return Optional.ofNullable(Regions.BY_LOWER_CASE.get(zone))
          .map(region -> ZoneId.of(region).getRules().getValidOffsets(time))
          .orElse(List.of());
    }
    String offset = zone.replaceAll("^utc|^gmt|\\[.*", "").replaceFirst("^([-+])(\\d:)", "$10$2");
    try {
      return List.of(ZoneOffset.of(offset));
    } catch (DateTimeException unknown) {
      return List.of();
    }
  }
}
