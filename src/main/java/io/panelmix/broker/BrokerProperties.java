package io.panelmix.broker;

import java.util.Map;
import java.util.Properties;

/** The configuration of a node that is both broker and controller, and quick to start. */
final class BrokerProperties {
  static final int NODE_ID = 1;
  static final String CONTROLLER = "CONTROLLER";

  private static final Map<String, String> SINGLE =
      Map.of(
          "offsets.topic.num.partitions", "1",
          "offsets.topic.replication.factor", "1",
          "transaction.state.log.num.partitions", "1",
          "transaction.state.log.replication.factor", "1",
          "transaction.state.log.min.isr", "1",
          "share.coordinator.state.topic.replication.factor", "1",
          "share.coordinator.state.topic.min.isr", "1");

  private static final Map<String, String> SMALL =
      Map.of(
          "num.network.threads", "2",
          "num.io.threads", "2",
          "background.threads", "2",
          "log.cleaner.dedupe.buffer.size", Integer.toString(8 << 20),
          "log.index.size.max.bytes", Integer.toString(1 << 20));

  /** With one node and no network, there is nothing for long timeouts to ride out. */
  static final Map<String, String> QUICK =
      Map.of(
          "group.initial.rebalance.delay.ms", "0",
          "group.min.session.timeout.ms", "1000",
          "group.consumer.min.heartbeat.interval.ms", "500",
          "group.consumer.heartbeat.interval.ms", "1000",
          "group.consumer.min.session.timeout.ms", "1000",
          "group.consumer.session.timeout.ms", "15000",
          "transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");

  private BrokerProperties() {}

  static Properties of(int port, int controllerPort, Storage storage) {
    String clients = "CLIENTS://" + Ports.LOOPBACK + ":" + port;
    String controller = Ports.LOOPBACK + ":" + controllerPort;
    Properties node = new Properties();
    node.put("process.roles", "broker,controller");
    node.put("node.id", Integer.toString(NODE_ID));
    node.put("log.dirs", storage.directory().toString());
    // Without it, the next start on this data waits for the old registration to expire.
    node.put("controlled.shutdown.enable", Boolean.toString(storage.isKept()));
    node.put("listeners", clients + "," + CONTROLLER + "://" + controller);
    node.put("advertised.listeners", clients);
    node.put("listener.security.protocol.map", "CLIENTS:PLAINTEXT," + CONTROLLER + ":PLAINTEXT");
    node.put("inter.broker.listener.name", "CLIENTS");
    node.put("controller.listener.names", CONTROLLER);
    node.put("controller.quorum.voters", NODE_ID + "@" + controller);
    node.putAll(SINGLE);
    node.putAll(SMALL);
    node.putAll(QUICK);
    return node;
  }
}
