package org.rmlkit.internal.report.plot;

import static org.rmlkit.internal.report.plot.Figure.LETTER_WIDTH;
import static org.rmlkit.internal.report.plot.Figure.coordinate;
import static org.rmlkit.internal.report.plot.Figure.textElement;

import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.rmlkit.internal.report.plot.Axis.Tick;
import org.rmlkit.internal.report.plot.Figure.Box;
import org.rmlkit.internal.results.content.Histogram;

/** A pair of axes and the marks between them. A point that is NaN is left out. */
public final class Plot {
  /** The styles that tell series apart. */
  public static final List<String> COLOURS = List.of("posterior", "accent", "third", "fourth");

  /** Marks in one path do not darken where they overlap, so a cloud is dealt into several. */
  private static final int CLOUD_LAYERS = 8;

  private final Box box;
  private final Box area;
  private final String title;
  private final Axis x;
  private final Axis y;
  private final List<Tick> xTicks;
  private final List<Tick> yTicks;
  private final StringBuilder marks = new StringBuilder();
  private final StringBuilder tags = new StringBuilder();
  private final List<Box> taken = new ArrayList<>();

  Plot(Box box, String title, Axis x, Axis y, List<Tick> xTicks) {
    this.box = box;
    this.title = title;
    this.x = x;
    this.y = y;
    this.xTicks = xTicks;
    double top = title.isEmpty() ? 8 : 24;
    double bottom = (xTicks.isEmpty() ? 4 : 20) + (x.label().isEmpty() ? 0 : 18);
    yTicks = y.ticks(box.height() - top - bottom, letters -> 30.0);
    int letters = yTicks.stream().mapToInt(tick -> tick.text().length()).max().orElse(0);
    double left =
        8
            + (y.label().isEmpty() ? 0 : 16)
            + (letters == 0 ? 0 : Math.max(4, letters) * LETTER_WIDTH);
    area =
        new Box(
            box.left() + left,
            box.top() + top,
            box.width() - left - 10,
            box.height() - top - bottom);
  }

  static double lengthAcross(int letters) {
    return Math.max(38, letters * LETTER_WIDTH + 12);
  }

  /** Returns a diameter at which so many dots can still be told apart. */
  public static double dotSize(int count) {
    return count > 300 ? 2.2 : 5;
  }

  /** Returns the part of the picture between the axes. */
  public Box area() {
    return area;
  }

  public void line(double[] xs, double[] ys, String style) {
    StringBuilder path = new StringBuilder();
    boolean drawing = false;
    for (int i = 0; i < xs.length; i++) {
      boolean known = isKnown(xs[i], ys[i]);
      if (known) {
        path.append(drawing ? 'L' : 'M').append(point(xs[i], ys[i]));
      }
      drawing = known;
    }
    path(path, "line " + style, "");
  }

  /** Draws a line across the plot. */
  public void level(double height, String style) {
    line(new double[] {x.from(), x.to()}, new double[] {height, height}, style);
  }

  /** Draws a line from the bottom of the plot to its top. */
  public void upright(double position, String style) {
    line(new double[] {position, position}, new double[] {y.from(), y.to()}, style);
  }

  /** Fills the space between two lines. */
  public void band(double[] xs, double[] lows, double[] highs, String style) {
    StringBuilder path = new StringBuilder();
    for (int step = 0; step < 2 * xs.length; step++) {
      int i = step < xs.length ? step : 2 * xs.length - 1 - step;
      if (isKnown(xs[i], lows[i]) && isKnown(xs[i], highs[i])) {
        path.append(path.isEmpty() ? 'M' : 'L');
        path.append(point(xs[i], step < xs.length ? lows[i] : highs[i]));
      }
    }
    path(path, "area " + style, "");
  }

  /** Draws a level bar between two positions, visibly however close they are. */
  public void span(double from, double to, double height, String style) {
    double length = Math.max(2, across(to) - across(from));
    String start = coordinate((across(from) + across(to) - length) / 2);
    String bar =
        "M%s %sh%sv10H%sz"
            .formatted(start, coordinate(down(height) - 5), coordinate(length), start);
    path(bar, "bars " + style, "");
  }

  /** Fills the whole height between two positions, visibly however close they are. */
  public void window(double from, double to, String style) {
    double middle = (from + to) / 2;
    double half = Math.max((to - from) / 2, (x.to() - x.from()) / area.width());
    histogram(new Histogram(middle - half, middle + half, new double[] {y.to()}), style);
  }

  public void histogram(Histogram histogram, String style) {
    StringBuilder path = new StringBuilder("M").append(point(histogram.from(), 0));
    for (int bin = 0; bin < histogram.densities().length; bin++) {
      path.append('V').append(coordinate(down(histogram.densities()[bin])));
      path.append('H').append(coordinate(across(histogram.edge(bin + 1))));
    }
    path(path.append('V').append(coordinate(down(0))), "bars " + style, "");
  }

  /** Draws an upright stroke of this width from each low to its high. */
  public void intervals(double[] xs, double[] lows, double[] highs, double width, String style) {
    StringBuilder path = new StringBuilder();
    for (int i = 0; i < xs.length; i++) {
      if (isKnown(xs[i], lows[i]) && isKnown(xs[i], highs[i])) {
        path.append('M')
            .append(point(xs[i], lows[i]))
            .append('V')
            .append(coordinate(down(highs[i])));
      }
    }
    path(path, "dots " + style, " style=\"stroke-linecap:butt\"" + strokeWidth(width));
  }

  public void dots(double[] xs, double[] ys, double diameter, String style) {
    path(stamps(xs, ys, 0, 1, "h0"), "dots " + style, strokeWidth(diameter));
  }

  /** Draws pale dots that darken where they crowd. */
  public void cloud(double[] xs, double[] ys, double diameter, String style) {
    for (int layer = 0; layer < CLOUD_LAYERS; layer++) {
      path(stamps(xs, ys, layer, CLOUD_LAYERS, "h0"), "dots cloud " + style, strokeWidth(diameter));
    }
  }

  /** Draws a level stroke of this length through each point. */
  public void dashes(double[] xs, double[] ys, double length, String style) {
    String dash = "m" + coordinate(-length / 2) + " 0h" + coordinate(length);
    path(stamps(xs, ys, 0, 1, dash), "line " + style, "");
  }

  /** Draws a short level stroke through each point, and an arrow away from it. */
  public void arrows(double[] xs, double[] ys, boolean upward, String style) {
    String arrow =
        upward ? "m-3 0h6m-3 0v-8m-2.5 3l2.5-3l2.5 3" : "m-3 0h6m-3 0v8m-2.5-3l2.5 3l2.5-3";
    path(stamps(xs, ys, 0, 1, arrow), "dots " + style, strokeWidth(1.2));
  }

  public void crosses(double[] xs, double[] ys, String style) {
    path(stamps(xs, ys, 0, 1, "m-2.5-2.5l5 5m0-5l-5 5"), "dots " + style, strokeWidth(1.2));
  }

  public void ring(double atX, double atY, double radius, String style) {
    if (holds(atX, atY)) {
      tags.append("<circle cx=\"" + coordinate(across(atX)) + "\" cy=\"" + coordinate(down(atY)));
      tags.append("\" r=\"" + coordinate(radius) + "\" class=\"ring " + style + "\"/>");
      taken.add(new Box(across(atX) - radius, down(atY) - radius, 2 * radius, 2 * radius));
    }
  }

  /** Writes a text this far above or below a point, unless it would cover a ring or a text. */
  public void tag(double atX, double atY, double distance, String text) {
    if (!holds(atX, atY)) {
      return;
    }
    double width = text.length() * (LETTER_WIDTH + 2);
    double left = Math.max(area.left(), Math.min(area.right() - width, across(atX) - width / 2));
    for (double top : new double[] {down(atY) - distance - 13, down(atY) + distance + 1}) {
      Box wanted = new Box(left, top, width, 13);
      if (top >= area.top() - 6
          && wanted.bottom() <= area.bottom()
          && taken.stream().noneMatch(other -> overlap(other, wanted))) {
        taken.add(wanted);
        tags.append(textElement(left + width / 2, top + 11, text, "tag middle"));
        return;
      }
    }
  }

  /** Stretches a PNG image over the plot. */
  public void image(byte[] png) {
    marks.append("<image " + placement() + " preserveAspectRatio=\"none\"");
    marks.append(
        " href=\"data:image/png;base64," + Base64.getEncoder().encodeToString(png) + "\"/>");
  }

  void appendTo(StringBuilder svg) {
    StringBuilder grid = new StringBuilder();
    StringBuilder axis = new StringBuilder();
    String bottom = coordinate(area.bottom());
    if (!xTicks.isEmpty()) {
      axis.append("M" + coordinate(area.left()) + " " + bottom + "H" + coordinate(area.right()));
    }
    for (Tick tick : xTicks) {
      double at = across(tick.position());
      double half = tick.text().length() * LETTER_WIDTH / 2;
      double centre = Math.max(box.left() + half, Math.min(box.right() - half, at));
      axis.append("M" + coordinate(at) + " " + bottom + "v4");
      if (!yTicks.isEmpty()) {
        grid.append("M" + coordinate(at) + " " + bottom + "V" + coordinate(area.top()));
      }
      svg.append(textElement(centre, area.bottom() + 16, tick.text(), "middle"));
    }
    for (Tick tick : yTicks) {
      grid.append("M" + point(x.from(), tick.position()) + "H" + coordinate(area.right()));
      svg.append(textElement(area.left() - 5, down(tick.position()) + 4, tick.text(), "end"));
    }
    svg.append("<path class=\"grid\" d=\"" + grid + "\"/>");
    // An inner picture clips what reaches outside the axes.
    svg.append("<svg " + placement() + " viewBox=\"" + coordinate(area.left()) + " ");
    svg.append(coordinate(area.top()) + " " + coordinate(area.width()) + " ");
    svg.append(coordinate(area.height()) + "\">").append(marks).append("</svg>");
    svg.append("<path class=\"axis\" d=\"" + axis + "\"/>").append(tags);
    appendLabels(svg);
  }

  private void appendLabels(StringBuilder svg) {
    if (!title.isEmpty()) {
      svg.append(textElement(area.left(), box.top() + 15, fitted(title, area.width()), "title"));
    }
    if (!x.label().isEmpty()) {
      double centre = area.left() + area.width() / 2;
      svg.append(
          textElement(centre, box.bottom() - 5, fitted(x.label(), area.width()), "label middle"));
    }
    if (!y.label().isEmpty()) {
      double centre = area.top() + area.height() / 2;
      svg.append("<g transform=\"rotate(-90)\">");
      svg.append(
          textElement(-centre, box.left() + 12, fitted(y.label(), area.height()), "label middle"));
      svg.append("</g>");
    }
  }

  private static String fitted(String text, double length) {
    return Markup.shortened(text, Math.max(8, (int) (length / LETTER_WIDTH) + 2));
  }

  private StringBuilder stamps(double[] xs, double[] ys, int first, int stride, String shape) {
    StringBuilder path = new StringBuilder();
    for (int i = first; i < xs.length; i += stride) {
      if (holds(xs[i], ys[i])) {
        path.append('M').append(point(xs[i], ys[i])).append(shape);
      }
    }
    return path;
  }

  private void path(CharSequence path, String style, String attributes) {
    if (!path.isEmpty()) {
      marks
          .append("<path class=\"" + style + "\"" + attributes + " d=\"")
          .append(path)
          .append("\"/>");
    }
  }

  private String placement() {
    return "x=\"%s\" y=\"%s\" width=\"%s\" height=\"%s\""
        .formatted(
            coordinate(area.left()),
            coordinate(area.top()),
            coordinate(area.width()),
            coordinate(area.height()));
  }

  private static String strokeWidth(double width) {
    return " stroke-width=\"" + coordinate(width) + "\"";
  }

  private static boolean overlap(Box a, Box b) {
    return a.left() < b.right()
        && b.left() < a.right()
        && a.top() < b.bottom()
        && b.top() < a.bottom();
  }

  private static boolean isKnown(double atX, double atY) {
    return !Double.isNaN(atX) && !Double.isNaN(atY);
  }

  private boolean holds(double atX, double atY) {
    return atX >= x.from() && atX <= x.to() && atY >= y.from() && atY <= y.to();
  }

  private String point(double atX, double atY) {
    return coordinate(across(atX)) + " " + coordinate(down(atY));
  }

  private double across(double position) {
    return area.left() + (position - x.from()) / (x.to() - x.from()) * area.width();
  }

  private double down(double position) {
    return area.bottom() - (position - y.from()) / (y.to() - y.from()) * area.height();
  }
}
