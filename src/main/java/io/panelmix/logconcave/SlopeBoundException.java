package io.panelmix.logconcave;

/** A conditional was seen outside its {@link SlopeBounds}. Discard any draws already taken. */
public final class SlopeBoundException extends IllegalStateException {
  private static final long serialVersionUID = 1L;

  SlopeBoundException(String message) {
    super(message);
  }
}
