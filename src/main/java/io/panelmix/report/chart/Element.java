package io.panelmix.report.chart;

import io.panelmix.panel.UserText;
import io.panelmix.report.words.NumberFormats;
import java.util.Arrays;
import java.util.stream.Stream;

/** An HTML or SVG element. All text and attribute values are escaped, so none can become markup. */
public final class Element {

  private final String name;
  private final StringBuilder attributes = new StringBuilder();
  private final StringBuilder content = new StringBuilder();

  private Element(String name) {
    this.name = name;
  }

  /** From a name and, after a dot, its classes: {@code "td"} or {@code "p.note"}. */
  public static Element of(String selector) {
    int dot = selector.indexOf('.');
    return dot < 0
        ? new Element(selector)
        : new Element(selector.substring(0, dot)).with("class", selector.substring(dot + 1));
  }

  public static Element of(String selector, String text) {
    return of(selector).text(text);
  }

  /** A style sheet of our own, which must not be escaped. */
  public static Element style(String css) {
    Element style = new Element("style");
    style.content.append(css);
    return style;
  }

  public Element with(String attribute, String value) {
    attributes.append(' ').append(attribute).append("=\"").append(escaped(value)).append('"');
    return this;
  }

  public Element with(String attribute, double value) {
    return with(attribute, NumberFormats.coordinate(value));
  }

  public Element text(String text) {
    content.append(escaped(text));
    return this;
  }

  /** The children are written out now, so later changes to them do not show. */
  public Element add(Element... children) {
    return add(Arrays.stream(children));
  }

  public Element add(Stream<Element> children) {
    children.forEachOrdered(content::append);
    return this;
  }

  @Override
  public String toString() {
    return "<"
        + name
        + attributes
        + (name.equals("meta") ? "/>" : ">" + content + "</" + name + ">");
  }

  private static String escaped(String text) {
    return UserText.printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
