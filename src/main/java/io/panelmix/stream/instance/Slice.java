package io.panelmix.stream.instance;

import java.time.Duration;

/** A short time for background work, so that events flow and no transaction times out. */
public final class Slice {
  private final long start = System.nanoTime();
  private final long nanos;

  public Slice(Duration length) {
    nanos = length.toNanos();
  }

  public boolean isOver() {
    return System.nanoTime() - start >= nanos;
  }

  public long spentMillis() {
    return Duration.ofNanos(System.nanoTime() - start).toMillis();
  }
}
