package io.panelmix.report.words;

import io.panelmix.model.Row;
import io.panelmix.panel.UserText;
import io.panelmix.summary.CovariateProfile;
import io.panelmix.summary.Estimate;
import io.panelmix.summary.RowEstimate;
import io.panelmix.summary.Summary;
import java.util.List;
import java.util.Optional;

/** What the text and the page both show of a covariate: tables of clusters by levels. */
public record CovariateTables(Summary summary, CovariateProfile profile) {
  private static final int MOST_LEVELS = 12;
  private static final int NAME_LENGTH = 30;

  /** The cell of a cluster, by its position, and a level; empty if no member has a value. */
  public interface Cells {
    Optional<Estimate> at(int cluster, int level);
  }

  public record Table(String caption, Cells cells) {}

  public String title() {
    return "Covariate " + UserText.quoted(profile.name());
  }

  public String note() {
    String role =
        bearsOnClusters() ? "It bears on the clusters." : "It only describes the clusters.";
    String missing =
        profile.missing() == 0
            ? ""
            : " Left out for lack of a value: %s series."
                .formatted(NumberFormats.count(profile.missing()));
    String cut =
        profile.levels().size() <= MOST_LEVELS
            ? ""
            : " These are the %s most common of its %s levels; --json has them all."
                .formatted(MOST_LEVELS, profile.levels().size());
    return "%s%s%s The %s intervals carry both the doubt about the assignments and sampling error."
        .formatted(role, missing, cut, NumberFormats.mass(summary.credibleMass()));
  }

  /**
   * Each cluster already shows its shares of a covariate in the model, and a lone cluster has every
   * chance.
   */
  public List<Table> tables() {
    if (profile.levels().isEmpty()) {
      return List.of();
    }
    Table chances =
        new Table(
            "Chance of each cluster, given the level",
            (cluster, level) -> Optional.of(profile.chances().get(level).at(cluster)));
    Table shares = new Table("Share of each level in the cluster", this::share);
    if (summary.clusters().size() == 1) {
      return bearsOnClusters() ? List.of() : List.of(shares);
    }
    return bearsOnClusters() ? List.of(chances) : List.of(shares, chances);
  }

  /** The most common levels, in their own order. */
  public List<Integer> shownLevels() {
    return Largest.orAll(profile.chances().stream().map(RowEstimate::count).toList(), MOST_LEVELS);
  }

  public String name(int level) {
    return NumberFormats.name(profile.levels().get(level), NAME_LENGTH);
  }

  public String size(int level) {
    return NumberFormats.count(profile.chances().get(level).count()) + " series";
  }

  /** The share of a level among all the series with a value. */
  public double overall(int level) {
    return (double) profile.chances().get(level).count()
        / Math.max(1, summary.seriesIds().size() - profile.missing());
  }

  /** A cluster's share of a level: in the model's own row, if the covariate has one. */
  public Optional<Estimate> share(int cluster, int level) {
    for (int index = 0; index < summary.rows().size(); index++) {
      Row row = summary.rows().get(index);
      int outcome =
          row.kind() == Row.Kind.COVARIATE && row.source().equals(profile.name())
              ? row.outcomes().indexOf(profile.levels().get(level))
              : -1;
      if (outcome >= 0) {
        return seen(summary.clusters().get(cluster).rows().get(index), outcome);
      }
    }
    return seen(profile.shares().get(cluster), level);
  }

  private static Optional<Estimate> seen(RowEstimate row, int outcome) {
    return row.count() > 0 ? Optional.of(row.at(outcome)) : Optional.empty();
  }

  private boolean bearsOnClusters() {
    return summary.provenance().model().clusterOn().contains(profile.name());
  }
}
