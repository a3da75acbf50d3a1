package io.panelmix.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.panelmix.Api;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import io.panelmix.report.chart.Element;
import io.panelmix.report.page.Page;
import io.panelmix.summary.Summary;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A summary as one self-contained page, with inline SVG and no scripts. */
@Api
public final class HtmlReport {
  private static final String POLICY = "default-src 'none'; style-src 'unsafe-inline'";

  private HtmlReport() {}

  /** The page from a summary alone, which has everything but the plots over time. */
  public static String render(String title, Summary summary) {
    return page(title, summary, null);
  }

  /**
   * The page with each cluster's plots over time, for the series that have values.
   *
   * @throws InvalidInputException if the summary is not of this panel
   */
  public static String render(String title, Summary summary, Panel panel) {
    if (!panel.digest().equals(summary.provenance().inputDigest())) {
      throw new InvalidInputException(
          "the summary is of another panel: the states, ids or transition counts differ");
    }
    return page(title, summary, panel);
  }

  private static String page(String title, Summary summary, @Nullable Panel panel) {
    Element main = Page.body(title, summary, panel);
    Element html =
        Element.of("html").with("lang", "en").add(head(title), Element.of("body").add(main));
    return "<!DOCTYPE html>\n" + html + "\n";
  }

  private static Element head(String title) {
    return Element.of("head")
        .add(
            Element.of("meta").with("charset", "utf-8"),
            Element.of("meta")
                .with("http-equiv", "Content-Security-Policy")
                .with("content", POLICY),
            Element.of("meta")
                .with("name", "viewport")
                .with("content", "width=device-width, initial-scale=1"),
            Element.of("title", title + " · panelmix"),
            Element.style(styleSheet()));
  }

  private static String styleSheet() {
    try (InputStream in = HtmlReport.class.getResourceAsStream("report.css")) {
      return new String(Objects.requireNonNull(in, "report.css").readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
