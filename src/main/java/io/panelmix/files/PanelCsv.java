package io.panelmix.files;

import io.panelmix.model.Draw;
import io.panelmix.panel.Copies;
import io.panelmix.panel.Covariate;
import io.panelmix.panel.Panel;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** Writes panels and draws as CSV. */
public final class PanelCsv {
  private static final CSVFormat FORMAT =
      CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();

  private PanelCsv() {}

  /** Writes a wide table. Every series must have come as values, not as counts. */
  public static void writeWide(Panel panel, Appendable out) throws IOException {
    List<int[]> series =
        IntStream.range(0, panel.seriesCount())
            .mapToObj(index -> panel.values(index).orElseThrow())
            .toList();
    int width = series.stream().mapToInt(codes -> codes.length).max().orElse(0);
    CSVPrinter table = FORMAT.print(out);
    table.printRecord(
        Stream.concat(
            Stream.of("id"), IntStream.rangeClosed(1, width).mapToObj(step -> "t" + step)));
    for (int index = 0; index < series.size(); index++) {
      table.print(panel.seriesIds().get(index));
      int[] codes = series.get(index);
      for (int step = 0; step < width; step++) {
        table.print(step < codes.length ? name(panel, codes[step]) : "");
      }
      table.println();
    }
  }

  private static String name(Panel panel, int code) {
    return code == Panel.MISSING ? "NA" : panel.states().get(code);
  }

  /** Writes the level of each series in each covariate. */
  public static void writeCovariates(Panel panel, Appendable out) throws IOException {
    CSVPrinter table = FORMAT.print(out);
    table.printRecord(
        Stream.concat(Stream.of("id"), panel.covariates().stream().map(Covariate::name)));
    for (int series = 0; series < panel.seriesCount(); series++) {
      table.print(panel.seriesIds().get(series));
      for (Covariate covariate : panel.covariates()) {
        int level = covariate.level(series);
        table.print(level == Panel.MISSING ? "NA" : covariate.levels().get(level));
      }
      table.println();
    }
  }

  /** Writes the cluster of each series, counting from 1. */
  public static void writeLabels(List<String> seriesIds, List<Integer> clusters, Appendable out)
      throws IOException {
    CSVPrinter table = FORMAT.print(out);
    table.printRecord("id", "cluster");
    for (int series = 0; series < seriesIds.size(); series++) {
      table.printRecord(seriesIds.get(series), clusters.get(series) + 1);
    }
  }

  /**
   * Writes the ids of the series, then a row of cluster labels for each draw. Copies are left out.
   */
  public static void writeDraws(
      List<String> seriesIds, Copies copies, List<Draw> draws, Appendable out) throws IOException {
    int[] written = copies.originals().toArray();
    FORMAT.print(out).printRecord(IntStream.of(written).mapToObj(seriesIds::get));
    StringBuilder row = new StringBuilder();
    for (Draw draw : draws) {
      row.setLength(0);
      for (int series : written) {
        row.append(draw.partition().label(series) + 1).append(',');
      }
      row.setCharAt(row.length() - 1, '\n');
      out.append(row);
    }
  }
}
