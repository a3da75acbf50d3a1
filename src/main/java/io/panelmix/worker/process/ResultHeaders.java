package io.panelmix.worker.process;

import io.panelmix.avro.SchemaHeaders;
import io.panelmix.worker.client.PanelHeaders;
import io.panelmix.worker.config.ConfigKey;
import io.panelmix.worker.config.WorkerConfig;
import io.panelmix.worker.schedule.Task;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.header.Header;

/** The headers of a record's results: its source, and those of its own that are passed on. */
final class ResultHeaders {
  private static final List<String> ALWAYS = List.of("traceparent", "tracestate");

  /** Every slice carries them, so they must stay small beside a record. */
  private static final int MOST_BYTES = 8 << 10;

  private final List<String> names = new ArrayList<>(ALWAYS);

  ResultHeaders(WorkerConfig configuration) {
    configuration.find(ConfigKey.PASS_HEADERS).ifPresent(names::addAll);
  }

  List<Header> of(Task task, boolean late) {
    List<Header> headers = new ArrayList<>();
    int room = MOST_BYTES;
    for (Header header : task.record().headers()) {
      if (isPassed(header.key()) && PanelHeaders.size(header) <= room) {
        headers.add(header);
        room -= PanelHeaders.size(header);
      }
    }
    headers.add(PanelHeaders.of(PanelHeaders.SOURCE, task.source()));
    if (late) {
      headers.add(PanelHeaders.of(PanelHeaders.LATE, true));
    }
    return headers;
  }

  private boolean isPassed(String name) {
    if (name.startsWith(PanelHeaders.PREFIX) || SchemaHeaders.describesValue(name)) {
      return name.equals(PanelHeaders.REPLAY_OF);
    }
    return names.stream()
        .anyMatch(
            wanted ->
                wanted.endsWith("*")
                    ? name.startsWith(wanted.substring(0, wanted.length() - 1))
                    : name.equals(wanted));
  }
}
