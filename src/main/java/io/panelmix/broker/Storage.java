package io.panelmix.broker;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.UserText;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import org.jspecify.annotations.Nullable;

/** The directory that holds a broker's logs. */
final class Storage implements AutoCloseable {
  private static final String LOCK = "panelmix.lock";

  private final Path directory;

  /** Null for a temporary directory, which nobody else knows of. */
  private final @Nullable FileChannel lock;

  private Storage(Path directory, @Nullable FileChannel lock) {
    this.directory = directory;
    this.lock = lock;
  }

  static Storage temporary() {
    try {
      return new Storage(Files.createTempDirectory("panelmix-broker-"), null);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot make a temporary directory: " + e, e);
    }
  }

  /** Kafka stops the whole process when it meets a stranger's files, so they are refused here. */
  static Storage keptIn(Path directory) {
    String name = "the data directory " + UserText.printable(directory.toString());
    if (directory.toAbsolutePath().toString().contains(",")) {
      throw new InvalidInputException(name + " has a comma in its path, which Kafka cannot take");
    }
    try (Stream<Path> entries = Files.list(Files.createDirectories(directory))) {
      if (!isFormatted(directory) && entries.anyMatch(entry -> !entry.endsWith(LOCK))) {
        throw new InvalidInputException(name + " holds other files; name a new or empty one");
      }
      return new Storage(directory.toAbsolutePath(), lock(directory, name));
    } catch (IOException e) {
      throw new InvalidInputException(name + " is not a directory that can be written", e);
    }
  }

  /** Kafka's own lock does not stop a second node, which then brings down the first. */
  private static FileChannel lock(Path directory, String name) throws IOException {
    FileChannel channel = FileChannel.open(directory.resolve(LOCK), CREATE, WRITE);
    try {
      if (channel.tryLock() != null) {
        return channel;
      }
    } catch (OverlappingFileLockException heldInThisProcess) {
      // Refused below, as when another process holds it.
    }
    channel.close();
    throw new InvalidInputException(name + " is in use by another broker");
  }

  Path directory() {
    return directory;
  }

  boolean isKept() {
    return lock != null;
  }

  void formatIfNew() {
    if (isFormatted(directory)) {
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

  private static boolean isFormatted(Path directory) {
    return Files.exists(directory.resolve("meta.properties"));
  }

  @Override
  public void close() {
    try {
      if (lock == null) {
        Utils.delete(directory.toFile());
      } else {
        lock.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot clean up " + directory, e);
    }
  }
}
