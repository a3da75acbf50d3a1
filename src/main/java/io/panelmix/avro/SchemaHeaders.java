package io.panelmix.avro;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Kafka headers that name a value's schema. The value is then bare, and reading it with another
 * schema could succeed with fields swapped.
 */
public final class SchemaHeaders {
  private static final String CONFLUENT = "__value_schema_id";

  /** Those of Apicurio's and Cloudera's serializers, whose ids Confluent's API does not serve. */
  private static final List<String> UNRESOLVED =
      List.of(
          "apicurio.value.globalId",
          "apicurio.value.contentId",
          "apicurio.value.contentHash",
          "apicurio.value.artifactId",
          "value.schema.version.id");

  private SchemaHeaders() {}

  /** Whether a header of this name describes one value, and so must not be copied to another. */
  public static boolean describesValue(String name) {
    return name.endsWith("_schema_id") || name.startsWith("apicurio.") || UNRESOLVED.contains(name);
  }

  /**
   * The value in a framing that {@link WireCodec#decode} reads without the headers.
   *
   * @param headers gives the last value of a header, or null
   * @throws UndecodableException if a header names the schema in a way that cannot be followed
   */
  public static byte[] framed(byte[] value, Function<String, byte @Nullable []> headers) {
    byte[] header = headers.apply(CONFLUENT);
    if (header != null) {
      SchemaReference reference = SchemaReference.startOf(header);
      if (reference == null || reference.length() != header.length) {
        throw new UndecodableException(
            "the header " + CONFLUENT + " is neither the id nor the GUID of an Avro schema");
      }
      byte[] framed = Arrays.copyOf(header, header.length + value.length);
      System.arraycopy(value, 0, framed, header.length, value.length);
      return framed;
    }
    for (String name : UNRESOLVED) {
      if (headers.apply(name) != null && WireCodec.isBare(value)) {
        throw new UndecodableException(
            "the header "
                + name
                + " names a schema that panelmix cannot fetch; have the serializer write the Confluent format");
      }
    }
    return value;
  }
}
