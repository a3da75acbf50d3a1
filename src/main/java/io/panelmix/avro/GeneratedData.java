package io.panelmix.avro;

import io.panelmix.schema.PanelSnapshot;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.data.TimeConversions;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Avro's data model for the classes generated from {@code schemas/}. It loads those classes itself,
 * and no others by name, so an application's JVM-wide list of trusted classes need not change.
 */
final class GeneratedData extends SpecificData {
  static final GeneratedData MODEL = new GeneratedData();

  private static final String PACKAGE = PanelSnapshot.class.getPackageName();

  private final Map<String, Class<?>> classes = new ConcurrentHashMap<>();

  private GeneratedData() {
    addLogicalTypeConversion(new TimeConversions.TimestampMillisConversion());
  }

  static Schema schemaOf(Class<? extends SpecificRecord> type) {
    return MODEL.getSchema(type);
  }

  @Nullable Object defaultOf(Schema.Field field) {
    return deepCopy(field.schema(), getDefaultValue(field));
  }

  @Override
  public Class<?> getClass(Schema schema) {
    boolean named = schema.getType() == Schema.Type.RECORD || schema.getType() == Schema.Type.ENUM;
    return named && PACKAGE.equals(schema.getNamespace())
        ? classes.computeIfAbsent(schema.getFullName(), GeneratedData::load)
        : super.getClass(schema);
  }

  private static Class<?> load(String name) {
    try {
      return Class.forName(name);
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException("no class was generated for " + name, e);
    }
  }
}
