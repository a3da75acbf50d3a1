package io.panelmix.files.text;

import java.util.List;

/** Finds what separates the columns, from the first lines of a file. */
public final class Separators {
  /** On a tie the earlier wins: a comma beside another separator is a decimal mark or prose. */
  private static final List<Character> CANDIDATES = List.of('\t', ';', ',', '|');

  private final List<String> lines;

  public Separators(String sample) {
    lines =
        withoutQuotedText(sample)
            .lines()
            .filter(line -> !line.isBlank() && !line.startsWith("# "))
            .toList();
  }

  private static String withoutQuotedText(String sample) {
    StringBuilder outside = new StringBuilder();
    boolean quoted = false;
    for (int index = 0; index < sample.length(); index++) {
      char letter = sample.charAt(index);
      boolean afterWord = index > 0 && Character.isLetterOrDigit(sample.charAt(index - 1));
      if (letter == '"' && (quoted || !afterWord)) {
        quoted = !quoted;
        outside.append('q');
      } else if (!quoted) {
        outside.append(letter);
      }
    }
    return outside.toString();
  }

  /** The candidate that the most lines have between cells, or else a space. */
  public char best() {
    char best = ',';
    long most = 0;
    for (char candidate : CANDIDATES) {
      long count = linesWith(String.valueOf(candidate));
      if (count > most) {
        best = candidate;
        most = count;
      }
    }
    boolean spaced =
        linesWith(" ") > 2 * most && 2 * (linesWith(" > ") + linesWith(" -> ")) < lines.size();
    // Many series of codes may have just one value.
    boolean codes =
        lines.stream()
            .allMatch(line -> line.chars().allMatch(c -> c == ' ' || (c >= '0' && c <= '9')));
    return spaced && (codes || 2 * linesWith(" ") > lines.size()) ? ' ' : best;
  }

  /** Whether runs of spaces line the columns up, rather than stand for empty cells. */
  public boolean spacesAlign() {
    return lines.stream().map(line -> line.chars().filter(c -> c == ' ').count()).distinct().count()
        > 1;
  }

  private long linesWith(String separator) {
    return lines.stream().filter(line -> line.strip().contains(separator)).count();
  }
}
