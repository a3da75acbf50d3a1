package io.panelmix.worker;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.search.RequiredSearch;
import io.panelmix.analysis.EngineChoice;
import io.panelmix.analysis.Settings;
import io.panelmix.avro.SummaryMapping;
import io.panelmix.metrics.Metrics;
import io.panelmix.sampler.Diagnostics;
import io.panelmix.support.ReferenceCase;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The cftp engine's coalescence times and rejections, as a worker publishes and meters them. */
class CftpDiagnosticsTest {
  @AutoClose private final TestStream stream = new TestStream(1);
  @AutoClose private final Metrics metrics = new Metrics();

  @Test
  void reachTheSummaryAndMicrometerAlike() {
    ReferenceCase reference = ReferenceCase.named("tiny-bounded");
    Settings settings =
        Settings.builder().model(reference.model()).engine(EngineChoice.CFTP).draws(50).build();
    String source = stream.send(0, TestSnapshots.of("panel", "1", reference.panel(), settings));
    runWorker();
    Diagnostics published =
        SummaryMapping.fromRecord(stream.history().summaries().get(source)).diagnostics();

    assertThat(published.coalescences())
        .map(Diagnostics.Coalescence::name)
        .containsExactly("cftp_inner", "cftp_outer");
    for (Diagnostics.Coalescence times : published.coalescences()) {
      DistributionSummary meter =
          meters("panelmix.coalescence.sweeps").tag("coupling", times.name()).summary();
      assertThat(meter.count()).isEqualTo(times.count());
      assertThat(meter.mean()).isEqualTo(times.meanSweeps());
    }
    assertThat(published.stages())
        .map(Diagnostics.Stage::name)
        .containsExactly("cftp_adaptive", "cftp_residual");
    for (Diagnostics.Stage stage : published.stages()) {
      Counter meter =
          meters("panelmix.proposals").tags("stage", stage.name(), "result", "rejected").counter();
      assertThat(meter.count()).isPositive().isEqualTo((double) stage.rejected());
    }
  }

  private void runWorker() {
    AtomicBoolean stopping = new AtomicBoolean();
    Worker worker = new Worker(stream.configuration(), metrics, metrics.listener());
    CompletableFuture<Void> running = CompletableFuture.runAsync(() -> worker.run(stopping::get));
    try {
      stream.history().verified();
    } finally {
      stopping.set(true);
      running.join();
    }
  }

  private RequiredSearch meters(String name) {
    return metrics.registry().get(name);
  }
}
