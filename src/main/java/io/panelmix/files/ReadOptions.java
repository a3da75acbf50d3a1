package io.panelmix.files;

import io.panelmix.Api;
import io.panelmix.files.table.EventHints;
import io.panelmix.files.table.ReadHints;
import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.text.ReadException;
import io.panelmix.files.time.TimeParser;
import io.panelmix.files.time.TimeStep;
import io.panelmix.model.Ranges;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import java.nio.charset.Charset;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the reader should be told rather than guess. Immutable. Errors and notes name an option by
 * its flag on the command line, and end with the call of {@link Builder} that does the same.
 */
@Api
public final class ReadOptions {
  /** In place of a column: the table has no ids, or no times. */
  public static final String NO_COLUMN = ReadHints.NO_COLUMN;

  final @Nullable Layout layout;
  final ReadHints hints;

  private ReadOptions(Builder given) {
    layout = given.layout;
    hints =
        new ReadHints(
            layout != null,
            Map.copyOf(given.roles),
            given.columns,
            given.covariates,
            given.states,
            given.missing,
            Map.copyOf(given.recodes),
            given.timeStep,
            given.timeParser,
            given.inclusiveEnds,
            given.sequenceSeparator,
            given.separator,
            given.encoding,
            given.header,
            given.skipLines,
            given.sheet,
            given.runLengths,
            new EventHints(given.dayStart, given.sessionGap, given.carryForward, given.carryUntil),
            given.topStates,
            given.dropRepeats);
    refuseConflicts();
  }

  private void refuseConflicts() {
    TimeStep step = hints.timeStep();
    if (hints.events().carryForward() && !step.hasLength()) {
      throw new ReadException("--carry-forward needs the length of a step, as in --time-step 1q.");
    }
    if (hints.events().sessionGap() != null
        && !step.equals(TimeStep.INFERRED)
        && step.unit() != TimeStep.Unit.ROW) {
      throw new ReadException(
          "--session-gap makes each row a step, so it takes no other --time-step.");
    }

    if (hints.topStates() > 0 && !hints.states().isEmpty()) {
      throw new ReadException(
          "--states lists every state, so it cannot be given with --top-states.");
    }
  }

  public static ReadOptions defaults() {
    return builder().build();
  }

  public static Builder builder() {
    return new Builder();
  }

  /** Starts with everything left to the reader. A column is a name, or a number from 1. */
  public static final class Builder {
    private @Nullable Layout layout;
    private final Map<ColumnRole, String> roles = new EnumMap<>(ColumnRole.class);
    private List<String> columns = List.of();
    private List<String> covariates = List.of();
    private List<String> states = List.of();
    private List<String> missing = List.of();
    private final Map<String, String> recodes = new HashMap<>();
    private TimeStep timeStep = TimeStep.INFERRED;
    private TimeParser timeParser = TimeParser.USUAL;
    private @Nullable Boolean inclusiveEnds;
    private @Nullable String sequenceSeparator;
    private @Nullable Character separator;
    private @Nullable Charset encoding;
    private @Nullable Boolean header;
    private int skipLines;
    private @Nullable String sheet;
    private @Nullable Boolean runLengths;
    private @Nullable Double dayStart;
    private @Nullable TimeStep sessionGap;
    private boolean carryForward;
    private @Nullable String carryUntil;
    private int topStates;
    private boolean dropRepeats;

    private Builder() {}

    public Builder layout(Layout value) {
      layout = value;
      return this;
    }

    /** An id, a time or a state may be spread over several columns, as in {@code "year,month"}. */
    public Builder column(Role role, String column) {
      roles.put(ColumnRole.valueOf(role.name()), column);
      return this;
    }

    /** The columns of states in a wide table: each a column, {@code FIRST:LAST} or {@code t*}. */
    public Builder columns(List<String> value) {
      columns = List.copyOf(value);
      return this;
    }

    /** The names of the columns to read as covariates, each with one value for a series. */
    public Builder covariates(List<String> value) {
      covariates = List.copyOf(value);
      return this;
    }

    /** All the states, in order. They need not occur, and are never taken for missing values. */
    public Builder states(List<String> value) {
      states = List.copyOf(value);
      return this;
    }

    /** Markers of a missing value, beside the usual ones. */
    public Builder missing(List<String> value) {
      missing = List.copyOf(value);
      return this;
    }

    /** Reads one value as another. */
    public Builder recode(String from, String to) {
      recodes.put(from, to);
      return this;
    }

    /** A number, a length such as {@code 3m} or {@code 7d}, {@code wave} or {@code row}. */
    public Builder timeStep(String value) {
      timeStep = TimeStep.parse(value);
      return this;
    }

    /** A pattern of {@link java.time.format.DateTimeFormatter}, such as {@code d/M/yyyy}. */
    public Builder timeFormat(String pattern) {
      timeParser = TimeParser.withPattern(pattern);
      return this;
    }

    /** Whether a spell still holds at its end time. */
    public Builder inclusiveEnds(boolean value) {
      inclusiveEnds = value;
      return this;
    }

    /** What joins the states of a series kept in one cell; empty for one state a character. */
    public Builder sequenceSeparator(String value) {
      sequenceSeparator = value;
      return this;
    }

    public Builder separator(char value) {
      if (value == '"' || value == '\n' || value == '\r') {
        throw new InvalidInputException("a quote or a line end cannot separate columns");
      }
      separator = value;
      return this;
    }

    /** For files without a byte-order mark. */
    public Builder encoding(Charset value) {
      encoding = value;
      return this;
    }

    /** Whether the first row names the columns. */
    public Builder header(boolean value) {
      header = value;
      return this;
    }

    /** Lines to pass over at the top of the file. */
    public Builder skipLines(int value) {
      Ranges.check("the number of lines to skip", value, 0, 1_000_000);
      skipLines = value;
      return this;
    }

    /** The sheet of a workbook: its name, or its number from 1. */
    public Builder sheet(String value) {
      sheet = value;
      return this;
    }

    /** Whether {@code A/3} is three steps in the state {@code A}. */
    public Builder runLengths(boolean value) {
      runLengths = value;
      return this;
    }

    /** A clock time such as {@code 12:00}. Earlier times without a date belong to the next day. */
    public Builder dayStart(String clock) {
      dayStart = TimeParser.secondOfDay(clock);
      return this;
    }

    /** A length such as {@code 30min}. No transition is counted across a longer pause. */
    public Builder sessionGap(String length) {
      sessionGap = TimeStep.parseGap(length);
      return this;
    }

    /** Whether a state holds at each {@link #timeStep} until the next row of its series. */
    public Builder carryForward(boolean value) {
      carryForward = value;
      return this;
    }

    /** Carries states forward up to this time, or with {@code end} to the last one in the file. */
    public Builder carryUntil(String time) {
      carryUntil = time;
      return carryForward(true);
    }

    /** Keeps this many of the most frequent states, and pools the rest as one more. */
    public Builder topStates(int value) {
      Ranges.check("the number of states to keep", value, 1, Panel.MAX_STATES - 1);
      topStates = value;
      return this;
    }

    /** Whether a run of one state counts as a single step. */
    public Builder dropRepeats(boolean value) {
      dropRepeats = value;
      return this;
    }

    public ReadOptions build() {
      return new ReadOptions(this);
    }
  }
}
