package io.panelmix.avro;

import java.util.List;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;

/** Parses other people's schemas, and refuses those that would be costly to resolve or follow. */
final class WriterSchemas {
  static final int MAX_CHARACTERS = 256 << 10;
  private static final int MAX_DEPTH = 32;

  /** Counted with named types written out, as Avro's resolver writes them out. */
  private static final int MAX_TYPES = 5000;

  private WriterSchemas() {}

  static Schema parse(String json) {
    if (json.length() > MAX_CHARACTERS) {
      throw new OverLimitException(
          "the writer's schema is longer than the limit of " + MAX_CHARACTERS + " characters");
    }
    Schema schema;
    try {
      // A writer's defaults are never used, and checking nested ones can take exponential time.
      schema =
          new Schema.Parser(NameValidator.UTF_VALIDATOR).setValidateDefaults(false).parse(json);
    } catch (RuntimeException e) {
      throw new UndecodableException("the writer's schema is not valid Avro", e);
    }
    return checked(schema);
  }

  static Schema checked(Schema schema) {
    countTypes(schema, 1, 0);
    return schema;
  }

  private static int countTypes(Schema schema, int depth, int before) {
    if (depth > MAX_DEPTH) {
      throw new OverLimitException(
          "the writer's schema is recursive, or deeper than the limit of " + MAX_DEPTH + " levels");
    }
    if (before == MAX_TYPES) {
      throw new OverLimitException(
          "the writer's schema unfolds to more than the limit of " + MAX_TYPES + " types");
    }
    int count = before + 1;
    for (Schema part : parts(schema)) {
      count = countTypes(part, depth + 1, count);
    }
    return count;
  }

  /** The types directly inside a type. */
  static List<Schema> parts(Schema schema) {
    return switch (schema.getType()) {
      case RECORD -> schema.getFields().stream().map(Schema.Field::schema).toList();
      case UNION -> schema.getTypes();
      case ARRAY -> List.of(schema.getElementType());
      case MAP -> List.of(schema.getValueType());
      default -> List.of();
    };
  }
}
