package io.panelmix.files.table;

import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.time.TimeParser;
import io.panelmix.files.time.TimeStep;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the user has said about a table. Whatever is null or empty is left to the readers. */
public record ReadHints(
    boolean layoutGiven,
    Map<ColumnRole, String> roles,
    List<String> columns,
    List<String> covariates,
    List<String> states,
    List<String> missing,
    Map<String, String> recodes,
    TimeStep timeStep,
    TimeParser timeParser,
    @Nullable Boolean inclusiveEnds,
    @Nullable String sequenceSeparator,
    @Nullable Character separator,
    @Nullable Charset encoding,
    @Nullable Boolean header,
    int skipLines,
    @Nullable String sheet,
    @Nullable Boolean runLengths,
    EventHints events,
    int topStates,
    boolean dropRepeats) {
  public static final String NO_COLUMN = "none";

  /** Whether the user said that no column has this role. */
  public boolean lacks(ColumnRole role) {
    return NO_COLUMN.equals(roles.get(role));
  }
}
