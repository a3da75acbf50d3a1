package io.panelmix.worker.client;

import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.UserText;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.FencedMemberEpochException;
import org.apache.kafka.common.errors.InvalidTopicException;
import org.apache.kafka.common.errors.RecordBatchTooLargeException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.StaleMemberEpochException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.UnknownMemberIdException;
import org.apache.kafka.common.errors.UnsupportedVersionException;

/** The one place that sorts the exceptions of Kafka's clients and puts them into words. */
public final class ClientFaults {
  private static final List<Class<? extends KafkaException>> LASTING =
      List.of(
          AuthenticationException.class,
          AuthorizationException.class,
          FencedInstanceIdException.class,
          InvalidTopicException.class,
          UnsupportedVersionException.class);

  /** The newer group protocol lets these escape from a poll, and then recovers by itself. */
  private static final List<Class<? extends KafkaException>> PASSING_IN_POLL =
      List.of(
          FencedMemberEpochException.class,
          StaleMemberEpochException.class,
          TimeoutException.class,
          UnknownMemberIdException.class);

  private ClientFaults() {}

  /** After any other failure of a poll, the consumer may never deliver again. */
  public static boolean passesInPoll(Throwable fault) {
    return PASSING_IN_POLL.stream().anyMatch(type -> has(fault, type));
  }

  /** Whether only an operator can mend this. Any other failed request is worth another try. */
  public static boolean isLasting(Throwable fault) {
    return fault instanceof KafkaUnavailableException failure
        ? failure.isLasting()
        : LASTING.stream().anyMatch(type -> has(fault, type));
  }

  /** Whether a broker said no, as opposed to not answering. */
  static boolean isRefusal(Throwable fault) {
    return has(fault, ApiException.class) && !has(fault, RetriableException.class);
  }

  /**
   * Whether the brokers' {@code transaction.max.timeout.ms} is lower. There is no type for this.
   */
  public static boolean isTimeoutRefused(Throwable fault) {
    return describe(fault).contains("transaction.max.timeout.ms");
  }

  public static boolean deniesOnly(Throwable fault, String topic) {
    return chain(fault)
        .anyMatch(
            cause ->
                cause instanceof TopicAuthorizationException denial
                    && denial.unauthorizedTopics().equals(Set.of(topic)));
  }

  public static boolean isTooLarge(Throwable fault) {
    return has(fault, RecordTooLargeException.class)
        || has(fault, RecordBatchTooLargeException.class);
  }

  static boolean has(Throwable fault, Class<? extends Throwable> type) {
    return chain(fault).anyMatch(type::isInstance);
  }

  /** The innermost cause, which is the one that says what to mend. */
  public static String describe(Throwable fault) {
    if (chain(fault).anyMatch(ClientFaults::quotesJaas)) {
      return "sasl.jaas.config cannot be parsed; it has the form"
          + " LOGIN_MODULE required username=\"...\" password=\"...\";";
    }
    Throwable root = chain(fault).reduce(fault, (outer, inner) -> inner);
    // A file's exception has only the path as its message.
    String words = root instanceof IOException ? root.toString() : root.getMessage();
    String lead = has(fault, AuthenticationException.class) ? "cannot authenticate: " : "";
    return lead + UserText.printable(Objects.requireNonNullElse(words, root.toString()));
  }

  /** The cause is left out, since its message may quote a secret. */
  public static KafkaUnavailableException failure(String what, Throwable fault) {
    return new KafkaUnavailableException(what + ": " + describe(fault), isLasting(fault));
  }

  /** Makes a client. That opens no connection, so a failure is a fault of the settings. */
  @SuppressWarnings("UnusedException") // It may quote a secret.
  public static <T> T create(Supplier<T> client) {
    try {
      return client.get();
    } catch (KafkaException e) {
      throw new InvalidInputException("the Kafka settings cannot be used: " + describe(e));
    }
  }

  /** Waits for a client's future, which has a timeout of its own. */
  public static <T> T await(Future<T> future) {
    return await(future, Duration.ofNanos(Long.MAX_VALUE));
  }

  /** The same for a future that may outlast the time that is left. */
  @SuppressWarnings("UnusedException") // As the innermost cause, it would hide the message.
  public static <T> T await(Future<T> future, Duration limit) {
    try {
      return future.get(limit.toNanos(), TimeUnit.NANOSECONDS);
    } catch (java.util.concurrent.TimeoutException e) {
      throw new TimeoutException("Kafka did not answer in time");
    } catch (ExecutionException e) {
      throw new KafkaException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted while waiting for Kafka");
    }
  }

  private static boolean quotesJaas(Throwable cause) {
    return Arrays.stream(cause.getStackTrace())
        .anyMatch(frame -> frame.getClassName().endsWith(".JaasConfig"));
  }

  private static Stream<Throwable> chain(Throwable fault) {
    return Stream.iterate(fault, Objects::nonNull, Throwable::getCause);
  }
}
