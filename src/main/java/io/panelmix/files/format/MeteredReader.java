package io.panelmix.files.format;

import io.panelmix.panel.InvalidInputException;
import java.io.Reader;
import org.apache.commons.io.input.ProxyReader;

/** Stops a parser that would gather more text for one thing than a small heap holds. */
final class MeteredReader extends ProxyReader {
  private final int most;
  private final String thing;
  private long count;

  MeteredReader(Reader text, int most, String thing) {
    super(text);
    this.most = most;
    this.thing = thing;
  }

  /** Says that the next thing begins. */
  void renew() {
    count = 0;
  }

  @Override
  protected void afterRead(int read) {
    count += Math.max(0, read);
    if (count > most) {
      throw new InvalidInputException(thing + " is past the limit of " + most + " characters");
    }
  }
}
