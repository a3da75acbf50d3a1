package io.panelmix.broker;

import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.utils.Time;

/** A single-node Kafka that listens on the loopback interface only. */
public final class LocalBroker implements AutoCloseable {
  private final KafkaRaftServer server;
  private final Storage storage;
  private final int port;
  private boolean closed;

  private LocalBroker(KafkaRaftServer server, Storage storage, int port) {
    this.server = server;
    this.storage = storage;
    this.port = port;
  }

  /** Starts a broker whose data is deleted when it closes. Port 0 picks a free port. */
  public static LocalBroker start(int port) {
    int claimed = Ports.claim(port);
    return start(claimed, Storage.temporary(), Map.of());
  }

  /**
   * Starts a broker that keeps its data, and finds it again at the next start.
   *
   * @param overrides broker properties that replace the defaults
   */
  public static LocalBroker start(int port, Path dataDirectory, Map<String, String> overrides) {
    int claimed = Ports.claim(port);
    return start(claimed, Storage.keptIn(dataDirectory), overrides);
  }

  private static LocalBroker start(int port, Storage storage, Map<String, String> overrides) {
    try {
      Properties properties = BrokerProperties.of(port, Ports.claim(0), storage);
      properties.putAll(overrides);
      storage.formatIfNew();
      KafkaRaftServer server =
          new KafkaRaftServer(KafkaConfig.fromProps(properties, false), Time.SYSTEM);
      server.startup();
      return new LocalBroker(server, storage, port);
    } catch (RuntimeException | LinkageError e) {
      storage.close();
      throw e;
    }
  }

  public int port() {
    return port;
  }

  public String bootstrapServers() {
    return Ports.LOOPBACK + ":" + port;
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      try (storage) {
        server.shutdown();
        server.awaitShutdown();
      }
    }
  }
}
