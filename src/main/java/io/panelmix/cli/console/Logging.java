package io.panelmix.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.PatternLayout;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.LayoutBase;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import io.panelmix.worker.config.ConfigKey;
import io.panelmix.worker.config.WorkerConfig;
import org.slf4j.LoggerFactory;

/** Points Logback at the command line's configuration, which library users never pick up. */
public final class Logging {
  private static final String CONFIGURATION = "logback.configurationFile";
  private static final String OURS = "io/panelmix/cli/logback.xml";

  private Logging() {}

  /** Must run before the first logger is made. A configuration named by the user wins. */
  public static void start() {
    if (System.getProperty(CONFIGURATION) == null) {
      System.setProperty(CONFIGURATION, OURS);
    }
  }

  /** A worker's log is its only output. Libraries add their warnings to it. */
  public static void forWorker(WorkerConfig configuration) {
    if (!OURS.equals(System.getProperty(CONFIGURATION))) {
      return;
    }
    String format =
        configuration
            .find(ConfigKey.LOG_FORMAT)
            .orElse(Boolean.getBoolean("panelmix.terminal") ? "text" : "json");
    use(format.equals("json") ? new JsonLayout() : textLayout());
    Level level = Level.toLevel(configuration.get(ConfigKey.LOG_LEVEL));
    setLevel("io.panelmix", level);
    setLevel(Logger.ROOT_LOGGER_NAME, level.isGreaterOrEqual(Level.WARN) ? level : Level.WARN);
    // It warns of every refused connection; the worker reports an outage once.
    setLevel("org.apache.kafka.clients.NetworkClient", Level.ERROR);
  }

  /** Kafka ends the process on some faults of its disk, and only its log says why. */
  public static void forBroker() {
    setLevel(Logger.ROOT_LOGGER_NAME, Level.ERROR);
  }

  /** The demo tells of dead letters in its own words. */
  public static void forDemo() {
    setLevel("io.panelmix.worker", Level.OFF);
  }

  private static void setLevel(String logger, Level level) {
    if (OURS.equals(System.getProperty(CONFIGURATION)) && System.getenv("PANELMIX_DEBUG") == null) {
      context().getLogger(logger).setLevel(level);
    }
  }

  private static PatternLayout textLayout() {
    PatternLayout layout = new PatternLayout();
    layout.setPattern("%d{HH:mm:ss} %-5level %msg %kvp%n");
    return layout;
  }

  private static void use(LayoutBase<ILoggingEvent> layout) {
    layout.setContext(context());
    layout.start();
    LayoutWrappingEncoder<ILoggingEvent> encoder = new LayoutWrappingEncoder<>();
    encoder.setCharset(UTF_8);
    encoder.setLayout(layout);
    Logger root = context().getLogger(Logger.ROOT_LOGGER_NAME);
    ((ConsoleAppender<ILoggingEvent>) root.getAppender("stderr")).setEncoder(encoder);
  }

  private static LoggerContext context() {
    return (LoggerContext) LoggerFactory.getILoggerFactory();
  }
}
