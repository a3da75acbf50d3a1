package io.panelmix.report.words;

import io.panelmix.panel.UserText;
import io.panelmix.summary.Estimate;
import io.panelmix.summary.Phrases;
import io.panelmix.summary.Summary;
import java.math.BigDecimal;
import java.util.Locale;

/** Numbers for people, the same in every locale. */
public final class NumberFormats {
  private NumberFormats() {}

  public static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  public static String decimals(double value, int places) {
    if (Double.isFinite(value)) {
      return String.format(Locale.ROOT, "%." + places + "f", value);
    }
    return Double.isNaN(value) ? "n/a" : value > 0 ? "infinite" : "-infinite";
  }

  /** As short as it can be without rounding. */
  public static String plain(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : decimals(value, 0);
  }

  /** The id of a series, and how many it stands for if it has copies. */
  public static String series(Summary summary, int series, int length) {
    int frequency = SummaryCopies.in(summary).frequency(series);
    return name(summary.seriesIds().get(series), length)
        + (frequency > 1 ? " x" + count(frequency) : "");
  }

  public static String percent(double share) {
    return Phrases.percent(share);
  }

  /** A credible mass as it was set, such as 99.5%. */
  public static String mass(double mass) {
    return coordinate(100 * mass) + "%";
  }

  /** The mean, and its interval unless that adds nothing. */
  public static String interval(Estimate estimate, int places) {
    String mean = decimals(estimate.mean(), places);
    String low = decimals(estimate.low(), places);
    String high = decimals(estimate.high(), places);
    return low.equals(mean) && high.equals(mean) ? mean : mean + " (" + low + " to " + high + ")";
  }

  /** The same for a share, in percent. */
  public static String percents(Estimate estimate) {
    String low = percent(estimate.low());
    String high = percent(estimate.high());
    return percent(estimate.mean()) + (low.equals(high) ? "" : " (" + low + " to " + high + ")");
  }

  /** Rounded to hundredths, without trailing zeros. */
  public static String coordinate(double value) {
    return BigDecimal.valueOf(Math.round(100 * value), 2).stripTrailingZeros().toPlainString();
  }

  /** A positive amount, with fewer digits as it grows. */
  public static String amount(double value) {
    if (value < 100 || !Double.isFinite(value)) {
      return decimals(value, 1);
    }
    return String.format(Locale.ROOT, value < 1e10 ? "%,.0f" : "%.0e", value);
  }

  /** The first characters of a name from the user, safe to show. */
  public static String name(String text, int most) {
    String shown = UserText.printable(text);
    return shown.codePointCount(0, shown.length()) <= most
        ? shown
        : shown.substring(0, shown.offsetByCodePoints(0, most - 2)) + "..";
  }
}
