package io.panelmix.report;

import static io.panelmix.report.Pages.parse;
import static io.panelmix.report.Pages.query;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelmix.model.Partition;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import io.panelmix.panel.UserText;
import io.panelmix.report.Examples.Example;
import io.panelmix.summary.Summaries;
import io.panelmix.summary.Summary;
import io.panelmix.summary.Warning;
import io.panelmix.support.Panels;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.w3c.dom.Document;

class ReportsTest {
  static Stream<Example> examples() {
    return Examples.all();
  }

  @ParameterizedTest
  @MethodSource("examples")
  void everyShapeGivesAWholePageAndPrintableText(Example example) throws Exception {
    Summary summary = example.summary();
    Document page = parse(example.html());
    assertThat(query(page, "//section[1]//strong")).isEqualTo(summary.guarantee().name());
    assertThat(query(page, "count(//svg[starts-with(@aria-label, 'Transition matrix')])"))
        .isEqualTo(query(page, "count(//svg[starts-with(@aria-label, 'Sequences')])"))
        .isEqualTo(query(page, "count(//svg[starts-with(@aria-label, 'States over time')])"))
        .isEqualTo(query(page, "count(//svg[starts-with(@aria-label, 'Typical members')])"))
        .isEqualTo(query(page, "count(//svg[starts-with(@aria-label, 'Commonest moves')])"))
        .isEqualTo(Integer.toString(summary.clusters().size() + summary.segments().size()));
    assertThat(
            query(
                page, "//*[@id='cluster-" + summary.clusters().get(0).id() + "']/p[@class='says']"))
        .isEqualTo(summary.description(summary.clusters().get(0).id()));
    assertThat(query(page, "count(//script | //img | //link | //@src | //@onerror)"))
        .isEqualTo("0");
    assertThat(query(page, "count(//@href[not(starts-with(., '#'))])")).isEqualTo("0");
    assertThat(example.html()).doesNotContain("NaN", "Infinity", "\u202e");

    String text = TextReport.render(example.name(), summary);
    assertThat(text.lines().findFirst().orElseThrow()).endsWith(": " + summary.guarantee());
    assertThat(text.lines()).allMatch(line -> line.equals(UserText.printable(line)));
    assertThat(text).endsWith("\n").doesNotContain("\r", "NaN");
  }

  @Test
  void markupStaysText() throws Exception {
    Document page = parse(Examples.hostile().html());
    assertThat(query(page, "//h1"))
        .isEqualTo(Examples.MARKUP + UserText.printable(Examples.CONTROLS));
  }

  @Test
  void bothReportsTellOfWarningsChangesAndRivals() throws Exception {
    Summary summary = Examples.hostile().summary();
    String page = query(parse(HtmlReport.render("t", summary)), "/html/body");
    String text = TextReport.render("t", summary).replaceAll("\\s+", " ");
    for (String report : List.of(page, text)) {
      assertThat(report)
          .contains("may be wrong", "'earlier'", "3 of 4 chains met", "R-hat infinite", "Rival")
          .contains(summary.changes().moved().size() + " series moved")
          .contains(summary.warnings().stream().map(Warning::message).toList());
    }
    assertThat(page)
        .contains("Mode 2", "split merge", "70%", "2 meetings")
        .doesNotContain("Sequences");
  }

  @Test
  void figuresAreThoseOfTheSummaryInAnyLocale() throws Exception {
    Panel panel = Panels.ofWords(3, "aaab".repeat(500), "aaab".repeat(500));
    Summary summary = Summaries.of(panel, Collections.nCopies(200, Partition.of(0, 0)));
    Locale usual = Locale.getDefault();
    try {
      Locale.setDefault(Locale.forLanguageTag("ar-EG"));
      assertThat(TextReport.render("t", summary))
          .contains(
              "Members: s1 (100%), s2 (100%)",
              "Time observed: 'a' 75%, 'b' 25%", "a  0.67  0.33  0.00        3,000   3.0\n")
          .containsPattern("\n +c .* prior only\n");
      Document page = parse(HtmlReport.render("t", summary, panel));
      assertThat(query(page, "//*[@id='cluster-1']//rect/title"))
          .matches("a → a: 0.66. \\(0.6[45]. to 0.68.\\).*");
      assertThat(query(page, "count(//text[. = 'c†'])")).isEqualTo("1");
    } finally {
      Locale.setDefault(usual);
    }
  }

  @Test
  void sequencesNeedValuesOfTheSamePanel() {
    Panel panel = Panels.sticky(6, 2, 9, 2, 1);
    Summary summary = Summaries.exact(panel, Summaries.MODEL, 50).summary();
    assertThat(HtmlReport.render("t", summary, Panels.slice(panel, 0, 6)))
        .isEqualTo(HtmlReport.render("t", summary));
    assertThatThrownBy(() -> HtmlReport.render("t", summary, Panels.slice(panel, 0, 5)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("another panel");
  }
}
