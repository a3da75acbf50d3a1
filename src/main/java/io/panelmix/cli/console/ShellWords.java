package io.panelmix.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.panelmix.panel.UserText;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Writes a command so that a POSIX shell reads back the same words, and a terminal shows it as
 * text.
 */
public final class ShellWords {
  private static final Pattern PLAIN =
      Pattern.compile("[A-Za-z0-9_./,:+@%-][A-Za-z0-9_./,:+@%=-]*");

  private ShellWords() {}

  public static String join(List<String> words) {
    return words.stream().map(ShellWords::quote).collect(joining(" "));
  }

  private static String quote(String word) {
    if (PLAIN.matcher(word).matches()) {
      return word;
    }
    return UserText.printable(word).equals(word)
        ? "'" + word.replace("'", "'\\''") + "'"
        : "$'" + HexFormat.of().withPrefix("\\x").formatHex(word.getBytes(UTF_8)) + "'";
  }
}
