package io.panelmix.files.text;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** What the usual names of columns say about their content. */
public final class ColumnNames {

  private static final Pattern ID_AS_WORD =
      Pattern.compile("(?i:id[\\W_].*|.*[\\W_](id|key))|.*\\p{Ll}I[dD]|I[dD]\\p{Lu}.*|ID\\p{Ll}.*");
  private static final Pattern ROW_NAME = Pattern.compile("|x|unnamed\\d+|index|row(names?)?");

  /** Where several columns fit a role, the one whose name stands earlier here is tried first. */
  private static final Map<ColumnRole, List<String>> USUAL =
      Map.of(
          ColumnRole.ID,
          words(
              "id ids pid uid pidp idcode identifier series subject subj person individual"
                  + " respondent participant patient customer client user student worker employee"
                  + " firm company account case unit entity session household country name key"),
          ColumnRole.TIME,
          words(
              "time t wave period step timestep timepoint visit round occasion trial position"
                  + " date datetime timestamp year quarter month yearmonth week day hour age"
                  + " variable zeit datum jahr monat welle annee fecha"),
          ColumnRole.STATE,
          words("state status activity value category event zustand etat estado"),
          ColumnRole.FROM,
          words("from fromstate statefrom origin source previous prev previousstate prevstate"),
          ColumnRole.TO,
          words("to tostate stateto destination target next nextstate"),
          ColumnRole.COUNT,
          words("count counts n freq frequency transitions number num size total 0"),
          ColumnRole.START,
          words("start begin starttime startdate begindate tstart spellstart onset from"),
          ColumnRole.END,
          words("end stop endtime enddate tstop tend spellend until to"),
          ColumnRole.DURATION,
          words("duration"));

  private static final List<String> SEQUENCES =
      words("sequence sequences seq states path trajectory history dna");
  private static final List<String> COVARIATES =
      words(
          "sex gender male female age weight weights wt cohort birthyear region group cluster"
              + " class label treatment arm education race remarks comment comments note notes");

  private ColumnNames() {}

  static List<String> words(String text) {
    return List.of(text.split(" "));
  }

  /** A name without its case, spaces and punctuation. */
  public static String key(String name) {
    StringBuilder key = new StringBuilder();
    Cells.folded(name)
        .codePoints()
        .filter(Character::isLetterOrDigit)
        .forEach(key::appendCodePoint);
    return key.toString();
  }

  /** How usual the name is for the role, from 0 for the most usual; negative if it is not. */
  public static int rank(ColumnRole role, String name) {
    List<String> usual = USUAL.getOrDefault(role, List.of());
    String key = key(name);
    if (role != ColumnRole.ID || usual.contains(key)) {
      return usual.indexOf(key);
    }
    int owner = key.endsWith("id") ? usual.indexOf(key.substring(0, key.length() - 2)) : -1;
    return owner < 0 && ID_AS_WORD.matcher(name).matches() ? usual.indexOf("name") - 1 : owner;
  }

  public static boolean fits(ColumnRole role, String name) {
    return rank(role, name) >= 0;
  }

  /** Whether the name is a word that only a header would hold. */
  public static boolean isKnown(String name) {
    String key = key(name);
    return !Cells.isNumber(name)
        && (SEQUENCES.contains(key)
            || USUAL.values().stream().anyMatch(usual -> usual.contains(key))
            || fits(ColumnRole.ID, name));
  }

  /** The column in which R and pandas number the rows. */
  public static boolean isRowName(String name) {
    return name.equals("...1") || ROW_NAME.matcher(key(name)).matches();
  }

  public static boolean isSequence(String name) {
    return SEQUENCES.contains(key(name));
  }

  public static boolean isRemark(String name) {
    return key(name).matches("(remark|comment|note)s?");
  }

  public static boolean isCovariate(String name) {
    return COVARIATES.contains(key(name));
  }
}
