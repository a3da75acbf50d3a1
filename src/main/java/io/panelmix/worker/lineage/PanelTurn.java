package io.panelmix.worker.lineage;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.panelmix.avro.LineageMapping;
import io.panelmix.avro.WireCodec;
import io.panelmix.schema.PanelLineage;
import io.panelmix.worker.client.OutgoingRecord;
import io.panelmix.worker.client.PanelHeaders;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** One record's use of its panel's lineage: it reads it, and may plan one change. */
public final class PanelTurn implements AutoCloseable {
  /** The one partition that every state topic has, however it has grown. */
  private static final int GUARD_PARTITION = 0;

  private final LineageStore store;
  private final String writer;
  private final String panelId;
  private final Arrival arrival;
  private final PanelState before;

  /** The records that make a change, and what to run once they are committed. */
  public static final class Change {
    public static final Change NONE = new Change(List.of(), () -> {}, () -> {});

    private final List<OutgoingRecord> records;
    private final Runnable propose;
    private final Runnable committed;

    private Change(List<OutgoingRecord> records, Runnable propose, Runnable committed) {
      this.records = records;
      this.propose = propose;
      this.committed = committed;
    }

    public List<OutgoingRecord> records() {
      return records;
    }

    /**
     * Lets the partition's next records build on it. Nothing may fail between this and the queue.
     */
    public void propose() {
      propose.run();
    }

    public void committed() {
      committed.run();
    }
  }

  PanelTurn(LineageStore store, String writer, String panelId, Arrival arrival, PanelState before) {
    this.store = store;
    this.writer = writer;
    this.panelId = panelId;
    this.arrival = arrival;
    this.before = before;
  }

  public byte @Nullable [] lineage() {
    return before.value();
  }

  public boolean isKnown() {
    return !before.copies().isEmpty() || before.stamp() != null;
  }

  public boolean isLate() {
    return arrival.isLateAfter(before.stamp());
  }

  public boolean hasModel() {
    Stamp stamp = before.stamp();
    return stamp != null && stamp.hasModel();
  }

  /** Makes the record the panel's current one, with this lineage, or with none for a tombstone. */
  public Change replace(@Nullable PanelLineage lineage, boolean withModel) {
    return change(lineage, arrival.stamp().withModel(withModel || hasModel()));
  }

  /** For a late record: rewrites the lineage, and leaves the current record current. */
  public Change amend(PanelLineage lineage) {
    return change(lineage, Objects.requireNonNull(before.stamp()));
  }

  @Override
  public void close() {
    store.holds.close(panelId, writer);
  }

  private Change change(@Nullable PanelLineage record, Stamp stamp) {
    byte[] lineage = record == null ? null : WireCodec.singleObject(record);
    byte[] sample = record == null ? null : WireCodec.singleObject(LineageMapping.sampleOf(record));
    int home =
        before.isLive() ? before.partition() : arrival.stamp().partition() % store.log.partitions();
    byte[] key = panelId.getBytes(UTF_8);
    Draft draft =
        new Draft(store, List.of(stamp.toHeader(), PanelHeaders.of(StateKeys.WRITER, writer)));
    draft.add(home, key, lineage, sample);
    before.copies().stream()
        .filter(copy -> copy != home)
        .forEach(copy -> draft.add(copy, key, null, null));
    if (!before.isLive() && home != GUARD_PARTITION) {
      // Two workers that both find no lineage have no other partition in common.
      draft.add(GUARD_PARTITION, StateKeys.guardOf(panelId), null, null);
    }
    PanelState after =
        lineage == null
            ? new PanelState(stamp, -1, -1, null, List.of())
            : new PanelState(stamp, home, -1, lineage, List.of(home));
    return new Change(
        draft.records,
        () -> store.holds.propose(panelId, writer, after),
        () -> {
          draft.written.values().forEach(store::take);
          store.holds.committed(panelId, writer);
        });
  }

  /** The records of a change, and where the last attempt to commit put them. */
  private static final class Draft {
    final List<OutgoingRecord> records = new ArrayList<>();
    final Map<Integer, ConsumerRecord<byte[], byte[]>> written = new HashMap<>();
    private final String topic;
    private final List<Header> headers;

    Draft(LineageStore store, List<Header> headers) {
      this.topic = store.log.topic();
      this.headers = headers;
    }

    void add(int partition, byte[] key, byte @Nullable [] value, byte @Nullable [] smaller) {
      int number = records.size();
      records.add(
          new OutgoingRecord.StoredLineage(
              topic,
              partition,
              key,
              value,
              headers,
              smaller,
              record -> written.put(number, record)));
    }
  }
}
