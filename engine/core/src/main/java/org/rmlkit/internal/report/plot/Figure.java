package org.rmlkit.internal.report.plot;

import java.util.ArrayList;
import java.util.List;

/** One SVG picture, holding plots. A style is a list of the classes in plot.css. */
public final class Figure {
  /** About the width of a character of a label. */
  static final double LETTER_WIDTH = 6.8;

  /** A rectangle of the picture, from its top left corner. */
  public record Box(double left, double top, double width, double height) {
    public double right() {
      return left + width;
    }

    public double bottom() {
      return top + height;
    }
  }

  private final int width;
  private final int height;
  private final String description;
  private final List<Plot> plots = new ArrayList<>();
  private final StringBuilder overlay = new StringBuilder();

  /** Starts a picture, with a description for those who cannot see it. */
  public Figure(int width, int height, String description) {
    this.width = width;
    this.height = height;
    this.description = description;
  }

  /** Returns the style sheet that pictures need. */
  public static String styleSheet() {
    return Markup.styleSheet(Figure.class, "plot.css");
  }

  /** Adds a plot that fills the picture. An empty title takes no room. */
  public Plot plot(String title, Axis x, Axis y) {
    return plot(new Box(0, 0, width, height), title, x, y);
  }

  /** Adds a plot that fills a box, its labels included. */
  public Plot plot(Box box, String title, Axis x, Axis y) {
    Plot plot = new Plot(box, title, x, y, x.ticks(box.width() - 70, Plot::lengthAcross));
    plots.add(plot);
    return plot;
  }

  /** Adds a plot whose horizontal axis has these ticks. */
  public Plot plot(String title, Axis x, List<Axis.Tick> ticks, Axis y) {
    Plot plot = new Plot(new Box(0, 0, width, height), title, x, y, ticks);
    plots.add(plot);
    return plot;
  }

  /** Writes a text at a place in the picture, over the plots. */
  public void text(double left, double baseline, String text, String style) {
    overlay.append(textElement(left, baseline, text, style));
  }

  /** Returns the picture for use in a page that has the style sheet. */
  public String inline(String style) {
    return element("class=\"" + ("figure " + style).strip() + "\"", "");
  }

  /** Returns the picture as a file of its own. */
  public String standalone() {
    return element(
        "xmlns=\"http://www.w3.org/2000/svg\" class=\"figure\" width=\"" + width + "\"",
        "<style>"
            + styleSheet()
            + "</style><rect class=\"paper\" width=\"100%\" height=\"100%\"/>");
  }

  private String element(String attributes, String background) {
    StringBuilder svg = new StringBuilder("<svg ").append(attributes);
    svg.append(" viewBox=\"0 0 " + width + " " + height + "\" role=\"img\" aria-label=\"");
    svg.append(Markup.escape(Markup.shortened(description, 200))).append("\">").append(background);
    plots.forEach(plot -> plot.appendTo(svg));
    return svg.append(overlay).append("</svg>\n").toString();
  }

  static String textElement(double left, double baseline, String text, String style) {
    return "<text x=\""
        + coordinate(left)
        + "\" y=\""
        + coordinate(baseline)
        + "\" class=\""
        + style
        + "\">"
        + Markup.escape(text)
        + "</text>";
  }

  /** Rounds to a tenth of a pixel, and brings what is far outside within a browser's range. */
  static String coordinate(double pixels) {
    long tenths = Math.round(10 * Math.max(-1e5, Math.min(1e5, pixels)));
    return tenths % 10 == 0 ? Long.toString(tenths / 10) : Double.toString(tenths / 10.0);
  }
}
