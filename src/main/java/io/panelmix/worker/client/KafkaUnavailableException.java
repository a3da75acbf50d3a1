package io.panelmix.worker.client;

/** Kafka cannot be reached or refuses. The message is plain and holds no secret. */
public final class KafkaUnavailableException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final boolean lasting;

  public KafkaUnavailableException(String message) {
    this(message, false);
  }

  KafkaUnavailableException(String message, boolean lasting) {
    super(message);
    this.lasting = lasting;
  }

  /** Stands in for the cause, which is left out. */
  boolean isLasting() {
    return lasting;
  }
}
