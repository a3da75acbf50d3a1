package io.panelmix.files.text;

import java.util.Set;
import java.util.regex.Pattern;

/**
 * The names of columns in event logs. They are too many and too loose to tell a header or a layout
 * alone, as {@link ColumnNames} do, so they count only beside what a column holds.
 */
public final class LogNames {
  private static final Pattern BETWEEN_WORDS =
      Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})");
  private static final Pattern TIME =
      Pattern.compile(".*(time|stamp|date).*|(.* )?(ts|dt|at|on|when|start|begin|created)");
  private static final Pattern OWN_TIME =
      Pattern.compile("ts|.*(event|creat|occur|start|begin|original).*");
  private static final Pattern EVENT =
      Pattern.compile("(event)?conceptname|(event|activity)(name|type|label)");
  private static final Pattern STATE =
      Pattern.compile(
          "(action|page|screen|stage|state|status|task|behaviou?r)(name|type|code)?|page(path|title)|eventaction|rating|type|channel");
  private static final Pattern ORDER =
      Pattern.compile(
          "(.*(event|hit|step|sort|row|log|action|activity|click|page|session))?(seq|sequence|ordinal)(no|nr|num|number|id|index)?"
              + "|(.*(event|hit|step|sort|action|activity|click))(no|nr|num|number|index|idx|order|position|counter)"
              + "|(row|line)(no|nr|num|number)|nanos|nsec|micros|usec|order|step|position|(spell|episode)(no|nr|num|number)?");
  private static final Pattern PATH =
      Pattern.compile(
          "paths|.*journey|.+sequence|(channel|conversion)path|touchpoints|clickstream");
  private static final Pattern DURATION =
      Pattern.compile(".*(duration|length|dwell).*|(.* )?(dur|len|stay)( .*)?");

  private LogNames() {}

  /** The words of a name in lower case, with a space between each two. */
  public static String spaced(String name) {
    return Cells.folded(BETWEEN_WORDS.matcher(name).replaceAll(" ")).strip();
  }

  /** As {@code event_timestamp} and {@code created_at}. */
  public static boolean isTime(String name) {
    return TIME.matcher(spaced(name)).matches();
  }

  /** Whether a time is that of the event itself, and not that of its upload or its end. */
  public static boolean isOwnTime(String name) {
    return OWN_TIME.matcher(spaced(name)).matches();
  }

  /** As {@code event_name} and {@code concept:name}. */
  public static boolean isEvent(String name) {
    return EVENT.matcher(ColumnNames.key(name)).matches();
  }

  /** As {@code action} and {@code page}, which hold the states if nothing else does. */
  public static boolean mayBeState(String name) {
    return STATE.matcher(ColumnNames.key(name)).matches();
  }

  /** As {@code hit_number} and {@code seq}. */
  public static boolean isOrder(String name) {
    return ORDER.matcher(ColumnNames.key(name)).matches();
  }

  /** As {@code rank}, which may as well be a place in a list of results. */
  public static boolean mayBeOrder(String name) {
    return Set.of("position", "rank", "index", "idx", "no", "nr", "number")
        .contains(ColumnNames.key(name));
  }

  /** As {@code journey}, and the usual names of whole series. */
  public static boolean isPath(String name) {
    return ColumnNames.isSequence(name) || PATH.matcher(ColumnNames.key(name)).matches();
  }

  public static boolean isDuration(String name) {
    return DURATION.matcher(spaced(name)).matches();
  }
}
