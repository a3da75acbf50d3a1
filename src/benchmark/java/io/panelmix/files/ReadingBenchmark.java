package io.panelmix.files;

import io.panelmix.files.format.ParquetFiles;
import io.panelmix.panel.Panel;
import java.io.IOException;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToLongFunction;
import java.util.function.LongFunction;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/**
 * Reads long tables of growing size, and logs of events in JSON and Parquet, and prints the CPU
 * time for each row. In linear time that figure stays level. Run it with {@code -Xmx1g}; the
 * arguments are the most rows, and then perhaps formats.
 */
public final class ReadingBenchmark {
  private ReadingBenchmark() {}

  public static void main(String[] args) throws IOException {
    int most = args.length > 0 ? Integer.parseInt(args[0]) : 10_000_000;
    System.out.println("format rows series transitions seconds ns/row");
    for (String format :
        args.length > 1
            ? List.of(args).subList(1, args.length)
            : List.of("csv", "json", "parquet")) {
      if (format.equals("csv")) {
        for (int length : new int[] {50, 5, Integer.MAX_VALUE}) {
          for (int rows : length == 50 ? List.of(most / 10, most / 4, most) : List.of(most)) {
            time(format, rows, () -> ScatteredTable.read(rows, Math.min(length, rows)));
          }
        }
      } else {
        readEvents(format, most);
      }
    }
  }

  /** Every event has a time of its own, to the microsecond, and a number that could order it. */
  private static void readEvents(String format, int rows) throws IOException {
    Path file = Files.createTempFile("events", null);
    IntToLongFunction event = row -> row * 1_000_003L % rows;
    LongUnaryOperator time = at -> 1_700_000_000_000_000L + at * 1_234_567;
    LongFunction<String> user = at -> "person" + at / 50;
    LongFunction<String> state = at -> "page" + at * at / 7 % 11;
    try {
      if (format.equals("parquet")) {
        ParquetFiles.write(
            file,
            "required binary user_id (STRING); required int64 time (TIMESTAMP(MICROS,true)); required int32 seq; required binary event (STRING);",
            CompressionCodecName.SNAPPY,
            rows,
            (group, row) -> {
              long at = event.applyAsLong(row);
              group
                  .append("user_id", user.apply(at))
                  .append("time", time.applyAsLong(at))
                  .append("seq", (int) (at % 50))
                  .append("event", state.apply(at));
            });
      } else {
        try (Writer out = Files.newBufferedWriter(file)) {
          for (int row = 0; row < rows; row++) {
            long at = event.applyAsLong(row);
            out.write(
                "{\"user_id\":\""
                    + user.apply(at)
                    + "\",\"time\":\""
                    + Instant.EPOCH
                        .plus(time.applyAsLong(at), ChronoUnit.MICROS)
                        .toString()
                        .replace("Z", "+01:00")
                    + "\",\"seq\":"
                    + at % 50
                    + ",\"event\":\""
                    + state.apply(at)
                    + "\"}\n");
          }
        }
      }
      time(
          format,
          rows,
          () -> PanelFiles.read(file, ReadOptions.builder().timeStep("row").build()).panel());
    } finally {
      Files.delete(file);
    }
  }

  private static void time(String format, int rows, Supplier<Panel> read) {
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    long start = clock.getCurrentThreadCpuTime();
    Panel panel = read.get();
    long nanos = clock.getCurrentThreadCpuTime() - start;
    System.out.printf(
        Locale.ROOT,
        "%s %d %d %d %.1f %d%n",
        format,
        rows,
        panel.seriesCount(),
        panel.transitionCount(),
        nanos / 1e9,
        nanos / rows);
  }
}
