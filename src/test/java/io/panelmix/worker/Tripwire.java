package io.panelmix.worker;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Holds a worker's process at a chosen point, so that a test can strike there. It uses files. */
record Tripwire(Path armed, Path reached) {
  static Tripwire at(Path folder, String point) {
    return new Tripwire(folder.resolve(point + ".armed"), folder.resolve(point + ".reached"));
  }

  /** In the worker: if the wire is armed, waits here until it is lifted. */
  void pass() {
    if (armed.toFile().renameTo(reached.toFile())) {
      TestStream.eventually().until(() -> !Files.exists(reached));
    }
  }

  /** In the test: arms the wire, and feeds the worker until it is held. */
  void trip(Runnable feed) throws IOException {
    Files.createFile(armed);
    feed.run();
    TestStream.eventually().alias(reached.toString()).until(() -> Files.exists(reached));
  }

  void lift() throws IOException {
    Files.delete(reached);
  }
}
