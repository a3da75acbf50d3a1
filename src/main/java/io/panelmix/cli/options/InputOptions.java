package io.panelmix.cli.options;

import static java.util.stream.Collectors.joining;

import io.panelmix.avro.Snapshot;
import io.panelmix.avro.SnapshotFiles;
import io.panelmix.cli.console.InputFile;
import io.panelmix.files.Layout;
import io.panelmix.files.PanelReader;
import io.panelmix.files.ReadOptions;
import io.panelmix.files.Reading;
import io.panelmix.files.table.Precedent;
import io.panelmix.files.text.InputStreams;
import io.panelmix.files.text.ReadAdvice;
import io.panelmix.panel.Covariate;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import io.panelmix.panel.UserText;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** Reads a panel for any command that takes one, and says on standard error what was read. */
public final class InputOptions {
  private static final String SAMPLES = "/io/panelmix/samples/";

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @ArgGroup(validate = false, heading = "%nReading the file (each is worked out if not given):%n")
  private TableOptions flags = new TableOptions();

  /** Reads a table or an Avro container; {@code -} is standard input. */
  public Input load(Path file) {
    return load(file, new AddedData());
  }

  /** The same, with its channels and covariates. */
  public Input load(Path file, AddedData added) {

    if (Stream.concat(Stream.of(file), added.files().stream())
            .filter(InputFile.STANDARD_INPUT::equals)
            .count()
        > 1) {
      throw new InvalidInputException("only one file can be standard input");
    }
    List<Integer> periods = added.model().periods();
    Input input =
        read(
            file,
            flags.forPanel(added.ownCovariates()),
            Precedent.ofStates(added.modelStates()),
            periods);
    Panel panel = input.panel();
    for (Path channel : added.channels()) {
      Precedent precedent =
          Precedent.forChannel(panel, flags.frequencyColumn(), added.modelStates(channel));
      Input read = read(channel, flags.forChannel(), precedent, periods);
      boolean clashes =
          panel.channels().containsKey(read.name())
              && Collections.frequency(added.channels(), channel) == 1;
      panel = panel.withChannel(clashes ? channel.toString() : read.name(), read.panel());
    }
    if (added.covariates().isPresent()) {
      panel = withCovariates(panel, added.covariates().get(), added);
    }
    checkHas(panel, added.describe());
    Input whole = input.withPanel(panel);
    whole.describeCovariates().forEach(this::say);
    if (!periods.isEmpty()) {
      whole.longest().ifPresent(longest -> notePeriodsPast(longest, periods));
    }
    return whole;
  }

  /** Reads one of the bundled samples, to which the user's flags do not apply. */
  public Input loadSample(String name) {
    return InputFile.named(
        name,
        () -> {
          try (InputStream content = InputOptions.class.getResourceAsStream(SAMPLES + name)) {
            return fromTable(
                Path.of(name),
                Objects.requireNonNull(content, name),
                ReadOptions.defaults(),
                Precedent.NONE,
                List.of());
          }
        });
  }

  private Input read(Path file, ReadOptions options, Precedent precedent, List<Integer> periods) {
    return InputFile.read(
        file,
        content ->
            SnapshotFiles.isContainer(InputStreams.peek(content, 4))
                ? fromContainer(file, content)
                : fromTable(file, content, options, precedent, periods));
  }

  private Panel withCovariates(Panel panel, Path file, AddedData added) {
    Reading reading =
        InputFile.read(
            file,
            content ->
                PanelReader.readCovariates(
                    panel,
                    content,
                    onDisk(file),
                    flags.forCovariates(added.namedCovariates()),
                    /* unnamedToo= */ added.describe().isEmpty(),
                    ReadAdvice::forCommandLine));
    Stream<Covariate> read = reading.panel().covariates().stream().skip(panel.covariates().size());
    tell(
        file, "covariates", read.map(Covariate::name).map(UserText::quoted).collect(joining(", ")));
    reading.notes().forEach(note -> say("Note: " + note));
    return reading.panel();
  }

  /** Only an Avro file can lack one here, since the readers of tables refuse an unknown name. */
  private static void checkHas(Panel panel, List<String> names) {
    for (String name : names) {
      if (panel.covariates().stream().map(Covariate::name).noneMatch(name::equals)) {
        throw new InvalidInputException(
            "--describe: the snapshot has no covariate " + UserText.quoted(name));
      }
    }
  }

  private void notePeriodsPast(int longest, List<Integer> periods) {
    periods.stream()
        .filter(position -> position > longest)
        .findFirst()
        .ifPresent(
            position ->
                say(
                    "Note: no series reaches position %s of --periods. Positions count the values from 1, and the longest series has %s."
                        .formatted(position, longest)));
  }

  private Input fromTable(
      Path file,
      InputStream content,
      ReadOptions options,
      Precedent precedent,
      List<Integer> periods) {
    Reading reading =
        PanelReader.read(content, onDisk(file), options, precedent, ReadAdvice::forCommandLine);
    Input input = Input.of(file, reading.panel());
    String markers = reading.missingMarkers().stream().map(UserText::quoted).collect(joining(", "));
    tell(
        file,
        reading.layout().label(),
        input.describe()
            + (markers.isEmpty() ? "" : "; missing: " + markers)
            + "; columns: "
            + reading.columns());
    reading.notes().forEach(note -> say("Note: " + note));
    if (!periods.isEmpty()
        && (reading.layout() == Layout.LONG || reading.layout() == Layout.SPELLS)) {
      say(
          "Note: --periods counts from each series' own first row, and a run of times without a row is one position.");
    }
    return input;
  }

  private Input fromContainer(Path file, InputStream content) throws IOException {
    for (OptionSpec given : command.commandLine().getParseResult().matchedOptions()) {
      if (given.group() != null && TableOptions.isForTables(given)) {
        throw new InvalidInputException(given.longestName() + " is for tables, not for Avro files");
      }
    }
    List<Snapshot> snapshots = SnapshotFiles.read(content);
    Input input = Input.of(snapshots.get(flags.record(snapshots.size()) - 1));
    tell(file, "Avro", input.describe());
    return input;
  }

  private static @Nullable Path onDisk(Path file) {
    return file.equals(InputFile.STANDARD_INPUT) ? null : file;
  }

  private void tell(Path file, String layout, String content) {
    say("Read " + InputFile.describe(file) + " (" + layout + "): " + content);
  }

  private void say(String line) {
    command.commandLine().getErr().println(UserText.printable(line));
  }
}
