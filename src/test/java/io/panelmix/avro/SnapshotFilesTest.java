package io.panelmix.avro;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelmix.panel.InvalidInputException;
import io.panelmix.schema.PanelSnapshot;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class SnapshotFilesTest {
  @Test
  void readsEverySnapshotInOrder() throws IOException {
    Snapshot first = Snapshots.random(1);
    Snapshot second = Snapshots.random(2);
    List<Snapshot> read =
        read(file(SnapshotMapping.toRecord(first), SnapshotMapping.toRecord(second)));
    assertThat(read).hasSize(2);
    Snapshots.assertSame(read.get(0), first);
    Snapshots.assertSame(read.get(1), second);
  }

  @Test
  void aCutEmptyOrInvalidFileIsRefused() {
    PanelSnapshot bad = Snapshots.smallRecord();
    bad.setStates(List.of());
    byte[] two = file(Snapshots.smallRecord(), bad);
    assertRefused(two, "snapshot 2 of the Avro file");
    assertRefused(Arrays.copyOf(two, two.length - 20), "remain");
    assertRefused(file(), "no snapshots");
    assertRefused(new byte[] {'O', 'b'}, "not an Avro container");
  }

  private static byte[] file(PanelSnapshot... records) {
    return Bytes.container(PanelSnapshot.getClassSchema(), "deflate", records);
  }

  private static List<Snapshot> read(byte[] bytes) throws IOException {
    return SnapshotFiles.read(new ByteArrayInputStream(bytes));
  }

  private static void assertRefused(byte[] bytes, String words) {
    assertThatThrownBy(() -> read(bytes))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(words);
  }
}
