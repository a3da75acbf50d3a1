package io.panelmix.stream.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The key under which others know an entity: its id if one panel is served, and otherwise {@code
 * PANEL/ENTITY}, with {@code %25} and {@code %2F} for a percent sign and a slash in the panel.
 */
public record AssignmentKey(String panel, String entity) {
  /** The key that this text spells; {@code onlyPanel} is null if several are served. */
  public static Optional<AssignmentKey> parse(String text, @Nullable String onlyPanel) {
    int slash = onlyPanel == null ? text.indexOf('/') : -1;
    String panel =
        onlyPanel == null
            ? text.substring(0, Math.max(0, slash)).replace("%2F", "/").replace("%25", "%")
            : onlyPanel;
    String entity = text.substring(slash + 1);
    return panel.isEmpty() || entity.isEmpty()
        ? Optional.empty()
        : Optional.of(new AssignmentKey(panel, entity));
  }

  public byte[] toBytes(boolean onePanel) {
    return (onePanel ? entity : panel.replace("%", "%25").replace("/", "%2F") + "/" + entity)
        .getBytes(UTF_8);
  }
}
