package io.panelmix.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.panelmix.analysis.PanelMix;
import io.panelmix.cli.console.Logging;
import io.panelmix.cli.kafka.BrokerCommand;
import io.panelmix.cli.kafka.DeadLettersCommand;
import io.panelmix.cli.kafka.PublishCommand;
import io.panelmix.cli.kafka.StreamCommand;
import io.panelmix.cli.kafka.WatchCommand;
import io.panelmix.cli.kafka.WorkerCommand;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ScopeType;

/** The {@code panelmix} command. Standard output carries results and nothing else. */
@Command(
    name = "panelmix",
    description = "Clusters panels of categorical time series.",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    subcommands = {
      DemoCommand.class,
      RunCommand.class,
      CompareCommand.class,
      ScoreCommand.class,
      ReportCommand.class,
      SimulateCommand.class,
      BrokerCommand.class,
      WorkerCommand.class,
      StreamCommand.class,
      PublishCommand.class,
      WatchCommand.class,
      DeadLettersCommand.class,
    })
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    Logging.start();
    VectorApi.load();
    PrintWriter err = writerOn(FileDescriptor.err);
    Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> Failures.report(failure, err));
    System.exit(execute(writerOn(FileDescriptor.out), err, args));
  }

  /** Runs one command and returns its exit code. */
  static int execute(PrintWriter out, PrintWriter err, String... args) {
    CommandLine commandLine =
        new CommandLine(new Main())
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler((e, arguments) -> Failures.reportUsage(e))
            .setExecutionExceptionHandler((e, command, parsed) -> Failures.report(e, err));
    try {
      int code = commandLine.execute(args);
      return out.checkError() && code == 0 ? Failures.reportLostOutput(err) : code;
    } catch (VirtualMachineError | LinkageError e) {
      return Failures.report(e, err);
    } finally {
      err.flush();
    }
  }

  /** Unlike {@code System.out}, this is UTF-8 in every locale and reports a failed write. */
  private static PrintWriter writerOn(FileDescriptor stream) {
    return new PrintWriter(new FileOutputStream(stream), true, UTF_8);
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"panelmix " + PanelMix.version()};
    }
  }
}
