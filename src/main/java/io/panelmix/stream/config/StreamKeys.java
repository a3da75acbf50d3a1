package io.panelmix.stream.config;

import io.panelmix.files.text.Cells;
import io.panelmix.files.time.TimeStep;
import io.panelmix.panel.Panel;
import io.panelmix.stream.series.CalendarStep;
import io.panelmix.stream.series.Window;
import io.panelmix.worker.config.ConfigKey;
import io.panelmix.worker.config.SettingParsers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The settings that only the stream has. */
public final class StreamKeys {
  private static final List<ConfigKey<?>> ALL = new ArrayList<>();
  private static final Pattern DAYS = Pattern.compile("(?i)(\\d{1,6}(?:\\.\\d{1,9})?) ?([dw])");
  private static final Duration LONGEST = Duration.ofDays(365_000);

  public static final ConfigKey<String> PANEL_ID =
      of(
          "panel-id",
          "",
          text -> text,
          "The panel that all events belong to. Give this or panel-field.");
  public static final ConfigKey<String> PANEL_FIELD =
      of(
          "panel-field",
          "",
          text -> text,
          "The field that names each event's panel. Assignments are then keyed PANEL/ENTITY.");
  public static final ConfigKey<String> ENTITY_FIELD =
      of(
          "entity-field",
          "entity",
          text -> text,
          "The field with the entity's id. Write a nested field as user.id.");
  public static final ConfigKey<String> TIME_FIELD =
      of(
          "time-field",
          "time",
          text -> text,
          "The field with the time, in epoch milliseconds or ISO 8601; none takes the Kafka timestamp.");
  public static final ConfigKey<String> STATE_FIELD =
      of("state-field", "state", text -> text, "The field with the state.");
  public static final ConfigKey<String> FORGET_FIELD =
      of(
          "forget-field",
          "forget",
          text -> text,
          "The field that, when true, asks to forget the event's entity.");
  public static final ConfigKey<List<String>> STATES =
      of(
          "states",
          "",
          StreamKeys::names,
          "Every state, as a,b,c; an event with another is a dead letter. Default: learned from each sample.");
  public static final ConfigKey<Integer> TOP_STATES =
      of(
          "top-states",
          "20",
          SettingParsers.whole(1, Panel.MAX_STATES - 1),
          "The most learned states. Rarer ones are pooled as '" + StreamSettings.POOLED + "'.");
  public static final ConfigKey<Double> RARE_SHARE =
      of(
          "rare-share",
          "0.001",
          number(1),
          "A learned state with less than this share of the steps is pooled too.");
  public static final ConfigKey<Optional<CalendarStep>> TIME_STEP =
      of(
          "time-step",
          "event",
          StreamKeys::step,
          "One step: event, or a calendar interval in UTC such as 30s, 5min, 1h, 1d, 1w, 1mo, 1q or 1y, with the last state carried forward.");
  public static final ConfigKey<Duration> SESSION_GAP =
      of(
          "session-gap",
          "",
          StreamKeys::positive,
          "A silence longer than this, as 30m, breaks a series. Default: none does.");
  public static final ConfigKey<Window> WINDOW =
      of(
          "window",
          "1000",
          StreamKeys::window,
          "What is kept of each entity, back from its newest event: a number of steps, or a time such as 12h or 90d.");
  public static final ConfigKey<Duration> GRACE =
      of(
          "grace",
          "1m",
          StreamKeys::span,
          "How far an event may lie behind its entity's newest. Later ones are counted and left out. It delays nothing.");
  public static final ConfigKey<Duration> MAX_AHEAD =
      of(
          "max-ahead",
          "1d",
          StreamKeys::span,
          "An event further in the future than this is a dead letter.");
  public static final ConfigKey<Duration> EXPIRE_AFTER =
      of(
          "expire-after",
          "",
          StreamKeys::positive,
          "Remove an entity that is idle for this long in event time, as 90d. Default: never.");
  public static final ConfigKey<Duration> REFRESH =
      of(
          "refresh",
          "1h",
          StreamKeys::positive,
          "How often to publish a snapshot, if it has changed. The first comes within a minute.");
  public static final ConfigKey<Integer> MAX_ENTITIES =
      of(
          "max-entities",
          "10000",
          SettingParsers.whole(1, 1_000_000),
          "The most entities in a snapshot, as a stable hash sample. Scoring covers all.");
  public static final ConfigKey<Boolean> JSON_ASSIGNMENTS =
      of(
          "assignments-format",
          "avro",
          SettingParsers.choice(List.of("avro", "json"), List.of(false, true)),
          "avro or json.");
  public static final ConfigKey<Double> MIN_CHANGE =
      of(
          "min-change",
          "0.02",
          number(1),
          "Hold back an assignment that keeps its cluster and its flag, and whose chances moved by less than this. 0 publishes every change.");
  public static final ConfigKey<Double> SURPRISE_THRESHOLD =
      of(
          "surprise-threshold",
          "2",
          number(100),
          "The surprise from which an entity is flagged: 2 flags 1 in 100 ordinary ones, and 3 flags 1 in 1,000.");
  public static final ConfigKey<String> EVENTS_TOPIC =
      of("events-topic", "panelmix.events", SettingParsers::topic, "The topic of events.");
  public static final ConfigKey<String> ASSIGNMENTS_TOPIC =
      of(
          "assignments-topic",
          "panelmix.assignments",
          SettingParsers::topic,
          "The topic of assignments.");
  public static final ConfigKey<String> APPLICATION_ID =
      of(
          "application-id",
          "",
          SettingParsers::topic,
          "The group that instances share, and the start of their internal topics' names. Default: panelmix-stream, and the panel id.");
  public static final ConfigKey<Path> STATE_DIR =
      of(
          "state-dir",
          "",
          Path::of,
          "This instance's own folder for its stores, which Kafka can rebuild. Default: one in the temporary folder.");
  public static final ConfigKey<Long> STORE_MEMORY =
      of(
          "store-memory",
          "256m",
          SettingParsers.size("16m", "1024g"),
          "What the stores share outside the heap.");

  private StreamKeys() {}

  public static List<ConfigKey<?>> all() {
    return List.copyOf(ALL);
  }

  private static <T> ConfigKey<T> of(
      String name, String fallback, Function<String, T> parser, String description) {
    ConfigKey<T> setting = ConfigKey.unlisted(name, fallback, parser, description);
    ALL.add(setting);
    return setting;
  }

  private static List<String> names(String text) {
    return Stream.of(text.split("(?<!\\\\),", -1))
        .map(name -> StreamSettings.stateName(name.replace("\\,", ",")))
        .toList();
  }

  private static Function<String, Double> number(int most) {
    return text -> {
      double number = Cells.number(text);
      if (number >= 0 && number <= most) {
        return number;
      }
      throw new IllegalArgumentException("a number from 0 to " + most);
    };
  }

  private static Optional<CalendarStep> step(String text) {
    try {
      return text.matches("(?i)event|row")
          ? Optional.empty()
          : Optional.of(new CalendarStep(TimeStep.parse(text)));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "event, or a length such as 30s, 5min, 1h, 1d, 1w or 1mo", e);
    }
  }

  private static Window window(String text) {
    return Cells.isNumber(text)
        ? Window.ofSteps(SettingParsers.whole(2, Window.MOST_STEPS).apply(text))
        : Window.ofTime(positive(text));
  }

  private static Duration positive(String text) {
    Duration time = span(text);
    if (time.isZero()) {
      throw new IllegalArgumentException("longer than 0");
    }
    return time;
  }

  /** A time as other settings spell it, or in days or weeks. */
  private static Duration span(String text) {
    Matcher days = DAYS.matcher(text);
    Duration time;
    try {
      time =
          days.matches()
              ? SettingParsers.duration(days.group(1) + "h")
                  .multipliedBy(days.group(2).equalsIgnoreCase("d") ? 24 : 7 * 24)
              : SettingParsers.duration(text);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("a time such as 90s, 10m, 2h, 30d or 4w", e);
    }
    if (time.compareTo(LONGEST) > 0) {
      throw new IllegalArgumentException("at most " + LONGEST.toDays() + "d");
    }
    return time;
  }
}
