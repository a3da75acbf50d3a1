package io.panelmix.worker.schedule;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** What one transaction publishes and commits. */
public record Batch(List<Share> shares) {
  /** A queue's finished outcomes, in order, and where they leave it. */
  public record Share(PartitionQueue queue, List<RecordOutcome> outcomes, Checkpoint checkpoint) {}

  public List<RecordOutcome> outcomes() {
    return shares.stream().flatMap(share -> share.outcomes().stream()).toList();
  }

  public long bytes() {
    return outcomes().stream().mapToLong(RecordOutcome::bytes).sum();
  }

  public Map<TopicPartition, OffsetAndMetadata> offsets() {
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    shares.forEach(share -> offsets.put(share.queue().partition(), share.checkpoint().toOffset()));
    return offsets;
  }
}
