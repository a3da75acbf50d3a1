package io.panelmix.cli.console;

import io.panelmix.sampler.SamplingListener;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/** One line on a terminal that shows how far a run is. Anywhere else it prints nothing. */
public final class Progress implements SamplingListener, AutoCloseable {
  private static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(200);
  private static final int BAR_WIDTH = 20;

  private final PrintWriter err;
  private final LongSupplier clock;
  private final long start;
  private volatile long lastDrawn;
  private volatile boolean active;
  private int drawnWidth;

  Progress(PrintWriter err, boolean isTerminal, LongSupplier clock) {
    this.err = err;
    this.clock = clock;
    active = isTerminal;
    start = clock.getAsLong();
    lastDrawn = start;
  }

  /** Java cannot ask whether standard error is a terminal, so the launcher says. */
  public static Progress on(PrintWriter err) {
    return new Progress(err, Boolean.getBoolean("panelmix.terminal"), System::nanoTime);
  }

  @Override
  public void progress(String phase, long done, long total) {
    if (active && clock.getAsLong() - lastDrawn >= PAUSE_NANOS) {
      draw(phase, Math.max(0, Math.min(1, (double) done / Math.max(total, 1))));
    }
  }

  private synchronized void draw(String phase, double share) {
    lastDrawn = clock.getAsLong();
    int filled = (int) (share * BAR_WIDTH);
    String line =
        String.format(
            Locale.ROOT,
            "[%s%s] %3d%%  %d s  %s",
            "#".repeat(filled),
            ".".repeat(BAR_WIDTH - filled),
            (int) (100 * share),
            TimeUnit.NANOSECONDS.toSeconds(lastDrawn - start),
            phase);
    if (active) {
      replaceLine(line);
    }
  }

  /** Pads with spaces rather than escape codes, which old Windows consoles would print. */
  private void replaceLine(String line) {
    err.print("\r" + line + " ".repeat(Math.max(0, drawnWidth - line.length())) + "\r");
    err.flush();
    drawnWidth = line.length();
  }

  @Override
  public synchronized void close() {
    active = false;
    if (drawnWidth > 0) {
      replaceLine("");
    }
  }
}
