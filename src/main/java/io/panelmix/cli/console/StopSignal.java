package io.panelmix.cli.console;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Tells a command of SIGTERM or Ctrl-C, and holds back the exit until the command has closed this,
 * or the grace period is over.
 */
public final class StopSignal implements AutoCloseable {
  /** The share of the grace period to wait; the JVM needs the rest to exit. */
  private static final double WAITING_SHARE = 0.9;

  private final CompletableFuture<Boolean> raised = new CompletableFuture<>();
  private final CompletableFuture<Boolean> cleanedUp = new CompletableFuture<>();
  private final Thread hook;

  public StopSignal(Duration grace) {
    long millis = (long) (WAITING_SHARE * grace.toMillis());
    hook =
        new Thread(
            () -> {
              raised.complete(true);
              cleanedUp.completeOnTimeout(false, millis, TimeUnit.MILLISECONDS).join();
            },
            "panelmix-stop");
    Runtime.getRuntime().addShutdownHook(hook);
  }

  public boolean isRaised() {
    return raised.isDone();
  }

  public void await() {
    raised.join();
  }

  @Override
  public void close() {
    cleanedUp.complete(true);
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException alreadyExiting) {
      // The hook is running, and has just been let go.
    }
  }
}
