package org.rmlkit.internal.report.plot;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import org.rmlkit.internal.results.content.Digits;

/** A range of positions and how to label it. Plots take positions, never values. */
public record Axis(String label, Scale scale, double from, double to) {
  /** What a position stands for. */
  public enum Scale {
    LINEAR,
    /** A whole number. */
    COUNT,
    /** log₁₀ of the value. */
    LOG,
    /** Days since 1970. */
    DATE,
    /** Nothing that needs ticks. */
    BLANK
  }

  /** A labelled position. */
  public record Tick(double position, String text) {}

  /** Widens a range that is empty. */
  public Axis {
    if (!(Double.isFinite(from) && Double.isFinite(to))) {
      from = 0;
      to = 1;
    } else if (!(to - from > 64 * Math.ulp(to))) {
      double margin = scale == Scale.LINEAR && from != 0 ? Math.abs(from) / 20 : 1;
      from -= margin;
      to += margin;
    }
  }

  /** Returns an axis that holds all the finite positions, with a margin. */
  public static Axis around(String label, Scale scale, DoubleStream positions) {
    DoubleSummaryStatistics range = positions.filter(Double::isFinite).summaryStatistics();
    return new Axis(label, scale, range.getMin(), range.getMax()).padded(0.05);
  }

  /** Returns an axis for densities, whose numbers would tell the reader nothing. */
  public static Axis heights(double peak) {
    return new Axis("", Scale.BLANK, 0, 1.08 * peak);
  }

  public double length() {
    return to - from;
  }

  public Axis unlabelled() {
    return new Axis("", scale, from, to);
  }

  /** Adds this share of the range at each end. */
  public Axis padded(double share) {
    return new Axis(label, scale, from - share * (to - from), to + share * (to - from));
  }

  /** Returns evenly spaced positions from end to end. */
  public double[] positions(int count) {
    double[] positions = new double[count];
    for (int i = 0; i < count; i++) {
      positions[i] = from + (to - from) * i / (count - 1);
    }
    return positions;
  }

  /** Returns round positions: as many as fit, if each needs the length that a label's text asks. */
  List<Tick> ticks(double length, IntFunction<Double> lengthForLetters) {
    List<Tick> ticks = List.of();
    for (int most = 9; most >= 2; most--) {
      List<Tick> fewer = ticks(most).stream().filter(this::holds).toList();
      if (fewer.size() < 2 && !ticks.isEmpty()) {
        return fewer.isEmpty() ? List.of(ticks.get(0)) : spread(ticks);
      }
      ticks = fewer;
      int letters = ticks.stream().mapToInt(tick -> tick.text().length()).max().orElse(0);
      if (closest(ticks) / (to - from) * length >= lengthForLetters.apply(letters)) {
        return ticks;
      }
    }
    return spread(ticks);
  }

  private static List<Tick> spread(List<Tick> ticks) {
    return List.of(ticks.get(0), ticks.get(ticks.size() - 1));
  }

  private boolean holds(Tick tick) {
    double slack = (to - from) * 1e-9;
    return tick.position() >= from - slack && tick.position() <= to + slack;
  }

  private static double closest(List<Tick> ticks) {
    double closest = Double.POSITIVE_INFINITY;
    for (int i = 1; i < ticks.size(); i++) {
      closest = Math.min(closest, ticks.get(i).position() - ticks.get(i - 1).position());
    }
    return closest;
  }

  private List<Tick> ticks(int most) {
    return switch (scale) {
      case LINEAR -> multiples(from, to, roundStep((to - from) / most));
      case COUNT ->
          multiples(from, to, Math.max(1, roundStep((to - from) / most))).stream()
              .map(tick -> new Tick(tick.position(), Digits.count(tick.position())))
              .toList();
      case LOG -> logTicks(most);
      case DATE -> dateTicks(most);
      case BLANK -> List.of();
    };
  }

  /** Returns the least of 1, 2 or 5 times a power of ten that reaches {@code least}. */
  private static double roundStep(double least) {
    double unit = Math.pow(10, Digits.placeOf(least));
    return unit * DoubleStream.of(1, 2, 5).filter(m -> m * unit >= least).findFirst().orElse(10);
  }

  private static List<Tick> multiples(double from, double to, double step) {
    List<Tick> ticks = new ArrayList<>();
    int place = Digits.placeOf(step * 1.001);
    double first = Math.floor(from / step);
    for (int i = 0; i < 20 && (first + i - 1) * step < to; i++) {
      double value = (first + i) * step;
      ticks.add(new Tick(value, value == 0 ? "0" : Digits.toPlace(value, place)));
    }
    return ticks;
  }

  private List<Tick> logTicks(int most) {
    double decades = to - from;
    if (decades < 0.65) {
      double least = Math.pow(10, from);
      double greatest = Math.pow(10, to);
      return multiples(least, greatest, roundStep((greatest - least) / most)).stream()
          .map(tick -> new Tick(Math.log10(tick.position()), tick.text()))
          .toList();
    }
    List<Integer> mantissas = List.of(1);
    if (2 * decades <= most) {
      mantissas = 3 * decades <= most ? List.of(1, 2, 5) : List.of(1, 3);
    }
    int stride = (int) Math.ceil(decades / most);
    List<Tick> ticks = new ArrayList<>();
    for (int power = (int) Math.floor(from / stride) * stride; power <= to; power += stride) {
      for (int mantissa : mantissas) {
        String text = Digits.significant(mantissa * Math.pow(10, power), 1);
        ticks.add(new Tick(power + Math.log10(mantissa), text));
      }
    }
    return ticks;
  }

  private List<Tick> dateTicks(int most) {
    double least = (to - from) / most;
    if (least > 14) {
      return monthTicks(least / 30.4);
    }
    double minutes =
        DoubleStream.of(1, 5, 15, 60, 180, 360, 720, 1440, 2880, 10_080)
            .filter(step -> step >= least * 1440)
            .findFirst()
            .orElse(20_160);
    List<Tick> ticks = new ArrayList<>();
    for (Tick day : multiples(from, to, minutes / 1440)) {
      LocalDateTime time =
          LocalDate.EPOCH.atStartOfDay().plusMinutes(Math.round(day.position() * 1440));
      boolean midnight = time.getHour() == 0 && time.getMinute() == 0;
      ticks.add(
          new Tick(day.position(), (midnight ? time.toLocalDate() : time.toLocalTime()) + ""));
    }
    return ticks;
  }

  private List<Tick> monthTicks(double leastMonths) {
    long months =
        (long)
            DoubleStream.of(1, 2, 3, 6, 12)
                .filter(step -> step >= leastMonths)
                .findFirst()
                .orElseGet(() -> 12 * roundStep(leastMonths / 12));
    int year = LocalDate.ofEpochDay((long) Math.floor(from)).getYear();
    List<Tick> ticks = new ArrayList<>();
    for (LocalDate date = LocalDate.of(year - (int) (year % Math.max(1, months / 12)), 1, 1);
        date.toEpochDay() <= to;
        date = date.plusMonths(months)) {
      String text = months >= 12 ? date.getYear() + "" : date.toString().replaceFirst("-01$", "");
      ticks.add(new Tick((double) date.toEpochDay(), text));
    }
    return ticks;
  }
}
