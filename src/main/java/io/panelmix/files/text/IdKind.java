package io.panelmix.files.text;

import java.util.Set;
import java.util.regex.Pattern;

/** What the name of a column says about its ids, the likeliest ids of series first. */
public enum IdKind {
  /** The case of an XES log. */
  CASE,
  /** Just {@code id}, which may also number the rows. */
  PLAIN,
  /** Whom or what a series is usually about, such as a patient or a session. */
  SUBJECT,
  /** What often has several subjects, such as a household or a firm. */
  GROUP,
  /** The id of anything else, such as a course. */
  OTHER,
  /** Just {@code name} or {@code key}. */
  LABEL,
  /** The id of a row, such as {@code event_id}. */
  ROW,
  NONE;

  private static final String SUBJECTS =
      "subject|subj|person|individual|respondent|participant|patient|customer|client|user|student|learner|pupil|child|member|player|visitor|shopper|subscriber|guest|traveller|traveler|passenger|borrower|obligor|issuer|worker|employee|case|trace|entity|session";
  private static final String SUFFIX =
      "(id|uuid|guid|key|no|nr|num|number|code|name|fullname|hash|pseudoid)?";
  private static final Pattern OF_SUBJECT =
      Pattern.compile(
          "pid|uid|pidp|usubjid|usersession|("
              + SUBJECTS
              + ")"
              + SUFFIX
              + "|.*("
              + SUBJECTS
              + "|anonymous|distinct)id");
  private static final Pattern OF_GROUP =
      Pattern.compile("(household|firm|company|account)" + SUFFIX);
  private static final Pattern OF_THING =
      Pattern.compile("(device|machine|vehicle|sensor|animal|mouse|bird|ticket|loan)" + SUFFIX);
  private static final Pattern OF_ROW =
      Pattern.compile(
          "uuid|(event|row|record|log|hit|message|insert|entry|line|spell|.*instance)(id|uuid|key)");

  public static IdKind of(String name) {
    String key = ColumnNames.key(name);
    if (key.equals("caseconceptname")) {
      return CASE;
    }
    if (Set.of("id", "ids", "idcode", "identifier", "series", "seriesid").contains(key)) {
      return PLAIN;
    }
    if (OF_SUBJECT.matcher(key).matches()
        || OF_SUBJECT.matcher(key.replaceFirst("^id", "")).matches()) {
      return SUBJECT;
    }
    if (OF_GROUP.matcher(key).matches()) {
      return GROUP;
    }
    if (OF_ROW.matcher(key).matches()) {
      return ROW;
    }
    if (key.equals("name") || key.equals("key")) {
      return LABEL;
    }
    return ColumnNames.fits(ColumnRole.ID, name) || OF_THING.matcher(key).matches() ? OTHER : NONE;
  }
}
