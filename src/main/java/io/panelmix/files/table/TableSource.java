package io.panelmix.files.table;

import io.panelmix.files.text.TextRow;
import io.panelmix.panel.InvalidInputException;
import org.jspecify.annotations.Nullable;

/** The rows of a file, whatever its format. Every fault is an {@link InvalidInputException}. */
public interface TableSource extends AutoCloseable {
  /** What a format says about its rows. */
  enum Shape {
    /** Cells as people lay them out, perhaps with titles, a header and totals. */
    FREE,
    /** The names of the columns, and then nothing but data. */
    RECORDS,
    /** Records that are the events of cases. */
    EVENTS
  }

  /** The next row that holds something, or null at the end. */
  @Nullable TextRow next();

  default Shape shape() {
    return Shape.FREE;
  }

  @Override
  default void close() {}
}
