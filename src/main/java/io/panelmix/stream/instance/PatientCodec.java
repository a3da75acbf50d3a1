package io.panelmix.stream.instance;

import io.panelmix.avro.Framing;
import io.panelmix.avro.RegistryUnavailableException;
import io.panelmix.avro.WireCodec;
import io.panelmix.avro.WireLimits;
import io.panelmix.worker.config.ConfigKey;
import io.panelmix.worker.config.WorkerConfig;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Encodes and decodes, and waits out a registry's outage, which is no fault of a record. */
public final class PatientCodec {
  private static final Logger LOG = LoggerFactory.getLogger(PatientCodec.class);
  private static final Duration PAUSE = Duration.ofSeconds(1);

  private final WireCodec codec;
  private final Framing framing;
  private final BooleanSupplier stopping;
  private final AtomicInteger waiting = new AtomicInteger();

  public PatientCodec(WorkerConfig configuration, BooleanSupplier stopping) {
    codec = configuration.codec(WireLimits.defaults());
    framing = configuration.get(ConfigKey.FRAMING);
    this.stopping = stopping;
  }

  public byte[] encode(SpecificRecord record, String topic) {
    return use(ready -> ready.encode(record, framing, topic));
  }

  /** Tries until the registry answers, or throws a {@link CancellationException} at a shutdown. */
  public <T> T use(Function<WireCodec, T> work) {
    try {
      return work.apply(codec);
    } catch (RegistryUnavailableException e) {
      LOG.atWarn().addKeyValue("cause", e.getMessage()).log("Waiting for the schema registry");
      waiting.incrementAndGet();
      try {
        return retry(work);
      } finally {
        waiting.decrementAndGet();
      }
    }
  }

  public int waitingThreads() {
    return waiting.get();
  }

  private <T> T retry(Function<WireCodec, T> work) {
    while (!stopping.getAsBoolean()) {
      LockSupport.parkNanos(PAUSE.toNanos());
      try {
        return work.apply(codec);
      } catch (RegistryUnavailableException e) {
        LOG.debug("The schema registry is still unavailable: {}", e.getMessage());
      }
    }
    throw new CancellationException("stopped while waiting for the schema registry");
  }
}
