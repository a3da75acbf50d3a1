package io.panelmix.broker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelmix.panel.InvalidInputException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocalBrokerTest {
  @TempDir Path folder;

  @Test
  void everyListenerIsOnLoopback() {
    try (Storage storage = Storage.keptIn(folder)) {
      Properties properties = BrokerProperties.of(9092, 9093, storage);
      assertThat(properties.getProperty("listeners").split(",", -1))
          .allMatch(listener -> listener.contains("://127.0.0.1:"));
    }
  }

  @Test
  void namesAPortThatIsTaken() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertThatThrownBy(() -> LocalBroker.start(taken.getLocalPort()))
          .hasMessageContaining("cannot listen on port " + taken.getLocalPort());
    }
  }

  @Test
  void leavesAFolderWithOtherFilesAlone() throws IOException {
    Path notes = Files.writeString(folder.resolve("notes.txt"), "mine");
    assertThatThrownBy(() -> LocalBroker.start(0, folder, Map.of()))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("holds other files");
    assertThat(folder.toFile().listFiles()).containsExactly(notes.toFile());
  }

  @Test
  void deletesTemporaryStorageAndKeepsNamedStorage() {
    Path temporary;
    try (Storage storage = Storage.temporary();
        Storage kept = Storage.keptIn(folder)) {
      temporary = storage.directory();
      storage.formatIfNew();
      kept.formatIfNew();
      assertThatThrownBy(() -> Storage.keptIn(folder)).hasMessageContaining("in use");
    }
    assertThat(temporary).doesNotExist();
    assertThat(folder.resolve("meta.properties")).exists();
  }
}
