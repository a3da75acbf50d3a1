package io.panelmix.stream.instance;

import java.time.Duration;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.Punctuator;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/**
 * Calls a task by the wall clock, so its work goes on when events stop. Streams may close a task
 * and start it again with its stores undone, and a call from before must not outlive that.
 */
public final class Ticker {
  private Cancellable scheduled = () -> {};

  public void start(ProcessingContext context, Duration interval, Punctuator work) {
    stop();
    scheduled = context.schedule(interval, PunctuationType.WALL_CLOCK_TIME, work);
  }

  public void stop() {
    scheduled.cancel();
  }
}
