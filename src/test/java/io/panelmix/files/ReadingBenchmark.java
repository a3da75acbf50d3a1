package io.panelmix.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.panelmix.panel.Panel;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.Locale;

/**
 * Reads long tables of growing size, made on the fly, and prints the CPU time for each row. In
 * linear time that figure stays level. Run it with {@code -Xmx1g}; the argument is the most rows.
 */
public final class ReadingBenchmark {
  private static final List<String> STATES = List.of("school", "work", "jobless", "retired");

  /** A prime, so that stepping by it visits every row once, in a scattered order. */
  private static final long STRIDE = 1_000_003;

  private ReadingBenchmark() {}

  public static void main(String[] args) {
    int most = args.length > 0 ? Integer.parseInt(args[0]) : 10_000_000;
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    System.out.println("rows series transitions seconds ns/row");
    for (int length : new int[] {50, 5, Integer.MAX_VALUE}) {
      for (int rows : length == 50 ? List.of(most / 10, most / 4, most) : List.of(most)) {
        long start = clock.getCurrentThreadCpuTime();
        Panel panel =
            PanelFiles.read(table(rows, Math.min(length, rows)), ReadOptions.defaults()).panel();
        long nanos = clock.getCurrentThreadCpuTime() - start;
        System.out.printf(
            Locale.ROOT,
            "%d %d %d %.1f %d%n",
            rows,
            panel.seriesCount(),
            panel.transitionCount(),
            nanos / 1e9,
            nanos / rows);
      }
    }
  }

  private static InputStream table(int rows, int length) {
    return new InputStream() {
      private byte[] line = "id,time,state\n".getBytes(UTF_8);
      private int position;
      private long written;

      @Override
      public int read(byte[] target, int offset, int count) {
        int done = 0;
        while (done < count && (position < line.length || nextLine())) {
          target[offset + done++] = line[position++];
        }
        return done == 0 && count > 0 ? -1 : done;
      }

      @Override
      public int read() {
        return position < line.length || nextLine() ? line[position++] : -1;
      }

      private boolean nextLine() {
        if (written == rows) {
          return false;
        }
        long row = written++ * STRIDE % rows;
        String state = STATES.get((int) (row * row / 7 % STATES.size()));
        line = ("person" + row / length + "," + row % length + "," + state + "\n").getBytes(UTF_8);
        position = 0;
        return true;
      }
    };
  }
}
