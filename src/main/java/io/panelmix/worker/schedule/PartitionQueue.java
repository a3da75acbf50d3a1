package io.panelmix.worker.schedule;

import io.panelmix.worker.lineage.PanelLineages;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * One Kafka partition, for as long as this worker owns it: records in order, worked one at a time,
 * and outcomes that wait for their commit. {@link PartitionScheduler} guards it.
 */
public final class PartitionQueue {
  /** After this many deaths at one record, the record runs alone. */
  public static final int SUSPECT_DEATHS = 2;

  /** The most outcomes that the work may run ahead of the commits. */
  static final int WINDOW = 64;

  static final Duration RETRY = Duration.ofSeconds(1);

  private static final int MOST_WAITING = 1000;

  private final TopicPartition partition;
  private final PanelLineages lineages;
  private final Deque<ConsumerRecord<byte[], byte[]>> waiting = new ArrayDeque<>();
  private final List<RecordOutcome> finished = new ArrayList<>();
  private final List<Long> finishedOffsets = new ArrayList<>();
  private long undeliverable = -1;
  private long waitingBytes;
  private long finishedBytes;
  private long position = -1;
  private @Nullable Checkpoint committed;
  private int deaths;
  private int singleSteps;
  private boolean needsWholeHeap;
  private boolean claimed;
  private boolean running;
  private @Nullable Obstacle obstacle;
  private long resumeAt;
  private volatile boolean released;
  private volatile boolean waits;

  /** What a record waits for, through no fault of its own. */
  public enum Obstacle {
    REGISTRY,
    LINEAGES
  }

  public PartitionQueue(TopicPartition partition, PanelLineages lineages) {
    this.partition = partition;
    this.lineages = lineages;
  }

  public TopicPartition partition() {
    return partition;
  }

  public PanelLineages lineages() {
    return lineages;
  }

  /** Whether Kafka could not take this record's outcome in time, at the last go. */
  public boolean isUndeliverable(long offset) {
    return offset == undeliverable;
  }

  /** The running record has all that it waited for. */
  public void underWay() {
    waits = false;
  }

  /** The position may lie past the last record, where there are transaction markers. */
  void append(List<ConsumerRecord<byte[], byte[]>> records, long nextPosition) {
    waiting.addAll(records);
    waitingBytes += records.stream().mapToLong(PartitionQueue::bytes).sum();
    position = nextPosition;
  }

  boolean isFull(long byteLimit) {
    return waiting.size() >= MOST_WAITING || (waiting.size() > 1 && waitingBytes >= byteLimit);
  }

  boolean needsHistory() {
    return committed == null && position >= 0;
  }

  /**
   * Takes over from the last owner. If it died, the culprit may be any record of its window, so
   * those are committed one by one: a further death then points at the right record.
   */
  void inherit(Checkpoint checkpoint, boolean lastClaimIsOurs) {
    committed = checkpoint;
    deaths = checkpoint.claims() - (lastClaimIsOurs ? 1 : 0);
    singleSteps = deaths > 0 ? WINDOW : 0;
  }

  boolean hasWork() {
    return committed != null && !waiting.isEmpty() && !released;
  }

  boolean wantsTurn(long now) {
    return hasWork()
        && !running
        && (obstacle == null || now - resumeAt >= 0)
        && finished.size() < (singleSteps > 0 ? 1 : WINDOW);
  }

  boolean mustRunAlone() {
    return deaths >= SUSPECT_DEATHS || needsWholeHeap;
  }

  /** Asks for the claim to be committed, and tells whether it has been. */
  boolean claim() {
    claimed = true;
    return isClaimCommitted();
  }

  Task start(boolean alone, boolean skipSuperseded, int threads) {
    running = true;
    List<ConsumerRecord<byte[], byte[]>> later = skipSuperseded ? laterSnapshots() : List.of();
    return new Task(this, waiting.getFirst(), deaths, alone, later, obstacle != null, threads);
  }

  void finish(RecordOutcome outcome) {
    finishedOffsets.add(waiting.getFirst().offset());
    waitingBytes -= bytes(waiting.removeFirst());
    finished.add(outcome);
    finishedBytes += outcome.bytes();
    singleSteps = Math.max(0, singleSteps - 1);
    deaths = 0;
    running = false;
    obstacle = null;
    needsWholeHeap = false;
  }

  /** A record that only waits cannot be the cause of a death, so it is not charged with one. */
  void postpone(long now, Obstacle cause) {
    running = false;
    obstacle = cause;
    waits = true;
    resumeAt = now + RETRY.toNanos();
    claimed = deaths == 0;
  }

  void retryAlone() {
    running = false;
    obstacle = null;
    needsWholeHeap = true;
  }

  /** Cancels the running record and gives the claim back. Finished outcomes may still commit. */
  void release() {
    released = true;
    claimed = false;
  }

  /** Drops all that is uncommitted, and gives the offset to read from again. */
  long rewind() {
    position = Objects.requireNonNull(committed).offset();
    waiting.clear();
    finished.clear();
    finishedOffsets.clear();
    finishedBytes = 0;
    return position;
  }

  /** An empty queue to take its place, which on request refuses its first finished record. */
  PartitionQueue successor(boolean refuseFirst) {
    PartitionQueue next = new PartitionQueue(partition, lineages.renewed());
    next.undeliverable = refuseFirst ? finishedOffsets.get(0) : undeliverable;
    return next;
  }

  /** The committed checkpoint, if it holds a claim of this queue. */
  Optional<Checkpoint> standingClaim() {
    return Optional.ofNullable(committed).filter(last -> last.claims() != deaths);
  }

  boolean isReleased() {
    return released;
  }

  boolean isRunning() {
    return running;
  }

  @Nullable Obstacle obstacle() {
    return waits ? obstacle : null;
  }

  boolean hasFinished() {
    return !finished.isEmpty();
  }

  long finishedBytes() {
    return finishedBytes;
  }

  /** Whether the next record waits for a commit. */
  boolean isHeldUp() {
    return (claimed && !isClaimCommitted())
        || (hasFinished() && lineages.isAwaited())
        || finished.size() >= (singleSteps > 0 || needsWholeHeap ? 1 : WINDOW / 2);
  }

  /**
   * What is to be committed, or null. Outcomes are taken in order for as long as they are let in.
   */
  Batch.@Nullable Share share(Predicate<RecordOutcome> admitted) {
    if (committed == null) {
      return null;
    }
    List<RecordOutcome> outcomes = finished.stream().takeWhile(admitted).toList();
    long offset =
        outcomes.size() < finished.size()
            ? finishedOffsets.get(outcomes.size())
            : firstUnfinished();
    Checkpoint wanted = new Checkpoint(offset, deaths + (claimed ? 1 : 0));
    return wanted.equals(committed) && outcomes.isEmpty()
        ? null
        : new Batch.Share(this, outcomes, wanted);
  }

  void acknowledge(Batch.Share share) {
    committed = share.checkpoint();
    finished.subList(0, share.outcomes().size()).clear();
    finishedOffsets.subList(0, share.outcomes().size()).clear();
    finishedBytes -= share.outcomes().stream().mapToLong(RecordOutcome::bytes).sum();
  }

  long lag(long endOffset) {
    return position < 0 ? 0 : Math.max(0, endOffset - firstUnfinished()) + finished.size();
  }

  private long firstUnfinished() {
    return waiting.isEmpty() ? position : waiting.getFirst().offset();
  }

  private boolean isClaimCommitted() {
    return committed != null && committed.claims() == deaths + 1;
  }

  private List<ConsumerRecord<byte[], byte[]>> laterSnapshots() {
    byte[] key = waiting.getFirst().key();
    return key == null || key.length == 0
        ? List.of()
        : waiting.stream()
            .skip(1)
            .filter(later -> later.value() != null && Arrays.equals(later.key(), key))
            .toList();
  }

  private static long bytes(ConsumerRecord<byte[], byte[]> record) {
    return (long) Math.max(0, record.serializedKeySize())
        + Math.max(0, record.serializedValueSize());
  }
}
