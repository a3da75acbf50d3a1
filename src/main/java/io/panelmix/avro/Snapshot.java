package io.panelmix.avro;

import io.panelmix.Api;
import io.panelmix.analysis.Settings;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A panel at one time, and how to cluster it.
 *
 * @param panelId names the panel across its snapshots; not empty
 * @param snapshotId names this snapshot; may be empty
 * @param publishDraws whether the draws are wanted beside the summary
 */
@Api
public record Snapshot(
    String panelId,
    String snapshotId,
    @Nullable Instant time,
    Panel panel,
    Settings settings,
    boolean publishDraws) {
  /** Ids are copied into every result, so they must stay small beside a record. */
  private static final int MAX_ID_LENGTH = 1000;

  public Snapshot {
    if (panelId.isEmpty()) {
      throw new InvalidInputException("the panel id is empty");
    }
    if (Math.max(panelId.length(), snapshotId.length()) > MAX_ID_LENGTH) {
      throw new OverLimitException(
          "the panel id or the snapshot id is past the limit of " + MAX_ID_LENGTH + " characters");
    }
  }

  /** Whether a snapshot can have this as its panel's id. */
  public static boolean isPanelId(String text) {
    return !text.isEmpty() && text.length() <= MAX_ID_LENGTH;
  }
}
