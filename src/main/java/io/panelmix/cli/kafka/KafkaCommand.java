package io.panelmix.cli.kafka;

import io.panelmix.avro.RegistryUnavailableException;
import io.panelmix.cli.console.CommandFailure;
import io.panelmix.panel.UserText;
import io.panelmix.worker.client.KafkaUnavailableException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command that uses the network, whose foreseeable failures are told in one line. */
public abstract class KafkaCommand implements Callable<Integer> {
  @Spec private CommandSpec command;

  /** Does the work and gives the exit code. */
  protected abstract int execute();

  @Override
  public final Integer call() {
    try {
      return execute();
    } catch (KafkaUnavailableException | RegistryUnavailableException | UncheckedIOException e) {
      throw new CommandFailure(String.valueOf(e.getMessage()), e);
    }
  }

  protected final PrintWriter out() {
    return command.commandLine().getOut();
  }

  protected final PrintWriter err() {
    return command.commandLine().getErr();
  }

  /** One line on standard error, which may hold users' text. */
  protected final void note(String line) {
    err().println(UserText.printable(line));
  }
}
