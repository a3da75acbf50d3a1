package io.panelmix.files;

import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import io.panelmix.panel.PanelBuilder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Reads a panel from a text file. */
public final class PanelFiles {
  private PanelFiles() {}

  /** Reads a wide table or a table of transition counts. */
  public static Panel read(Path file) {
    try (CSVParser parser = CSVParser.parse(file, StandardCharsets.UTF_8, CSVFormat.DEFAULT)) {
      List<List<String>> rows = parser.stream().map(CSVRecord::toList).toList();
      List<List<String>> body = rows.subList(1, rows.size());
      return rows.get(0).equals(List.of("id", "from", "to", "count")) ? counts(body) : wide(body);
    } catch (IOException e) {
      throw new InvalidInputException("cannot read " + file, e);
    }
  }

  private static Panel wide(List<List<String>> rows) {
    TreeSet<String> seen = new TreeSet<>();
    rows.forEach(row -> seen.addAll(row.subList(1, row.size())));
    seen.removeAll(List.of("", "NA"));
    List<String> states = List.copyOf(seen);
    PanelBuilder panel = Panel.builder(states);
    for (List<String> row : rows) {
      panel.addValues(row.get(0), row.stream().skip(1).mapToInt(states::indexOf).toArray());
    }
    return panel.build();
  }

  private static Panel counts(List<List<String>> rows) {
    TreeSet<String> seen = new TreeSet<>();
    rows.forEach(row -> seen.addAll(row.subList(1, 3)));
    List<String> states = new ArrayList<>(seen);
    Map<String, int[][]> series = new LinkedHashMap<>();
    for (List<String> row : rows) {
      int[][] counts =
          series.computeIfAbsent(row.get(0), id -> new int[states.size()][states.size()]);
      counts[states.indexOf(row.get(1))][states.indexOf(row.get(2))] +=
          Integer.parseInt(row.get(3));
    }
    PanelBuilder panel = Panel.builder(states);
    series.forEach(panel::addCounts);
    return panel.build();
  }
}
