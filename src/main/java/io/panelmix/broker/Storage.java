package io.panelmix.broker;

import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.UserText;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** The directory that holds a broker's logs. */
record Storage(Path directory, boolean deletedOnClose) implements AutoCloseable {
  static Storage temporary() {
    try {
      return new Storage(Files.createTempDirectory("panelmix-broker-"), true);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot make a temporary directory: " + e, e);
    }
  }

  /** Kafka stops the whole process when it meets a stranger's files, so they are refused here. */
  static Storage keptIn(Path directory) {
    Storage storage = new Storage(directory.toAbsolutePath(), false);
    String name = "the data directory " + UserText.printable(directory.toString());
    if (storage.directory.toString().contains(",")) {
      throw new InvalidInputException(name + " has a comma in its path, which Kafka cannot take");
    }
    try (Stream<Path> entries = Files.list(Files.createDirectories(directory))) {
      if (!storage.isFormatted() && entries.findAny().isPresent()) {
        throw new InvalidInputException(name + " holds other files; name a new or empty one");
      }
    } catch (IOException e) {
      throw new InvalidInputException(name + " is not a directory that can be written", e);
    }
    return storage;
  }

  void formatIfNew() {
    if (isFormatted()) {
      return;
    }
    try {
      new Formatter()
          .setPrintStream(new PrintStream(OutputStream.nullOutputStream()))
          .setNodeId(BrokerProperties.NODE_ID)
          .setClusterId(Uuid.randomUuid().toString())
          .addDirectory(directory.toString())
          .setMetadataLogDirectory(directory.toString())
          .setControllerListenerName(BrokerProperties.CONTROLLER)
          .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
          .run();
    } catch (Exception e) {
      throw new IllegalStateException("cannot format " + directory + ": " + e.getMessage(), e);
    }
  }

  private boolean isFormatted() {
    return Files.exists(directory.resolve("meta.properties"));
  }

  @Override
  public void close() {
    try {
      if (deletedOnClose) {
        Utils.delete(directory.toFile());
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot delete " + directory, e);
    }
  }
}
