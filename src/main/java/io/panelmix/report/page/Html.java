package io.panelmix.report.page;

import io.panelmix.report.chart.Element;
import io.panelmix.report.chart.Palette;
import io.panelmix.report.chart.StateColours;
import io.panelmix.report.chart.Svg;
import io.panelmix.report.chart.TimeBar;
import io.panelmix.report.words.NumberFormats;
import io.panelmix.summary.Estimate;
import java.util.List;
import java.util.stream.Stream;

/** The pieces that the sections of the page are made of. */
final class Html {
  private Html() {}

  static Element section(String id, String heading, String note) {
    return Element.of("section").with("id", id).add(Element.of("h2", heading), note(note));
  }

  static Element note(String text) {
    return Element.of("p.note", text);
  }

  static Element figure(String caption, Element content) {
    return Element.of("figure")
        .add(Element.of("figcaption", caption), Element.of("div.scroll").add(content));
  }

  static Element list(String selector, List<String> items) {
    return Element.of(selector).add(items.stream().map(item -> Element.of("li", item)));
  }

  /** A table that scrolls sideways if it must. A cell is an element, or else shown as text. */
  static Element table(List<String> headings, Stream<List<Object>> rows) {
    Element head = Element.of("tr").add(headings.stream().map(text -> Element.of("th", text)));
    Element body =
        Element.of("tbody")
            .add(rows.map(row -> Element.of("tr").add(row.stream().map(Html::cell))));
    return Element.of("div.scroll")
        .add(Element.of("table").add(Element.of("thead").add(head), body));
  }

  static Element folded(String summary, Element content) {
    return Element.of("details").add(Element.of("summary", summary), content);
  }

  static Element clusterChip(int id) {
    return Element.of("span.chip", Integer.toString(id));
  }

  /** Square, so that it is not taken for a cluster's. */
  static Element segmentChip(int id) {
    return Element.of("span.chip square", Integer.toString(id));
  }

  /** A cluster or segment at a glance: who is in it, its time in each state, and its sentence. */
  static Element entry(
      Element chip,
      String size,
      List<String> facts,
      List<StateColours.Band> time,
      String sentence) {
    Element who =
        Element.of("div.who")
            .add(chip, Element.of("strong", size), note(String.join(" · ", facts)));
    return Element.of("div.entry")
        .add(who, Element.of("div.time").add(TimeBar.draw(time)), Element.of("p.says", sentence));
  }

  static Element link(String id, Element content) {
    return Element.of("a").with("href", "#" + id).add(content);
  }

  /** A bar that is this share full, and a label after it. */
  static Element meter(double share, String label) {
    Svg bar = new Svg(90, 10, label);
    bar.add(Svg.box(0, 0, 90, 10, Palette.TRACK), Svg.box(0, 0, 90 * share, 10, Palette.ACCENT));
    return Element.of("span.meter").add(bar.element()).text(label);
  }

  /** A probability and its interval, on the colour of the probability. */
  static Element shaded(Estimate estimate) {
    return Element.of(
            "span.shade" + (Palette.isDark(estimate.mean()) ? " dark" : ""),
            NumberFormats.interval(estimate, 2))
        .with("style", "background:" + Palette.probability(estimate.mean()));
  }

  /** Each state with its colour and its share of the time. */
  static Element legend(String title, List<StateColours.Band> bands) {
    Element legend = Element.of("p.legend").add(Element.of("b", title));
    for (StateColours.Band band : bands) {
      Element swatch = Element.of("i").with("style", "background:" + band.colour());
      legend.add(
          Element.of("span")
              .add(swatch)
              .text(
                  NumberFormats.name(band.name(), 30)
                      + ": "
                      + NumberFormats.percent(band.share())));
    }
    return legend;
  }

  private static Element cell(Object value) {
    return value instanceof Element element
        ? Element.of("td").add(element)
        : Element.of("td", value.toString());
  }
}
