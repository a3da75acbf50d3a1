package io.panelmix.files;

import io.panelmix.Api;
import io.panelmix.panel.Panel;
import java.util.List;

/**
 * A panel and how it was read.
 *
 * @param missingMarkers the spellings that were met and taken for missing values
 * @param notes each choice that the reader made and the user should check
 * @param columns the columns that were taken, as in "id 'user', time 'date', state 'page'"
 */
@Api
public record Reading(
    Panel panel, Layout layout, List<String> missingMarkers, List<String> notes, String columns) {
  public Reading(Panel panel, Layout layout, List<String> missingMarkers, List<String> notes) {
    this(panel, layout, missingMarkers, notes, "");
  }

  public Reading {
    missingMarkers = List.copyOf(missingMarkers);
    notes = List.copyOf(notes);
  }
}
