package io.panelmix.files.text;

import static java.util.Map.entry;
import static java.util.stream.Collectors.joining;

import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Words a reader's error or note for whoever will see it. The readers name options as flags, and
 * show users' text only through {@link Messages}, which guards it from being taken for one.
 */
public final class ReadAdvice {
  /** The call of {@code ReadOptions.Builder} that does what a flag does. */
  static final Map<String, String> CALLS =
      Map.ofEntries(
          entry("--id-column", "column(Role.ID, ...)"),
          entry("--time-column", "column(Role.TIME, ...)"),
          entry("--state-column", "column(Role.STATE, ...)"),
          entry("--from-column", "column(Role.FROM, ...)"),
          entry("--to-column", "column(Role.TO, ...)"),
          entry("--count-column", "column(Role.COUNT, ...)"),
          entry("--start-column", "column(Role.START, ...)"),
          entry("--end-column", "column(Role.END, ...)"),
          entry("--duration-column", "column(Role.DURATION, ...)"),
          entry("--order-column", "column(Role.ORDER, ...)"),
          entry("--frequency-column", "column(Role.FREQUENCY, ...)"),
          entry("--sheet", "sheet(...)"),
          entry("--covariates-sheet", "sheet(...)"),
          entry("--run-lengths", "runLengths(true)"),
          entry("--no-run-lengths", "runLengths(false)"),
          entry("--day-start", "dayStart(...)"),
          entry("--session-gap", "sessionGap(...)"),
          entry("--carry-forward", "carryForward(true)"),
          entry("--carry-until", "carryUntil(...)"),
          entry("--top-states", "topStates(...)"),
          entry("--drop-repeats", "dropRepeats(true)"),
          entry("--layout", "layout(...)"),
          entry("--columns", "columns(...)"),
          entry("--cluster-on", "covariates(...)"),
          entry("--describe", "covariates(...)"),
          entry("--states", "states(...)"),
          entry("--missing", "missing(...)"),
          entry("--recode", "recode(...)"),
          entry("--time-step", "timeStep(...)"),
          entry("--time-format", "timeFormat(...)"),
          entry("--sequence-separator", "sequenceSeparator(...)"),
          entry("--separator", "separator(...)"),
          entry("--encoding", "encoding(...)"),
          entry("--skip-lines", "skipLines(...)"),
          entry("--spell-end", "inclusiveEnds(...)"),
          entry("--header", "header(true)"),
          entry("--no-header", "header(false)"));

  static final Pattern FLAG = Pattern.compile("--[a-z]+(?:-[a-z]+)*");

  /** Printable text never holds a control character, so no user can supply this one. */
  private static final String GUARD = "\0";

  private ReadAdvice() {}

  /** Parts the dashes of printable text from a user, until the message is worded. */
  public static String guarded(String printable) {
    return printable.replace("-", "-" + GUARD);
  }

  public static String forCommandLine(String message) {
    return message.replace(GUARD, "");
  }

  /** The message, and then the Java call for each flag in it. */
  public static String forLibrary(String message) {
    String calls =
        FLAG.matcher(message)
            .results()
            .map(MatchResult::group)
            .distinct()
            .filter(CALLS::containsKey)
            .map(flag -> CALLS.get(flag) + " for " + flag)
            .collect(joining(", "));
    return forCommandLine(message)
        + (calls.isEmpty() ? "" : " (ReadOptions.Builder has " + calls + ".)");
  }
}
