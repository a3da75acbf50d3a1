package io.panelmix.worker.lineage;

import io.panelmix.worker.client.ClientFaults;
import io.panelmix.worker.client.KafkaConnection;
import io.panelmix.worker.client.PartitionScan;
import io.panelmix.worker.config.ConfigKey;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/**
 * Reads the state topic on demand, for many threads. It is locked for one poll at a time, because a
 * reader may wait for the very transaction that needs it next.
 */
final class LineageLog implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(5);
  private static final Duration POLL = Duration.ofMillis(10);

  private final KafkaConnection connection;
  private final String topic;
  private final Consumer<ConsumerRecord<byte[], byte[]>> listener;
  private final org.apache.kafka.clients.consumer.Consumer<byte[], byte[]> reader;
  private final org.apache.kafka.clients.consumer.Consumer<byte[], byte[]> seeker;
  private final Lock lock = new ReentrantLock(true);
  private final Map<Integer, Long> positions = new ConcurrentHashMap<>();
  private volatile int partitions;

  /** The listener hears every committed record, in order for each partition. */
  LineageLog(KafkaConnection connection, Consumer<ConsumerRecord<byte[], byte[]>> listener) {
    this.connection = connection;
    this.listener = listener;
    topic = connection.configuration().get(ConfigKey.STATE_TOPIC);
    reader = connection.newPromptReader(IsolationLevel.READ_COMMITTED);
    seeker = connection.newPromptReader(IsolationLevel.READ_UNCOMMITTED);
  }

  String topic() {
    return topic;
  }

  /** As of the last {@link #readAll}. */
  int partitions() {
    return partitions;
  }

  /** The listener has heard all that is committed before this offset. */
  long position(int partition) {
    return positions.getOrDefault(partition, 0L);
  }

  /**
   * Reads every partition, past anything that another worker may yet turn out to commit.
   *
   * @throws TimeoutException if reading stalls, as it does behind an open transaction
   */
  void readAll() {
    int count = connection.topics().partitions(topic);
    if (count == 0) {
      throw new KafkaException("the topic " + topic + " does not exist");
    }
    partitions = count;
    readUpTo(
        ClientFaults.await(
            connection.endOffsets(named(IntStream.range(0, count).boxed().toList()))));
  }

  /** Reads these partitions as far as their first open transaction. */
  void readStable(Collection<Integer> numbers) {
    readUpTo(ClientFaults.await(connection.stableOffsets(named(numbers))));
  }

  /** Shows the visitor the records from one offset up to another, committed or not. */
  void scan(int partition, long from, long to, Consumer<ConsumerRecord<byte[], byte[]>> visitor) {
    TopicPartition scanned = new TopicPartition(topic, partition);
    synchronized (seeker) {
      seeker.assign(List.of(scanned));
      seeker.seek(scanned, from);
      PartitionScan.upTo(seeker, Map.of(scanned, to), PATIENCE, visitor);
    }
  }

  @Override
  public void close() {
    seeker.wakeup();
    reader.wakeup();
    synchronized (seeker) {
      seeker.close(CloseOptions.timeout(Duration.ZERO));
    }
    lock.lock();
    try {
      reader.close(CloseOptions.timeout(Duration.ZERO));
    } finally {
      lock.unlock();
    }
  }

  private void readUpTo(Map<TopicPartition, Long> ends) {
    Set<TopicPartition> behind = new HashSet<>(ends.keySet());
    long progress = -1;
    long progressAt = 0;
    while (true) {
      behind.removeIf(each -> position(each.partition()) >= ends.getOrDefault(each, 0L));
      if (behind.isEmpty()) {
        return;
      }
      long sum = behind.stream().mapToLong(each -> position(each.partition())).sum();
      if (sum != progress) {
        progress = sum;
        progressAt = System.nanoTime();
      } else if (System.nanoTime() - progressAt > PATIENCE.toNanos()) {
        throw new TimeoutException(
            "a transaction is still open in " + behind + ", or a broker is down");
      }
      poll(behind);
    }
  }

  private void poll(Set<TopicPartition> wanted) {
    lock.lock();
    try {
      Set<TopicPartition> all = new HashSet<>(reader.assignment());
      if (all.addAll(wanted)) {
        reader.assign(all);
      }
      all.removeAll(wanted);
      reader.pause(all);
      reader.resume(wanted);
      pass(wanted);
    } finally {
      lock.unlock();
    }
  }

  /** A failure, such as a full heap, must not leave the reader past a record that was not heard. */
  private void pass(Set<TopicPartition> wanted) {
    boolean heard = false;
    try {
      for (ConsumerRecord<byte[], byte[]> record : reader.poll(POLL)) {
        if (record.key() != null) {
          listener.accept(record);
        }
      }
      wanted.forEach(each -> positions.put(each.partition(), reader.position(each, PATIENCE)));
      heard = true;
    } finally {
      if (!heard) {
        wanted.forEach(each -> reader.seek(each, position(each.partition())));
      }
    }
  }

  private List<TopicPartition> named(Collection<Integer> numbers) {
    return numbers.stream().map(number -> new TopicPartition(topic, number)).toList();
  }
}
