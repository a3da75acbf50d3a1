package io.panelmix.avro;

import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.external.Program;
import java.util.List;
import org.junit.jupiter.api.Test;

class HostileInputsTest {
  @Test
  void eachIsRefusedForItsOwnReasonInA48MegabyteHeap() {
    List<String> lines = Program.run(Program.java("-Xmx48m", HostileInputs.class)).lines().toList();
    for (HostileInputs.Case hostile : HostileInputs.all()) {
      String prefix = hostile.name() + ": ";
      assertThat(lines)
          .filteredOn(line -> line.startsWith(prefix))
          .singleElement()
          .satisfies(line -> assertThat(line.substring(prefix.length())).contains(hostile.words()));
    }
  }
}
