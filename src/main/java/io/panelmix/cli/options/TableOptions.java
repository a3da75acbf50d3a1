package io.panelmix.cli.options;

import io.panelmix.files.Layout;
import io.panelmix.files.ReadOptions;
import io.panelmix.files.Role;
import io.panelmix.model.Ranges;
import io.panelmix.panel.InvalidInputException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** The flags for {@link ReadOptions}. */
public final class TableOptions {
  /** Lists are split at commas; a comma in a name is written with a backslash. */
  private static final String COMMA = "(?<!\\\\),";

  private static final String RECORD = "--record";

  @Option(
      names = "--layout",
      paramLabel = "NAME",
      converter = Converters.ToLayout.class,
      completionCandidates = Converters.ToLayout.class,
      description = "One of ${COMPLETION-CANDIDATES}.")
  private @Nullable Layout layout;

  @Option(
      names = "--id-column",
      paramLabel = "C",
      description = "A name, a number from 1, several such as user,session, or none.")
  private @Nullable String id;

  @Option(
      names = "--time-column",
      paramLabel = "C",
      description = "Of a long table; none if its rows are in order.")
  private @Nullable String time;

  @Option(names = "--state-column", paramLabel = "C", description = "Of a long table or spells.")
  private @Nullable String state;

  @Option(names = "--from-column", paramLabel = "C", description = "Of counts.")
  private @Nullable String from;

  @Option(names = "--to-column", paramLabel = "C", description = "Of counts.")
  private @Nullable String to;

  @Option(
      names = "--count-column",
      paramLabel = "C",
      description = "Of counts; none if each row is one transition.")
  private @Nullable String count;

  @Option(names = "--start-column", paramLabel = "C", description = "Of spells.")
  private @Nullable String start;

  @Option(names = "--end-column", paramLabel = "C", description = "Of spells.")
  private @Nullable String end;

  @Option(
      names = "--duration-column",
      paramLabel = "C",
      description = "Of spells, in place of the end.")
  private @Nullable String duration;

  @Option(
      names = "--order-column",
      paramLabel = "C",
      description = "Orders rows with equal times; none keeps the file's order.")
  private @Nullable String order;

  @Option(
      names = "--frequency-column",
      paramLabel = "C",
      description = "How many equal series a row stands for.")
  private @Nullable String frequency;

  @Option(
      names = "--columns",
      paramLabel = "LIST",
      description = "The columns of states in a wide table, as a,b,c or t1:t12 or 't*'.")
  private List<String> columns = new ArrayList<>();

  @Option(
      names = "--states",
      paramLabel = "LIST",
      description = "All the states, in order, whether or not they occur.")
  private List<String> states = new ArrayList<>();

  @Option(
      names = "--missing",
      paramLabel = "LIST",
      description = "Markers of a missing value, beside NA and the other usual ones.")
  private List<String> missing = new ArrayList<>();

  @Option(
      names = "--recode",
      paramLabel = "OLD=NEW",
      description = "Read one value as another. May be repeated.")
  private Map<String, String> recodes = new LinkedHashMap<>();

  @Option(
      names = "--top-states",
      paramLabel = "N",
      description = "Keep the N most frequent states, and pool the rest.")
  private @Nullable Integer topStates;

  @Option(names = "--drop-repeats", description = "Count a run of one state as a single step.")
  private boolean dropRepeats;

  @Option(
      names = "--time-step",
      paramLabel = "STEP",
      description =
          "One step, as 2, 1y, 3m, 7d or 15min; or wave (each time in the file) or row (each row).")
  private @Nullable String timeStep;

  @Option(
      names = "--time-format",
      paramLabel = "PATTERN",
      description = "How times are written, as d/M/yyyy.")
  private @Nullable String timeFormat;

  @Option(
      names = "--day-start",
      paramLabel = "CLOCK",
      description = "Clock times before this one, as 12:00, belong to the next day.")
  private @Nullable String dayStart;

  @Option(
      names = "--session-gap",
      paramLabel = "LENGTH",
      description = "Count no transition across a longer pause, as 30min.")
  private @Nullable String sessionGap;

  @Option(
      names = "--carry-forward",
      description = "A state holds at each --time-step until the series' next row.")
  private boolean carryForward;

  @Option(
      names = "--carry-until",
      paramLabel = "TIME",
      description = "Carry last states on to this time; end is the last in the file.")
  private @Nullable String carryUntil;

  @Option(
      names = "--spell-end",
      paramLabel = "WORD",
      arity = "1",
      converter = Converters.ToInclusive.class,
      completionCandidates = Converters.ToInclusive.class,
      description = "inclusive if a spell still holds at its end time, else exclusive.")
  private @Nullable Boolean inclusiveEnds;

  @Option(
      names = "--sequence-separator",
      paramLabel = "TEXT",
      description = "What joins the states of a series kept in one cell; '' for letters.")
  private @Nullable String sequenceSeparator;

  @Option(
      names = "--run-lengths",
      negatable = true,
      description = "Whether A/3 is three steps in the state A.")
  private @Nullable Boolean runLengths;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "Of a workbook: a name, or a number from 1.")
  private @Nullable String sheet;

  @Option(
      names = "--covariates-sheet",
      paramLabel = "NAME",
      description = "The same, for the file of covariates.")
  private @Nullable String covariatesSheet;

  @Option(
      names = "--separator",
      paramLabel = "CHAR",
      converter = Converters.ToSeparator.class,
      description = "What separates columns: a character, tab or space.")
  private @Nullable Character separator;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      converter = Converters.ToCharset.class,
      description = "As windows-1251 or GBK.")
  private @Nullable Charset encoding;

  @Option(
      names = "--header",
      negatable = true,
      description = "Whether the first row names the columns.")
  private @Nullable Boolean header;

  @Option(names = "--skip-lines", paramLabel = "N", description = "Lines to pass over at the top.")
  private int skipLines;

  @Option(names = RECORD, paramLabel = "N", description = "Which snapshot of an Avro file, from 1.")
  private @Nullable Integer record;

  static boolean isForTables(OptionSpec option) {
    return option.group().typeInfo().getType() == TableOptions.class
        && !option.longestName().equals(RECORD);
  }

  ReadOptions forPanel(List<String> covariates) {
    ReadOptions.Builder options = builder().states(split(states)).covariates(covariates);
    given(frequency, column -> options.column(Role.FREQUENCY, column));
    return options.build();
  }

  /** A channel has states of its own, and the frequencies of the panel. */
  ReadOptions forChannel() {
    return builder().build();
  }

  @Nullable String frequencyColumn() {
    return frequency;
  }

  ReadOptions forCovariates(List<String> names) {
    ReadOptions.Builder options = ReadOptions.builder().covariates(names).missing(split(missing));
    given(id, column -> options.column(Role.ID, column));
    given(encoding, options::encoding);
    given(covariatesSheet, options::sheet);
    return options.build();
  }

  private ReadOptions.Builder builder() {
    ReadOptions.Builder options =
        ReadOptions.builder().columns(split(columns)).missing(split(missing)).skipLines(skipLines);
    recodes.forEach(options::recode);
    given(id, column -> options.column(Role.ID, column));
    given(time, column -> options.column(Role.TIME, column));
    given(state, column -> options.column(Role.STATE, column));
    given(from, column -> options.column(Role.FROM, column));
    given(to, column -> options.column(Role.TO, column));
    given(count, column -> options.column(Role.COUNT, column));
    given(start, column -> options.column(Role.START, column));
    given(end, column -> options.column(Role.END, column));
    given(duration, column -> options.column(Role.DURATION, column));
    given(order, column -> options.column(Role.ORDER, column));
    given(layout, options::layout);
    options.dropRepeats(dropRepeats).carryForward(carryForward);
    given(carryUntil, options::carryUntil);
    given(topStates, options::topStates);
    given(dayStart, options::dayStart);
    given(sessionGap, options::sessionGap);
    given(runLengths, options::runLengths);
    given(sheet, options::sheet);
    given(timeStep, options::timeStep);
    given(timeFormat, options::timeFormat);
    given(inclusiveEnds, options::inclusiveEnds);
    given(sequenceSeparator, options::sequenceSeparator);
    given(separator, options::separator);
    given(encoding, options::encoding);
    given(header, options::header);
    return options;
  }

  /** The number of the snapshot to take from an Avro file that holds this many. */
  int record(int available) {
    if (record == null && available > 1) {
      throw new InvalidInputException(
          "the file holds " + available + " snapshots; choose one with " + RECORD + " N");
    }
    int chosen = record == null ? 1 : record;
    Ranges.check(RECORD, chosen, 1, available);
    return chosen;
  }

  private static <T> void given(@Nullable T value, Consumer<T> use) {
    if (value != null) {
      use.accept(value);
    }
  }

  public static List<String> split(List<String> lists) {
    return lists.stream()
        .flatMap(list -> Stream.of(list.split(COMMA, -1)))
        .map(item -> item.replace("\\,", ",").strip())
        .toList();
  }
}
