package io.panelmix.files.format;

import io.panelmix.files.text.ColumnNames;
import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.text.ListCell;
import io.panelmix.files.text.LogNames;
import io.panelmix.files.text.ReadException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The JSON objects that stand for several rows. */
final class JsonShapes {
  private static final Set<String> EVENT_LISTS =
      Set.of("events", "steps", "actions", "activities", "visits", "hits", "records", "data");

  private JsonShapes() {}

  /** Which list of objects holds the object's events. One that is an event itself has none. */
  static Optional<String> listOfEvents(Map<String, String> values, Set<String> lists) {
    Optional<String> named =
        lists.stream()
            .filter(name -> EVENT_LISTS.contains(ColumnNames.key(name)) || LogNames.isPath(name))
            .findFirst();
    boolean isEvent =
        values.keySet().stream()
            .anyMatch(
                name ->
                    LogNames.isEvent(name)
                        || ColumnNames.key(name).matches("event|action|activity"));
    boolean hasState =
        values.entrySet().stream()
            .anyMatch(
                field ->
                    ListCell.isList(field.getValue())
                        || ColumnNames.fits(ColumnRole.STATE, field.getKey())
                        || LogNames.mayBeState(field.getKey()));
    return named
        .or(() -> lists.stream().filter(name -> lists.size() == 1 && !hasState).findFirst())
        .filter(name -> !isEvent);
  }

  /**
   * The fields of an event, after those of its owner. A name that both have gets the list's too.
   */
  static Map<String, String> joined(
      Map<String, String> owner, String list, Map<String, String> event) {
    Map<String, String> row = new LinkedHashMap<>(owner);
    event.forEach(
        (name, value) -> row.put(owner.containsKey(name) ? list + "." + name : name, value));
    return row;
  }

  /** As in <code>{"ann": ["a", "b"], "bob": ["b", "b"]}</code>. */
  static boolean listsSeriesById(Map<String, String> values) {
    if (values.size() < 2
        || !values.values().stream().allMatch(value -> value.isEmpty() || ListCell.isList(value))) {
      return false;
    }
    List<String> known =
        values.keySet().stream()
            .filter(name -> ColumnNames.isKnown(name) && name.chars().noneMatch(Character::isDigit))
            .toList();
    if (known.stream().anyMatch(name -> ColumnNames.fits(ColumnRole.ID, name))) {
      throw new ReadException(
          "this JSON has a list for each column. Write a record for each row, as pandas does with orient='records'.");
    }
    return known.size() * 2 < values.size();
  }

  static Map<String, String> series(String id, String states) {
    Map<String, String> row = new LinkedHashMap<>();
    row.put("id", id);
    row.put("states", states);
    return row;
  }
}
