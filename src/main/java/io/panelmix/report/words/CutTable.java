package io.panelmix.report.words;

import io.panelmix.summary.SegmentTree;
import io.panelmix.summary.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** What the text and the page both tell of the tree of merges. */
public record CutTable(Summary summary, SegmentTree tree) {
  public static final List<String> HEADINGS =
      List.of("Segments", "Confidence", "Information lost", "");

  private static final int MOST_LISTED = 8;

  /** Empty if there is nothing to merge and no cut was asked for. */
  public static Optional<CutTable> of(Summary summary) {
    return summary.clusters().size() > 2 || summary.segmentCount() != null
        ? Optional.of(new CutTable(summary, summary.segmentTree()))
        : Optional.empty();
  }

  /** The cut that was asked for, or else the suggested one. */
  public int shown() {
    return Objects.requireNonNullElse(summary.segmentCount(), tree.suggested());
  }

  public String note() {
    int clusters = tree.cuts().size();
    String advice =
        tree.suggested() == clusters
            ? "The suggested cut merges no clusters."
            : "The suggested cut merges the %s clusters into %s segments."
                .formatted(clusters, tree.suggested());
    return advice
        + " Information is what a series' cluster tells about its transitions, and each merge loses the least of it. Confidence is a series' mean probability of being in its segment."
        + (summary.segmentCount() == null
            ? " --segments K reports a cut, and needs no new run."
            : "");
  }

  /** The few cuts that people act on, and the clusters themselves. */
  public List<List<String>> rows() {
    int clusters = tree.cuts().size();
    return IntStream.rangeClosed(1, clusters)
        .filter(
            count ->
                (count > 1 && count <= MOST_LISTED)
                    || count == clusters
                    || count == shown()
                    || count == tree.suggested())
        .mapToObj(
            count ->
                List.of(
                    Integer.toString(count),
                    NumberFormats.percent(tree.cut(count).confidence()),
                    NumberFormats.percent(tree.cut(count).informationLost()),
                    mark(count)))
        .toList();
  }

  private String mark(int count) {
    List<String> marks = new ArrayList<>();
    if (Objects.equals(summary.segmentCount(), count)) {
      marks.add("chosen");
    }
    if (count == tree.suggested()) {
      marks.add("suggested");
    }
    return String.join(", ", marks);
  }
}
