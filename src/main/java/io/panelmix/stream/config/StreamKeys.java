package io.panelmix.stream.config;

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

/** The settings that only the stream has. */
public final class StreamKeys {
  private static final List<ConfigKey<?>> ALL = new ArrayList<>();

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
          StreamParsers::names,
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
          StreamParsers.number(1),
          "A learned state with less than this share of the steps is pooled too.");
  public static final ConfigKey<Optional<CalendarStep>> TIME_STEP =
      of(
          "time-step",
          "event",
          StreamParsers::step,
          "One step: event, or a calendar interval in UTC such as 30s, 5min, 1h, 1d, 1w, 1mo, 1q or 1y, with the last state carried forward.");
  public static final ConfigKey<Duration> SESSION_GAP =
      of(
          "session-gap",
          "",
          StreamParsers::positive,
          "A silence longer than this, as 30m, breaks a series. Default: none does.");
  public static final ConfigKey<Window> WINDOW =
      of(
          "window",
          "1000",
          StreamParsers::window,
          "What is kept of each entity, back from its newest event: a number of steps, or a time such as 12h or 90d.");
  public static final ConfigKey<Duration> GRACE =
      of(
          "grace",
          "1m",
          StreamParsers::span,
          "How far an event may lie behind its entity's newest. Later ones are counted and left out. It delays nothing.");
  public static final ConfigKey<Duration> MAX_AHEAD =
      of(
          "max-ahead",
          "1d",
          StreamParsers::span,
          "An event further in the future than this is a dead letter.");
  public static final ConfigKey<Duration> EXPIRE_AFTER =
      of(
          "expire-after",
          "",
          StreamParsers::positive,
          "Remove an entity that is idle for this long in event time, as 90d. Default: never.");
  public static final ConfigKey<Duration> REFRESH =
      of(
          "refresh",
          "1h",
          StreamParsers::positive,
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
          StreamParsers.number(1),
          "Hold back an assignment that keeps its cluster and its flag, and whose chances moved by less than this. 0 publishes every change.");
  public static final ConfigKey<Double> SURPRISE_THRESHOLD =
      of(
          "surprise-threshold",
          "2",
          StreamParsers.number(100),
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
}
