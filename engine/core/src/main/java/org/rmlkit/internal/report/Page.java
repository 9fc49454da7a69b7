package org.rmlkit.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.rmlkit.internal.report.plot.Figure;
import org.rmlkit.internal.report.plot.Markup;
import org.rmlkit.internal.results.content.Digits;

/** The body of the report. It takes plain text and escapes it; only styles and ids are markup. */
final class Page {

  /** A long paragraph; a model's message can be far longer. */
  private static final int LONGEST_TEXT = 2000;

  /** A few lines of a table. */
  private static final int LONGEST_CELL = 300;

  /** An entry of a legend, whose style names a shape and a colour. */
  record LegendEntry(String style, String text) {}

  /** A row of a table, with a bar whose length is between 0 and 1. */
  record Bar(String name, List<String> cells, double length) {}

  private final StringBuilder html = new StringBuilder();

  /** Adds a section, and whatever {@code content} adds to this page inside it. */
  void section(String id, String heading, Runnable content) {
    html.append("<section id=\"" + id + "\">\n");
    element("h2", "", heading);
    content.run();
    html.append("</section>\n");
  }

  void box(String style, Runnable content) {
    html.append("<div class=\"" + style + "\">\n");
    content.run();
    html.append("</div>\n");
  }

  void element(String tag, String style, String text) {
    html.append('<').append(tag).append(style.isEmpty() ? "" : " class=\"" + style + "\"");
    html.append('>').append(safe(text, LONGEST_TEXT)).append("</" + tag + ">\n");
  }

  void subheading(String text) {
    element("h3", "", text);
  }

  void paragraph(String text) {
    element("p", "", text);
  }

  /** Says how to read what follows. */
  void note(String text) {
    element("p", "note", text);
  }

  /** Says what was left out, and where to find it. */
  void omitted(String text) {
    element("p", "omitted", text);
  }

  void code(String text) {
    html.append("<pre>").append(Markup.escape(text)).append("</pre>\n");
  }

  void list(List<String> items) {
    html.append("<ul>\n");
    items.forEach(item -> element("li", "", item));
    html.append("</ul>\n");
  }

  void facts(Map<String, String> facts) {
    html.append("<dl class=\"facts\">\n");
    facts.forEach(
        (name, value) ->
            box(
                "fact",
                () -> {
                  element("dt", "", name);
                  element("dd", "", value);
                }));
    html.append("</dl>\n");
  }

  /** Adds a table whose first column names the rows, and whose others hold numbers. */
  void numbers(List<String> header, List<List<String>> rows) {
    table("numbers", header, rows);
  }

  /** Adds a table of texts without a header. */
  void pairs(List<List<String>> rows) {
    table("pairs", List.of(), rows);
  }

  private void table(String style, List<String> header, List<List<String>> rows) {
    html.append("<div class=\"table " + style + "\"><table>\n");
    if (!header.isEmpty()) {
      html.append("<thead><tr>");
      header.forEach(name -> html.append("<th scope=\"col\">" + safe(name, 60) + "</th>"));
      html.append("</tr></thead>\n");
    }
    html.append("<tbody>\n");
    for (List<String> row : rows) {
      html.append("<tr><th scope=\"row\">" + safe(row.get(0), LONGEST_CELL) + "</th>");
      row.stream()
          .skip(1)
          .forEach(cell -> html.append("<td>" + safe(cell, LONGEST_CELL) + "</td>"));
      html.append("</tr>\n");
    }
    html.append("</tbody></table></div>\n");
  }

  /** Adds a table of counts, each with a bar for its share of the total. */
  void shares(Map<String, Long> counts, long total) {
    List<Bar> bars = new ArrayList<>();
    counts.forEach(
        (name, count) -> {
          double share = (double) count / Math.max(1, total);
          bars.add(new Bar(name, List.of(Digits.count(count), Digits.percent(share)), share));
        });
    bars(bars);
  }

  /** Adds a table without a header whose rows end in bars. */
  void bars(List<Bar> bars) {
    html.append("<div class=\"table numbers shares\"><table><tbody>\n");
    for (Bar bar : bars) {
      html.append("<tr><th scope=\"row\">" + safe(bar.name(), LONGEST_CELL) + "</th>");
      bar.cells().forEach(cell -> html.append("<td>" + safe(cell, LONGEST_CELL) + "</td>"));
      long percent = Math.round(100 * Math.max(0, Math.min(1, bar.length())));
      html.append("<td><i style=\"width:" + percent + "%\"></i></td></tr>\n");
    }
    html.append("</tbody></table></div>\n");
  }

  void legend(List<LegendEntry> keys) {
    html.append("<ul class=\"legend\">");
    for (LegendEntry key : keys) {
      html.append("<li><i class=\"" + key.style() + "\"></i>" + safe(key.text(), 80) + "</li>");
    }
    html.append("</ul>\n");
  }

  /** Sets figures in columns, which a phone shows as one. */
  void figures(int columns, List<Figure> figures) {
    openPlots("", columns);
    figures.forEach(figure -> html.append(figure.inline("")));
    html.append("</div>\n");
  }

  /** Sets figures in rows that grow by one. */
  void triangle(List<List<Figure>> rows) {
    openPlots(rows.size() > 3 ? " triangle dense" : " triangle", rows.size());
    for (List<Figure> row : rows) {
      for (int column = 0; column < row.size(); column++) {
        html.append(row.get(column).inline(column == 0 ? "first" : ""));
      }
    }
    html.append("</div>\n");
  }

  private void openPlots(String style, int columns) {
    html.append("<div class=\"plots" + style + "\" style=\"--columns:" + columns + "\">\n");
  }

  String html() {
    return html.toString();
  }

  private static String safe(String text, int most) {
    return Markup.escape(Markup.shortened(text, most));
  }
}
