package io.panelmix.report;

import io.panelmix.Api;
import io.panelmix.panel.Copies;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import io.panelmix.panel.UserText;
import io.panelmix.report.words.NumberFormats;
import io.panelmix.report.words.SummaryCopies;
import io.panelmix.summary.Forecast;
import io.panelmix.summary.Summary;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/**
 * One row for each series: its cluster and confidence, its segment if there are segments, its
 * probability of each cluster and of any other, and, where its last state is known, that state and
 * the probability of each next one. The copies that a frequency made have no row.
 */
@Api
public final class AssignmentsCsv {
  private static final CSVFormat FORMAT =
      CSVFormat.RFC4180.builder().setRecordSeparator('\n').get();

  /**
   * The start of a formula, with its full-width forms. One after a semicolon counts too, because
   * spreadsheets in many countries split there and then ignore the quotes.
   */
  private static final Pattern FORMULA =
      Pattern.compile("(^|;)(?=[\\h\"]*[-=+@\\uFF0D\\uFF1D\\uFF0B\\uFF20])");

  private static final Pattern NEGATIVE_NUMBER = Pattern.compile("-[0-9]+(\\.[0-9]+)?");

  private AssignmentsCsv() {}

  /** Text that a spreadsheet would run as a formula gets a leading apostrophe. */
  public static void write(Summary summary, Appendable out) throws IOException {
    write(summary, SummaryCopies.in(summary), out);
  }

  /**
   * The same, with the panel that was clustered to tell copies from series that are named like
   * them.
   */
  public static void write(Summary summary, Panel panel, Appendable out) throws IOException {
    if (!panel.seriesIds().equals(summary.seriesIds())) {
      throw new InvalidInputException("the panel and the summary have different series");
    }
    write(summary, Copies.in(panel), out);
  }

  private static void write(Summary summary, Copies copies, Appendable out) throws IOException {
    boolean forecasts = summary.forecasts().stream().anyMatch(Objects::nonNull);
    CSVPrinter printer = new CSVPrinter(out, FORMAT);
    List<String> header = new ArrayList<>(List.of("id", "cluster", "confidence"));
    List<Integer> segments = summary.segmentAssignments();
    if (!segments.isEmpty()) {
      header.add("segment");
    }
    summary.clusters().forEach(cluster -> header.add("p_cluster_" + cluster.id()));
    header.add("p_other");
    if (forecasts) {
      header.add("last_state");
      summary.states().forEach(state -> header.add(inert("p_next_" + state)));
    }
    printer.printRecord(header);
    for (int series : copies.originals().toArray()) {
      List<String> row = row(summary, series, segments);
      row.addAll(Collections.nCopies(header.size() - row.size(), ""));
      printer.printRecord(row);
    }
    printer.flush();
  }

  /** The text as this file spells it: printable, and with an apostrophe before any formula. */
  public static String inert(String text) {
    return NEGATIVE_NUMBER.matcher(text).matches()
        ? text
        : FORMULA.matcher(UserText.printable(text)).replaceAll("$1'");
  }

  private static List<String> row(Summary summary, int series, List<Integer> segments) {
    List<String> row = new ArrayList<>();
    row.add(inert(summary.seriesIds().get(series)));
    row.add(summary.assignments().get(series).toString());
    row.add(probability(summary.confidences().get(series)));
    if (!segments.isEmpty()) {
      row.add(segments.get(series).toString());
    }
    Map<Integer, Float> memberships = new HashMap<>();
    summary.memberships().get(series).forEach(m -> memberships.put(m.cluster(), m.probability()));
    summary.clusters().forEach(c -> row.add(probability(memberships.getOrDefault(c.id(), 0f))));
    row.add(probability(1 - memberships.values().stream().mapToDouble(p -> p).sum()));
    Forecast forecast = summary.forecasts().get(series);
    if (forecast != null) {
      row.add(inert(summary.states().get(forecast.from())));
      forecast.probabilities().forEach(probability -> row.add(probability(probability)));
    }
    return row;
  }

  private static String probability(double value) {
    return NumberFormats.plain(Math.round(value * 1e6) / 1e6);
  }
}
