package io.panelmix.worker.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.panelmix.analysis.Result;
import io.panelmix.avro.Framing;
import io.panelmix.avro.ModelMapping;
import io.panelmix.avro.Snapshot;
import io.panelmix.avro.SummaryAbridgement;
import io.panelmix.avro.WireCodec;
import io.panelmix.avro.WireFormat;
import io.panelmix.scoring.SavedModel;
import io.panelmix.worker.client.OutgoingRecord;
import io.panelmix.worker.client.PanelHeaders;
import io.panelmix.worker.config.ConfigKey;
import io.panelmix.worker.config.WorkerConfig;
import io.panelmix.worker.schedule.Task;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Encodes what the compacted topics hold of a panel: its latest summary and its saved model. */
final class CurrentRecords {

  private final WireCodec codec;
  private final Framing framing;
  private final @Nullable String latest;
  private final String models;
  private final boolean allModels;

  CurrentRecords(WorkerConfig configuration) {
    codec = configuration.codec();
    framing = configuration.get(ConfigKey.FRAMING);
    latest = configuration.find(ConfigKey.LATEST_TOPIC).orElse(null);
    models = configuration.get(ConfigKey.MODELS_TOPIC);
    allModels = configuration.get(ConfigKey.PUBLISH_MODELS);
  }

  void prepare(WireFormat format) {
    if (latest != null) {
      codec.prepare(format.summaryType(), framing, latest);
    }
  }

  boolean asksForModel(Task task) {
    return allModels || PanelHeaders.isTrue(task.record(), PanelHeaders.PUBLISH_MODEL);
  }

  /** If even the short form is too large, a tombstone keeps readers from a stale summary. */
  List<OutgoingRecord> summary(byte[] key, SpecificRecord summary, List<Header> headers) {
    if (latest == null) {
      return List.of();
    }
    byte[] whole = codec.encode(summary, framing, latest);
    byte[] abridged = codec.encode(SummaryAbridgement.of(summary), framing, latest);
    OutgoingRecord.Latest nothing =
        new OutgoingRecord.Latest(latest, key, null, omitting("all", headers), null);
    OutgoingRecord.Latest shorter =
        new OutgoingRecord.Latest(latest, key, abridged, omitting("series", headers), nothing);
    return List.of(new OutgoingRecord.Latest(latest, key, whole, headers, shorter));
  }

  /** Only panelmix reads a model, so it is framed without the registry and needs no right there. */
  OutgoingRecord model(Snapshot snapshot, Result linked, List<Header> headers) {
    SavedModel model = SavedModel.of(snapshot.panel(), linked.summary(), linked.draws());
    byte[] value =
        WireCodec.singleObject(
            ModelMapping.toRecord(
                model, snapshot.panelId(), snapshot.snapshotId(), snapshot.time()));
    return new OutgoingRecord.Latest(
        models, snapshot.panelId().getBytes(UTF_8), value, headers, null);
  }

  List<OutgoingRecord> deletion(byte[] key, boolean withModel, List<Header> headers) {
    return Stream.of(latest, withModel ? models : null)
        .filter(Objects::nonNull)
        .<OutgoingRecord>map(topic -> new OutgoingRecord.Latest(topic, key, null, headers, null))
        .toList();
  }

  private static List<Header> omitting(String what, List<Header> headers) {
    return Stream.concat(headers.stream(), Stream.of(PanelHeaders.of(PanelHeaders.OMITTED, what)))
        .toList();
  }
}
