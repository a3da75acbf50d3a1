package io.panelmix.cli;

import static io.panelmix.report.AssignmentsCsv.inert;

import io.panelmix.panel.Panel;
import io.panelmix.report.AssignmentsCsv;
import io.panelmix.scoring.SavedModel;
import io.panelmix.scoring.Score;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/**
 * One row for each scored series, with the columns of {@link AssignmentsCsv} where they mean the
 * same.
 */
final class ScoresCsv {
  private ScoresCsv() {}

  /**
   * Gives the number of series that had unknown values. A row that stands for several equal series
   * is written once.
   */
  static int write(SavedModel model, Panel panel, Stream<Score> scores, Appendable out)
      throws IOException {
    CSVPrinter printer =
        new CSVPrinter(out, CSVFormat.RFC4180.builder().setRecordSeparator('\n').get());
    List<String> header = new ArrayList<>(List.of("id", "cluster", "confidence"));
    model.clusterIds().forEach(id -> header.add("p_cluster_" + id));
    header.addAll(
        List.of("p_new", "surprise", "log_predictive", "transitions", "unknown", "last_state"));
    model.states().forEach(state -> header.add(inert("p_next_" + state)));
    printer.printRecord(header);
    int withUnknown = 0;
    Iterator<Score> next = scores.iterator();
    for (int series = 0; next.hasNext(); series++) {
      Score score = next.next();
      if (panel.frequency(series) > 0) {
        List<String> row = row(panel.seriesIds().get(series), score, model.states());
        row.addAll(Collections.nCopies(header.size() - row.size(), ""));
        printer.printRecord(row);
        withUnknown += Math.min(1, score.unknownValues());
      }
    }
    printer.flush();
    return withUnknown;
  }

  private static List<String> row(String id, Score score, List<String> states) {
    List<String> row =
        new ArrayList<>(
            List.of(inert(id), Integer.toString(score.cluster()), rounded(score.confidence())));
    DoubleStream.concat(
            DoubleStream.of(score.memberships()),
            DoubleStream.of(score.newCluster(), score.surprise(), score.logPredictive()))
        .forEach(value -> row.add(rounded(value)));
    row.add(Integer.toString(score.transitions()));
    row.add(Integer.toString(score.unknownValues()));
    score
        .forecast()
        .ifPresent(
            forecast -> {
              row.add(inert(states.get(forecast.from())));
              forecast.probabilities().forEach(probability -> row.add(rounded(probability)));
            });
    return row;
  }

  private static String rounded(double value) {
    return BigDecimal.valueOf(Math.round(value * 1e6), 6).stripTrailingZeros().toPlainString();
  }
}
