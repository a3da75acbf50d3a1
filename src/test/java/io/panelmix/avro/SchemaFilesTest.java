package io.panelmix.avro;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;

/** Rules for every file in {@code schemas/}. */
class SchemaFilesTest {
  private final List<Schema> schemas = SchemaFolder.read(Path.of("schemas"));

  @Test
  void everyFieldIsDocumented() {
    assertThat(fields()).isNotEmpty().allSatisfy(field -> assertThat(field.doc()).isNotBlank());
  }

  /** {@link WireCodec} relies on this to tell bare Avro from the framings. */
  @Test
  void everyRecordBeginsWithAString() {
    assertThat(schemas)
        .extracting(schema -> schema.getFields().get(0).schema().getType())
        .containsOnly(Schema.Type.STRING);
  }

  private Stream<Schema.Field> fields() {
    return schemas.stream()
        .flatMap(SchemaFilesTest::withParts)
        .filter(schema -> schema.getType() == Schema.Type.RECORD)
        .flatMap(record -> record.getFields().stream());
  }

  private static Stream<Schema> withParts(Schema schema) {
    return Stream.concat(
        Stream.of(schema),
        WriterSchemas.parts(schema).stream().flatMap(SchemaFilesTest::withParts));
  }
}
