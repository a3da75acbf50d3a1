package io.panelmix.report.text;

import io.panelmix.panel.UserText;
import java.util.List;
import java.util.stream.IntStream;

/** Text for the terminal, in sections. A summary from a topic may hold any text at all. */
public final class Lines {
  public static final int WIDTH = 100;

  private static final String INDENT = "  ";

  private final StringBuilder text = new StringBuilder();

  /** One line as it is, but printable. */
  public void raw(String line) {
    text.append(UserText.printable(line).stripTrailing()).append('\n');
  }

  public void section(String heading) {
    raw("");
    raw(heading);
  }

  /** Wraps at spaces, with a hanging indent. */
  public void wrapped(String sentence) {
    StringBuilder line = new StringBuilder(INDENT);
    for (String word : UserText.printable(sentence).split(" ", -1)) {
      if (line.length() + word.length() > WIDTH && !line.toString().isBlank()) {
        raw(line.toString());
        line = new StringBuilder(INDENT + INDENT);
      }
      line.append(word).append(' ');
    }
    raw(line.toString());
  }

  /** Columns aligned on the right, but for the last, which is a remark. */
  void table(List<List<String>> rows) {
    int remark = rows.get(0).size() - 1;
    int[] widths =
        IntStream.range(0, remark)
            .map(
                column ->
                    rows.stream().mapToInt(row -> row.get(column).length()).max().orElseThrow())
            .toArray();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < remark; column++) {
        line.append(INDENT)
            .append(" ".repeat(widths[column] - row.get(column).length()))
            .append(row.get(column));
      }
      raw(line + INDENT + row.get(remark));
    }
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
