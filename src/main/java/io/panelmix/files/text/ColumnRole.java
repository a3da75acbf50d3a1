package io.panelmix.files.text;

import java.util.Locale;

/** What a column holds, as the readers name it to the user. */
public enum ColumnRole {
  ID,
  TIME,
  STATE,
  FROM,
  TO,
  COUNT,
  START,
  END,
  DURATION,
  ORDER,
  FREQUENCY;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String flag() {
    return "--" + label() + "-column";
  }
}
