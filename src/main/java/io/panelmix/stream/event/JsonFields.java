package io.panelmix.stream.event;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.panelmix.avro.RecordFields;
import io.panelmix.panel.InvalidInputException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Picks a few fields by name from a JSON object, as {@link RecordFields} does from Avro. */
final class JsonFields {
  private static final JsonFactory JSON =
      JsonFactory.builder().disable(JsonFactory.Feature.INTERN_FIELD_NAMES).build();
  private static final byte[] BYTE_ORDER_MARK = {(byte) 0xef, (byte) 0xbb, (byte) 0xbf};

  private JsonFields() {}

  /** No framing of Avro begins with a brace or the mark, but bare Avro may begin like a space. */
  static boolean isJson(byte[] value) {
    int first =
        Arrays.mismatch(value, BYTE_ORDER_MARK) == BYTE_ORDER_MARK.length
            ? BYTE_ORDER_MARK.length
            : 0;
    int start = first;
    while (start < value.length && Character.isWhitespace(value[start])) {
      start++;
    }
    int end = value.length - 1;
    while (end > start && Character.isWhitespace(value[end])) {
      end--;
    }
    return start < value.length && value[start] == '{' && (start == first || value[end] == '}');
  }

  static @Nullable Object[] read(byte[] value, List<String> paths) {
    @Nullable Object[] values = new Object[paths.size()];
    try (JsonParser in = JSON.createParser(value)) {
      in.nextToken();
      readObject(in, "", paths, values);
      if (in.nextToken() != null) {
        throw new InvalidInputException("more follows the JSON object; send one event in a record");
      }
    } catch (IOException e) {
      String cause =
          e instanceof JsonProcessingException json ? json.getOriginalMessage() : e.toString();
      throw new InvalidInputException("the value is not valid JSON: " + cause, e);
    }
    return values;
  }

  private static void readObject(
      JsonParser in, String prefix, List<String> paths, @Nullable Object[] values)
      throws IOException {
    for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
      String path = prefix.isEmpty() ? name : prefix + name;
      JsonToken token = in.nextToken();
      int index = paths.indexOf(path);
      if (index >= 0) {
        values[index] = scalar(in, token);
      } else if (token == JsonToken.START_OBJECT && leadsOn(path + ".", paths)) {
        readObject(in, path + ".", paths, values);
        continue;
      }
      in.skipChildren();
    }
  }

  private static boolean leadsOn(String prefix, List<String> paths) {
    return paths.stream().anyMatch(path -> path.startsWith(prefix));
  }

  /** A number that no long holds stays as it was written, so that an id keeps every digit. */
  private static @Nullable Object scalar(JsonParser in, JsonToken token) throws IOException {
    return switch (token) {
      case VALUE_NULL -> null;
      case VALUE_TRUE, VALUE_FALSE -> in.getBooleanValue();
      case VALUE_NUMBER_INT ->
          in.getNumberType() == JsonParser.NumberType.BIG_INTEGER
              ? in.getText()
              : (Object) in.getLongValue();
      case START_OBJECT -> Schema.Type.RECORD;
      case START_ARRAY -> Schema.Type.ARRAY;
      default -> in.getText();
    };
  }
}
