package io.panelmix.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.model.Partition;
import io.panelmix.panel.Panel;
import io.panelmix.summary.Summaries;
import io.panelmix.summary.Summary;
import io.panelmix.support.Panels;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AssignmentsCsvTest {
  @Test
  void hasEachSeriesMembershipsAndForecast() throws IOException {
    Panel panel =
        Panel.builder(List.of("@home"))
            .addValues("=cmd|' /C calc'!A0", 0, 0)
            .addValues("Smith, \"J\"", 0, 0, 0)
            .addValues("-5", 0, 0, 0)
            .addCounts("Zoë", new int[][] {{3}})
            .addCounts("two\nlines", new int[][] {{3}})
            .build();
    List<Partition> draws = new ArrayList<>(Collections.nCopies(7, Partition.of(0, 0, 0, 1, 1)));
    draws.addAll(Collections.nCopies(2, Partition.of(1, 0, 0, 1, 1)));
    draws.add(Partition.of(2, 0, 0, 1, 1));
    assertThat(csv(Summaries.of(panel, draws)).lines())
        .containsExactly(
            "id,cluster,confidence,p_cluster_1,p_cluster_2,p_other,last_state,p_next_@home",
            "'=cmd|' /C calc'!A0,1,0.7,0.7,0.2,0.1,'@home,1",
            "\"Smith, \"\"J\"\"\",1,1,1,0,0,'@home,1",
            "-5,1,1,1,0,0,'@home,1",
            "Zoë,2,1,0,1,0,,",
            "two\\u" + "000alines,2,1,0,1,0,,");
  }

  @Test
  void aPanelOfCountsHasNoForecastColumns() throws IOException {
    Panel counts = Panels.slice(Panels.ofWords(2, "abab"), 0, 1);
    assertThat(csv(Summaries.of(counts, List.of(Partition.of(0)))))
        .isEqualTo("id,cluster,confidence,p_cluster_1,p_other\ns1,1,1,1,0\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"=1+1", "+1", "-1+1", "@SUM(A1)", "  =1", "\t=1", "\r=1", "＝1", "a;=1", "a;\"=1"})
  void noCellCanStartAFormula(String text) {
    assertThat(AssignmentsCsv.inert(text).split("[;\t\r]", -1))
        .noneMatch(cell -> cell.matches("[ \"]*[-=+@＝].*"));
  }

  private static String csv(Summary summary) throws IOException {
    StringBuilder out = new StringBuilder();
    AssignmentsCsv.write(summary, out);
    return out.toString();
  }
}
