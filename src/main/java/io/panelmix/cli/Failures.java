package io.panelmix.cli;

import io.panelmix.analysis.TimeLimitException;
import io.panelmix.cli.console.CommandFailure;
import io.panelmix.files.text.ReadException;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.UserText;
import io.panelmix.sampler.OutOfReachException;
import java.io.PrintWriter;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever ended a command into one line on standard error and an exit code. */
final class Failures {
  static final int FAILURE = 1;
  static final int BAD_INPUT = 2;
  static final int OUT_OF_REACH = 3;

  private Failures() {}

  static int report(Throwable failure, PrintWriter err) {
    say(err, explain(failure));
    LoggerFactory.getLogger(Main.class).debug("the command failed", failure);
    if (failure instanceof OutOfReachException) {
      return OUT_OF_REACH;
    }
    return failure instanceof InvalidInputException ? BAD_INPUT : FAILURE;
  }

  private static String explain(Throwable failure) {
    if (ranOutOfHeap(failure)) {
      long megabytes = Runtime.getRuntime().maxMemory() >> 20;
      return "out of memory with a heap of %s MiB. Give Java more, as in JAVA_OPTS=-Xmx%sm, or lower"
              .formatted(megabytes, 2 * megabytes)
          + " --memory or --draws.";
    }
    if (failure instanceof NoClassDefFoundError && !hasBroker()) {
      return "the embedded broker is not installed: the jars of lib/broker are missing. Use the"
          + " whole archive, or give worker, publish and watch a Kafka of your own.";
    }
    boolean foreseen =
        failure instanceof InvalidInputException
            || failure instanceof OutOfReachException
            || failure instanceof TimeLimitException
            || failure instanceof CommandFailure;
    return foreseen
        ? ReadException.onCommandLine(failure)
        : failure + " (set PANELMIX_DEBUG=debug for details)";
  }

  private static boolean hasBroker() {
    return Failures.class.getResource("/kafka/server/KafkaRaftServer.class") != null;
  }

  static int reportUsage(ParameterException failure) {
    CommandLine command = failure.getCommandLine();
    PrintWriter err = command.getErr();
    say(err, String.valueOf(failure.getMessage()));
    if (command.getParent() == null && !(failure instanceof UnmatchedArgumentException)) {
      command.usage(err);
    } else {
      UnmatchedArgumentException.printSuggestions(failure, err);
      err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    }
    return BAD_INPUT;
  }

  static int reportLostOutput(PrintWriter err) {
    say(err, "cannot write to standard output");
    return FAILURE;
  }

  private static boolean ranOutOfHeap(Throwable failure) {
    Throwable cause = failure.getCause();
    return failure instanceof OutOfMemoryError || (cause != null && ranOutOfHeap(cause));
  }

  private static void say(PrintWriter err, String message) {
    err.println("panelmix: " + UserText.printable(message));
  }
}
