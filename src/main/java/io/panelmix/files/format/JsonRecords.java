package io.panelmix.files.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.panelmix.files.format.RecordRows.Fields;
import io.panelmix.files.text.ListCell;
import io.panelmix.files.text.Messages;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads JSON Lines, or one array of the same records. A record is an object, whose nested fields
 * get dotted names, or a list of states.
 */
final class JsonRecords implements RecordRows.Records {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(
              JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
              JsonReadFeature.ALLOW_JAVA_COMMENTS,
              JsonReadFeature.ALLOW_YAML_COMMENTS)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .build();

  private final TextInput text;
  private final MeteredReader meter;
  private final JsonParser parser;
  private final Deque<Fields> pending = new ArrayDeque<>();
  private boolean started;
  private boolean wrapped;
  private int line;

  /** An object's values, and apart from them its lists of objects. */
  private record Flat(Map<String, String> values, Map<String, List<Map<String, String>>> nested) {
    Flat() {
      this(new LinkedHashMap<>(), new LinkedHashMap<>());
    }
  }

  JsonRecords(TextInput text) throws IOException {
    this.text = text;
    meter = new MeteredReader(text.reader(), Limits.RECORD_CHARACTERS, "a JSON record");
    parser = FACTORY.createParser(meter);
  }

  @Override
  public @Nullable Fields next() throws IOException {
    try {
      boolean more = true;
      while (pending.isEmpty() && more) {
        more = readRecord();
      }
      return pending.poll();
    } catch (JsonProcessingException e) {
      throw Messages.fault(
          text.skippedLines() + parser.currentLocation().getLineNr(),
          "this is not valid JSON: " + Messages.detail(e.getOriginalMessage()) + ".");
    }
  }

  /** Returns false at the end of the file. */
  private boolean readRecord() throws IOException {
    JsonToken token = parser.nextToken();
    if (token == null) {
      return false;
    }
    boolean first = !started;
    started = true;
    if (wrapped && parser.getParsingContext().getNestingDepth() <= 1 && token.isStructStart()) {
      throw Messages.fault(
          lineOfToken(), "more JSON follows an array of records. Write one record on each line.");
    }
    if (token == JsonToken.END_ARRAY) {
      return true;
    }
    meter.renew();
    line = lineOfToken();
    if (token.isScalarValue()) {
      throw Messages.fault(line, "a JSON record must be an object, or a list of states.");
    }
    if (token == JsonToken.START_ARRAY && parser.nextToken().isStructStart() && first) {
      wrapped = true;
      line = lineOfToken();
      token = parser.currentToken();
      if (token == JsonToken.START_ARRAY) {
        parser.nextToken();
      }
    }
    Flat record = new Flat();
    if (token == JsonToken.START_OBJECT) {
      readObject("", record);
    } else {
      readList("states", record);
    }
    emit(record, first && !wrapped);
    return true;
  }

  private int lineOfToken() {
    return text.skippedLines() + parser.currentTokenLocation().getLineNr();
  }

  private void readObject(String prefix, Flat into) throws IOException {
    checkDepth();
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String own = text.cleaned(parser.currentName(), line);
      String name = prefix.isEmpty() ? own : prefix + own;
      JsonToken token = parser.nextToken();
      if (token == JsonToken.START_OBJECT) {
        readObject(name + ".", into);
      } else if (token == JsonToken.START_ARRAY) {
        parser.nextToken();
        readList(name, into);
      } else {
        into.values.put(name, scalar());
      }
      if (into.values.size() > Limits.COLUMNS) {
        throw Limits.tooWide();
      }
    }
  }

  /** Starts at the first item. A list of lists is neither states nor events, and is left empty. */
  private void readList(String name, Flat into) throws IOException {
    checkDepth();
    ListCell.Builder items = new ListCell.Builder();
    List<Map<String, String>> objects = new ArrayList<>();
    boolean flat = true;
    for (JsonToken token = parser.currentToken();
        token != JsonToken.END_ARRAY;
        token = parser.nextToken()) {
      flat &= token.isScalarValue();
      if (items.size() + objects.size() == Limits.LIST_ITEMS) {
        throw Limits.longList();
      }
      if (token.isScalarValue()) {
        items.add(scalar());
      } else if (token == JsonToken.START_OBJECT) {
        Flat object = new Flat();
        readObject("", object);
        objects.add(object.values);
      } else {
        parser.nextToken();
        readList(name, new Flat());
      }
    }
    if (objects.isEmpty()) {
      into.values.put(name, flat ? items.build() : "");
    } else {
      into.nested.put(name, objects);
    }
  }

  private void checkDepth() {
    if (parser.getParsingContext().getNestingDepth() > Limits.DEPTH) {
      throw Limits.tooDeep();
    }
  }

  private String scalar() throws IOException {
    if (parser.getTextLength() > Limits.CELL_CHARACTERS) {
      throw Limits.longCell();
    }
    return parser.currentToken() == JsonToken.VALUE_NULL
        ? ""
        : text.cleaned(parser.getText(), line);
  }

  private void emit(Flat record, boolean mayBeWholeFile) {
    Optional<String> events =
        record.nested.isEmpty()
            ? Optional.empty()
            : JsonShapes.listOfEvents(record.values, record.nested.keySet());
    if (events.isPresent()) {
      record
          .nested
          .getOrDefault(events.get(), List.of())
          .forEach(
              event ->
                  pending.add(
                      new Fields(line, JsonShapes.joined(record.values, events.get(), event))));
    } else if (mayBeWholeFile && JsonShapes.listsSeriesById(record.values)) {
      record.values.forEach(
          (id, states) -> pending.add(new Fields(line, JsonShapes.series(id, states))));
    } else {
      pending.add(new Fields(line, record.values));
    }
  }
}
