package io.panelmix.worker.lineage;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Optimistic concurrency control (Kung and Robinson 1981) on a log. A transaction first writes its
 * lineages, and then looks at what lies before them. Any two changes of one panel write to a common
 * partition, so the later one sees the earlier, even while that is uncommitted, and gives way.
 */
final class ConflictCheck {
  private ConflictCheck() {}

  static boolean passes(
      List<ConsumerRecord<byte[], byte[]>> written, LineageLog log, PanelHolds holds) {
    Map<Integer, List<ConsumerRecord<byte[], byte[]>>> byPartition =
        written.stream().collect(Collectors.groupingBy(ConsumerRecord::partition));
    log.readStable(byPartition.keySet());
    // The holds come last: they answer for all that was read before the scans began.
    return byPartition.values().stream().noneMatch(own -> hasRival(own, log))
        && written.stream().map(StateKeys::writerOf).distinct().noneMatch(holds::isOvertaken);
  }

  /** The rival may yet abort. The next attempt will then pass, and no work is lost. */
  private static boolean hasRival(List<ConsumerRecord<byte[], byte[]>> own, LineageLog log) {
    int partition = own.get(0).partition();
    long from = log.position(partition);
    long to = own.get(own.size() - 1).offset() + 1;
    if (to - from == own.size()) {
      return false;
    }
    Map<String, ConsumerRecord<byte[], byte[]>> last = new HashMap<>();
    own.forEach(record -> last.put(StateKeys.panelOf(record), record));
    AtomicBoolean found = new AtomicBoolean();
    log.scan(
        partition,
        from,
        to,
        other -> {
          ConsumerRecord<byte[], byte[]> ours =
              other.key() == null ? null : last.get(StateKeys.panelOf(other));
          if (ours != null
              && other.offset() < ours.offset()
              && !StateKeys.writerOf(other).equals(StateKeys.writerOf(ours))) {
            found.set(true);
          }
        });
    return found.get();
  }
}
