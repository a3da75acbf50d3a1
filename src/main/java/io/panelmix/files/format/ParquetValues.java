package io.panelmix.files.format;

import io.panelmix.files.text.Cells;
import io.panelmix.files.time.Time;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.UUIDLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;

/** Writes the values of a Parquet column as a CSV export would, with times in ISO 8601. */
final class ParquetValues {
  private static final long NANOSECONDS = 1_000_000_000;
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  private ParquetValues() {}

  static Function<ColumnReader, String> of(PrimitiveType type) {
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
    return switch (type.getPrimitiveTypeName()) {
      case BOOLEAN -> reader -> Boolean.toString(reader.getBoolean());
      case FLOAT -> reader -> Cells.of(Double.parseDouble(Float.toString(reader.getFloat())));
      case DOUBLE -> reader -> Cells.of(reader.getDouble());
      case INT32 -> {
        LongFunction<String> text = ofWhole(meaning);
        yield reader ->
            text.apply(
                isUnsigned(meaning)
                    ? Integer.toUnsignedLong(reader.getInteger())
                    : reader.getInteger());
      }
      case INT64 -> {
        LongFunction<String> text = ofWhole(meaning);
        yield reader -> text.apply(reader.getLong());
      }
      case INT96 ->
          reader -> oldTimestamp(reader.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN));
      case BINARY, FIXED_LEN_BYTE_ARRAY -> reader -> ofBytes(reader.getBinary(), meaning);
    };
  }

  private static boolean isUnsigned(@Nullable LogicalTypeAnnotation meaning) {
    return meaning instanceof IntLogicalTypeAnnotation whole && !whole.isSigned();
  }

  private static LongFunction<String> ofWhole(@Nullable LogicalTypeAnnotation meaning) {
    if (meaning instanceof DateLogicalTypeAnnotation) {
      return day -> LocalDate.ofEpochDay(day).toString();
    }
    if (meaning instanceof TimestampLogicalTypeAnnotation stamp) {
      long perSecond = perSecond(stamp.getUnit());
      String zone = stamp.isAdjustedToUTC() ? "Z" : "";
      return count ->
          timestamp(
                  Math.floorDiv(count, perSecond),
                  Math.floorMod(count, perSecond) * (NANOSECONDS / perSecond))
              + zone;
    }
    if (meaning instanceof TimeLogicalTypeAnnotation clock) {
      return count ->
          DateTimeFormatter.ISO_LOCAL_TIME.format(
              LocalTime.ofNanoOfDay(count * (NANOSECONDS / perSecond(clock.getUnit()))));
    }
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      return digits -> decimal(BigInteger.valueOf(digits), decimal);
    }
    return isUnsigned(meaning) ? Long::toUnsignedString : Long::toString;
  }

  private static long perSecond(LogicalTypeAnnotation.TimeUnit unit) {
    return switch (unit) {
      case MILLIS -> 1000;
      case MICROS -> 1_000_000;
      case NANOS -> NANOSECONDS;
    };
  }

  private static String ofBytes(Binary bytes, @Nullable LogicalTypeAnnotation meaning) {
    if (bytes.length() > Limits.CELL_CHARACTERS) {
      throw Limits.longCell();
    }
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      return decimal(new BigInteger(bytes.getBytes()), decimal);
    }
    if (meaning instanceof UUIDLogicalTypeAnnotation) {
      ByteBuffer bits = bytes.toByteBuffer();
      return new UUID(bits.getLong(), bits.getLong()).toString();
    }
    String text = bytes.toStringUsingUTF8();
    // Ids that are not text must stay apart.
    return meaning == null && text.chars().anyMatch(c -> c == '\ufffd' || Character.isISOControl(c))
        ? HexFormat.of().formatHex(bytes.getBytes())
        : Cells.tidy(text);
  }

  private static String decimal(BigInteger digits, DecimalLogicalTypeAnnotation type) {
    return new BigDecimal(digits, type.getScale()).stripTrailingZeros().toPlainString();
  }

  /** As Spark and Impala write it: the nanosecond of the day, and the Julian day. */
  private static String oldTimestamp(ByteBuffer bits) {
    long nanosecond = bits.getLong();
    return timestamp(
        (bits.getInt() - JULIAN_DAY_OF_1970) * Time.DAY + nanosecond / NANOSECONDS,
        nanosecond % NANOSECONDS);
  }

  private static String timestamp(long second, long nanosecond) {
    LocalDateTime time = LocalDateTime.ofEpochSecond(second, (int) nanosecond, ZoneOffset.UTC);
    return time.getSecond() == 0 && nanosecond == 0 ? time + ":00" : time.toString();
  }
}
