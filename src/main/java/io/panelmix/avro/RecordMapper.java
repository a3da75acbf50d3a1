package io.panelmix.avro;

import io.panelmix.model.Model;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/**
 * Copies trees of Java records to and from generated Avro classes whose fields have their names.
 */
final class RecordMapper {
  private static final ClassValue<Shape> SHAPES =
      new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
          return Shape.of(type);
        }
      };

  private RecordMapper() {}

  /**
   * Fields that the record has no component for are left null, for the caller to set. A constant
   * that the schema lacks becomes its enum's default.
   */
  static GenericRecord toAvro(Record value, Schema schema) {
    GenericRecord record = (GenericRecord) GeneratedData.MODEL.newRecord(null, schema);
    for (Method accessor : SHAPES.get(value.getClass()).accessors()) {
      Schema.Field field = schema.getField(accessor.getName());
      if (field != null) {
        record.put(field.pos(), avroValue(call(() -> accessor.invoke(value)), field.schema()));
      }
    }
    return record;
  }

  /** Sets a field that no component fills. */
  static void put(GenericRecord record, String name, Object value) {
    record.put(name, avroValue(value, record.getSchema().getField(name).schema()));
  }

  /**
   * Components that the schema has no field for are taken from {@code others}, or else are empty
   * lists or null.
   */
  static <T> T fromAvro(GenericRecord record, Class<T> type, Map<String, Object> others) {
    Shape shape = SHAPES.get(type);
    @Nullable Object[] values = new Object[shape.accessors().size()];
    for (int index = 0; index < values.length; index++) {
      Method accessor = shape.accessors().get(index);
      String name = accessor.getName();
      values[index] =
          record.hasField(name)
              ? javaValue(record.get(name), accessor.getGenericReturnType())
              : others.getOrDefault(
                  name, accessor.getReturnType() == List.class ? List.of() : null);
    }
    return type.cast(Objects.requireNonNull(call(() -> shape.constructor().newInstance(values))));
  }

  /** The type that an optional value has when it is present; any other schema as it is. */
  static Schema present(Schema schema) {
    return schema.isUnion() ? schema.getTypes().get(1) : schema;
  }

  private static @Nullable Object avroValue(@Nullable Object value, Schema declared) {
    Schema schema = present(declared);
    if (value instanceof List<?> list) {
      return mapped(list, item -> avroValue(item, schema.getElementType()));
    }
    if (value instanceof Record record) {
      return toAvro(record instanceof Model model ? FlatModel.of(model) : record, schema);
    }
    return value instanceof Enum<?> constant
        ? GeneratedData.MODEL.createEnum(
            schema.hasEnumSymbol(constant.name()) ? constant.name() : schema.getEnumDefault(),
            schema)
        : value;
  }

  private static @Nullable Object javaValue(@Nullable Object value, Type type) {
    if (value instanceof List<?> list) {
      Type itemType = ((ParameterizedType) type).getActualTypeArguments()[0];
      return Collections.unmodifiableList(mapped(list, item -> javaValue(item, itemType)));
    }
    if (value instanceof GenericRecord record) {
      return type == Model.class
          ? fromAvro(record, FlatModel.class, FlatModel.FORMAT_1_OPTIONS).toModel()
          : fromAvro(record, (Class<?>) type, Map.of());
    }
    if (value instanceof Enum<?> symbol) {
      return Arrays.stream(((Class<?>) type).getEnumConstants())
          .filter(constant -> ((Enum<?>) constant).name().equals(symbol.name()))
          .findFirst()
          .orElseThrow();
    }
    return value instanceof CharSequence text ? text.toString() : value;
  }

  private static List<@Nullable Object> mapped(
      List<?> list, Function<@Nullable Object, @Nullable Object> change) {
    List<@Nullable Object> items = new ArrayList<>(list.size());
    list.forEach(item -> items.add(change.apply(item)));
    return items;
  }

  private static @Nullable Object call(Reflective operation) {
    try {
      return operation.run();
    } catch (InvocationTargetException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private interface Reflective {
    @Nullable Object run() throws ReflectiveOperationException;
  }

  private record Shape(List<Method> accessors, Constructor<?> constructor) {
    static Shape of(Class<?> type) {
      List<Method> accessors =
          Arrays.stream(type.getRecordComponents()).map(RecordComponent::getAccessor).toList();
      Class<?>[] types = accessors.stream().map(Method::getReturnType).toArray(Class<?>[]::new);
      Object constructor = Objects.requireNonNull(call(() -> type.getDeclaredConstructor(types)));
      return new Shape(accessors, (Constructor<?>) constructor);
    }
  }
}
