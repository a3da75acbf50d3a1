package io.panelmix.files.format;

import io.panelmix.files.text.Messages;
import io.panelmix.files.text.ReadException;
import io.panelmix.panel.InvalidInputException;

/** What no real table reaches, and a file that was made to exhaust the reader does. */
final class Limits {
  static final int DEPTH = 64;
  static final int COLUMNS = 100_000;
  static final int CELL_CHARACTERS = 1_000_000;
  static final int RECORD_CHARACTERS = 8_000_000;
  static final int LIST_ITEMS = 1_000_000;
  static final long FILE_BYTES = 4L << 30;

  private Limits() {}

  static InvalidInputException tooDeep() {
    return new InvalidInputException(
        "the file is nested more than " + DEPTH + " levels deep, which is the limit");
  }

  static InvalidInputException tooWide() {
    return new InvalidInputException(
        "the file has more than " + COLUMNS + " columns, which is the limit");
  }

  static InvalidInputException longCell() {
    return new InvalidInputException(
        "a value is past the limit of " + CELL_CHARACTERS + " characters");
  }

  static InvalidInputException longList() {
    return new InvalidInputException(
        "a list is past the limit of "
            + LIST_ITEMS
            + " items or "
            + RECORD_CHARACTERS
            + " characters");
  }

  static InvalidInputException documentType() {
    return new InvalidInputException(
        "the XML has a DOCTYPE, which can declare entities that expand without bound or open other files, so it is not read. Remove the DOCTYPE.");
  }

  /** Turns a library's failure into a refusal. Its message may hold text from the file. */
  static InvalidInputException damaged(String format, Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null && !(cause instanceof InvalidInputException)) {
      cause = cause.getCause();
    }
    if (cause instanceof InvalidInputException refusal) {
      return refusal;
    }
    ReadException refusal =
        new ReadException(
            "this cannot be read as %s: %s. Save it again, or export the table as CSV."
                .formatted(format, Messages.detail(cause.getMessage())));
    refusal.initCause(failure);
    return refusal;
  }
}
