package io.panelmix.stream;

import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.UserText;
import io.panelmix.stream.config.StreamSettings;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * Says in the user's words why a folder cannot hold the stores, before Streams says so in its own.
 */
final class StateFolder {
  private StateFolder() {}

  static void check(StreamSettings settings) {
    Path folder = settings.stateDirectory().resolve(settings.applicationId());
    String named = "the state-dir " + UserText.printable(settings.stateDirectory().toString());
    try (FileChannel lock =
        FileChannel.open(
            Files.createDirectories(folder).resolve(".lock"),
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE)) {
      if (lock.tryLock() == null) {
        throw new OverlappingFileLockException();
      }
    } catch (OverlappingFileLockException e) {
      throw new InvalidInputException(
          named + " is in use by another instance; give each its own", e);
    } catch (IOException e) {
      throw new InvalidInputException(named + " is not a folder that can be written", e);
    }
  }
}
