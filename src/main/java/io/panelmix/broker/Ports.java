package io.panelmix.broker;

import io.panelmix.model.Ranges;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/** Tries a port before Kafka does, which takes seconds to report one that is taken. */
final class Ports {
  static final String LOOPBACK = "127.0.0.1";

  private Ports() {}

  /** The port itself if it is free, or for 0 some free port. */
  static int claim(int port) {
    Ranges.check("the port", port, 0, 65_535);
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(InetAddress.getAllByName(LOOPBACK)[0], port));
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(
          "cannot listen on port " + port + " (" + e.getMessage() + "); choose another", e);
    }
  }
}
