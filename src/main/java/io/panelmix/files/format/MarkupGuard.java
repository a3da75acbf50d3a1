package io.panelmix.files.format;

/** Follows the bytes of a workbook's XML closely enough to refuse what is past the limits. */
final class MarkupGuard {
  /** A cell is within a row, within the data, within the sheet. */
  private static final int CELL_DEPTH = 4;

  private static final int BEFORE_ADDRESS = ' ' << 16 | 'r' << 8 | '=';
  private static final int MOST_COLUMN_LETTERS = 3;

  private final boolean isSheet;
  private int depth;
  private int sinceTag;
  private int cells;

  /** The letters of a cell's address so far, or -1 outside them. */
  private int letters = -1;

  /** The last four bytes. */
  private int recent;

  MarkupGuard(boolean isSheet) {
    this.isSheet = isSheet;
  }

  void accept(byte next) {
    // These are the other halves of UTF-16.
    if (next == 0) {
      return;
    }
    int last = recent & 0xff;
    if (last == '<') {
      openTag(next);
    }
    if (last == '/' && next == '>') {
      depth = Math.max(0, depth - 1);
    }
    if (next == 'D' && (recent & 0xffff) == ('<' << 8 | '!')) {
      throw Limits.documentType();
    }
    if (++sinceTag > Limits.CELL_CHARACTERS) {
      throw Limits.longCell();
    }
    letters = isSheet && depth == CELL_DEPTH && recent >>> 8 == BEFORE_ADDRESS ? 0 : letters;
    letters =
        letters >= 0 && (Character.isLetter(next) || next == '$')
            ? letters + (next == '$' ? 0 : 1)
            : -1;
    if (letters > MOST_COLUMN_LETTERS) {
      throw Limits.tooWide();
    }
    recent = recent << 8 | (next & 0xff);
  }

  private void openTag(byte first) {
    sinceTag = 0;
    if (first == '/') {
      depth = Math.max(0, depth - 1);
    } else if (first != '?' && first != '!') {
      depth++;
      cells = depth < CELL_DEPTH ? 0 : cells + (depth == CELL_DEPTH ? 1 : 0);
    }
    if (depth > Limits.DEPTH) {
      throw Limits.tooDeep();
    }
    if (isSheet && cells > Limits.COLUMNS) {
      throw Limits.tooWide();
    }
  }
}
