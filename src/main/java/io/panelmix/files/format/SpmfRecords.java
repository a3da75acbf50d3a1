package io.panelmix.files.format;

import io.panelmix.files.text.Cells;
import io.panelmix.files.text.ListCell;
import io.panelmix.files.text.Messages;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the sequences of SPMF, in which -1 ends a set of items and -2 ends the line. */
final class SpmfRecords implements RecordRows.Records {
  private static final Pattern NAME = Pattern.compile("@ITEM=(\\d+)=(.+)");
  private static final Pattern ITEM = Pattern.compile("[\\p{L}\\p{N}][^,;|]*");
  private static final Pattern STAMP = Pattern.compile("<\\d+>");
  private static final Pattern SPACES = Pattern.compile("\\s+");

  private final TextInput text;
  private final MeteredReader meter;
  private final BufferedReader lines;
  private final Map<String, String> names = new HashMap<>();
  private int line;

  SpmfRecords(TextInput text, List<String> notes) {
    this.text = text;
    meter = new MeteredReader(text.reader(), Limits.RECORD_CHARACTERS, "a line");
    lines = new BufferedReader(meter);
    line = text.skippedLines();
    notes.add("this was read as SPMF, in which -1 ends a step and -2 a series.");
  }

  static boolean areIn(String sample) {
    List<List<String>> first =
        sample
            .lines()
            .map(String::strip)
            .filter(SpmfRecords::isData)
            .limit(3)
            .map(line -> List.of(SPACES.split(line, -1)))
            .toList();
    return first.stream().anyMatch(tokens -> tokens.contains("-1"))
        && first.stream()
            .allMatch(
                tokens ->
                    tokens.indexOf("-2") == tokens.size() - 1
                        && !tokens.get(0).equals("-1")
                        && tokens.stream()
                            .allMatch(
                                token ->
                                    token.matches("-[12]")
                                        || ITEM.matcher(token).matches()
                                        || STAMP.matcher(token).matches()));
  }

  private static boolean isData(String line) {
    return !line.isEmpty() && "#%@".indexOf(line.charAt(0)) < 0;
  }

  @Override
  public RecordRows.@Nullable Fields next() throws IOException {
    for (String raw = lines.readLine(); raw != null; raw = lines.readLine()) {
      meter.renew();
      String cleaned = text.cleaned(raw, ++line);
      Matcher name = NAME.matcher(cleaned);
      if (name.matches()) {
        names.put(name.group(1), Cells.clean(name.group(2)));
      } else if (isData(cleaned)) {
        return new RecordRows.Fields(line, Map.of("sequence", items(cleaned)));
      }
    }
    return null;
  }

  private String items(String sequence) {
    ListCell.Builder items = new ListCell.Builder();
    boolean open = false;
    boolean ended = false;
    for (String token : SPACES.split(sequence, -1)) {
      boolean item = ITEM.matcher(token).matches();
      if (item && open) {
        throw Messages.fault(
            line,
            "this SPMF sequence has several items in one set, but a series has one state at each step. Keep one item of each set, or give each set a number of its own.");
      }
      if (ended
          || !(item
              || token.equals("-1")
              || token.equals("-2")
              || STAMP.matcher(token).matches())) {
        throw Messages.fault(
            line, Messages.quoted(token) + " has no place here in an SPMF sequence.");
      }
      if (item) {
        items.add(names.getOrDefault(token, token));
      }
      open = item;
      ended = token.equals("-2");
    }
    return items.size() == 0 ? ListCell.MARK : items.build();
  }
}
