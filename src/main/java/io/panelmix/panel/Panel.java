package io.panelmix.panel;

import static io.panelmix.panel.UserText.quoted;

import io.panelmix.Api;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable set of categorical time series over one list of states.
 *
 * <p>The default model sees a series only through its transition counts. A <em>cell</em> is a
 * transition, numbered {@code from * K + to}. Counts are sparse: series {@code i} owns the
 * <em>entries</em> from {@code firstEntry(i)} up to {@code firstEntry(i + 1)}, in rising order of
 * cell.
 */
@Api
public final class Panel {
  /** The code of a missing value. No transition is counted into, out of or across it. */
  public static final int MISSING = -1;

  public static final int MAX_STATES = 100;
  public static final int MAX_SERIES = 5_000_000;

  /** The most transitions in a panel, so that any sum of counts fits an {@code int}. */
  public static final int MAX_TRANSITIONS = 2_000_000_000;

  private static final int MAX_CHANNELS = 16;
  private static final int MAX_COVARIATES = 100;

  private final List<String> states;
  private final List<String> seriesIds;
  final SparseCounts counts;
  final List<byte @Nullable []> values;
  private final Map<String, Panel> channels;
  private final List<Covariate> covariates;
  private final List<String> stepLabels;

  Panel(
      List<String> states,
      List<String> seriesIds,
      SparseCounts counts,
      List<byte @Nullable []> values) {
    this.states = states;
    this.seriesIds = seriesIds;
    this.counts = counts;
    this.values = values;

    channels = Map.of();
    covariates = List.of();
    stepLabels = List.of();
  }

  private Panel(
      Panel base,
      Map<String, Panel> channels,
      List<Covariate> covariates,
      List<String> stepLabels) {
    states = base.states;
    seriesIds = base.seriesIds;
    counts = base.counts;
    values = base.values;

    this.channels = channels;
    this.covariates = covariates;
    this.stepLabels = stepLabels;
  }

  /** Starts a panel over these states. A state may be one that no series visits. */
  public static PanelBuilder builder(List<String> states) {
    return new PanelBuilder(states);
  }

  /**
   * This panel with a channel: other series on the same ids, in any order, with states of their
   * own. Every channel bears on the clusters.
   */
  public Panel withChannel(String name, Panel channel) {
    checkRoom("channel", name, channels.keySet(), MAX_CHANNELS);
    if (!channel.channels.isEmpty() || !channel.covariates.isEmpty()) {
      throw new InvalidInputException(
          "the channel " + quoted(name) + " has channels or covariates of its own");
    }
    Map<String, Panel> more = new LinkedHashMap<>(channels);
    more.put(name, ChannelAlignment.inOrderOf(this, name, channel));
    return new Panel(this, Collections.unmodifiableMap(more), covariates, stepLabels);
  }

  /** This panel with a covariate. It only describes the clusters, unless the model names it. */
  public Panel withCovariate(Covariate covariate) {
    checkRoom(
        "covariate",
        covariate.name(),
        covariates.stream().map(Covariate::name).toList(),
        MAX_COVARIATES);
    if (covariate.seriesCount() != seriesCount()) {
      throw new InvalidInputException(
          "the covariate "
              + quoted(covariate.name())
              + " has "
              + covariate.seriesCount()
              + " values for "
              + seriesCount()
              + " series");
    }
    return new Panel(
        this,
        channels,
        Stream.concat(covariates.stream(), Stream.of(covariate)).toList(),
        stepLabels);
  }

  /**
   * This panel with a name for each position of its series, such as a year. Only reports use it.
   */
  public Panel withStepLabels(List<String> labels) {
    return new Panel(this, channels, covariates, List.copyOf(labels));
  }

  /**
   * A panel in which each series of this one occurs a number of times, at least once. The copies of
   * {@code p} follow it, as {@code p#copy2}, {@code p#copy3} and so on. Add channels and covariates
   * afterwards; a channel needs only the original ids.
   */
  public Panel withFrequencies(int... times) {
    if (!channels.isEmpty() || !covariates.isEmpty()) {
      throw new InvalidInputException("frequencies are given before channels and covariates");
    }
    return Copies.repeated(this, times).withStepLabels(stepLabels);
  }

  /**
   * The name of each position of {@link #values}, or an empty list if the series share no names. A
   * position without a name has an empty one, or lies past the end of the list.
   */
  public List<String> stepLabels() {
    return stepLabels;
  }

  /** The series' number in {@link #withFrequencies}, or 0 for a copy. In other panels it is 1. */
  public int frequency(int series) {
    return Copies.in(this).frequency(series);
  }

  /** By name, in the order added. Each has its series in this panel's order. */
  public Map<String, Panel> channels() {
    return channels;
  }

  public List<Covariate> covariates() {
    return covariates;
  }

  public List<String> states() {
    return states;
  }

  public List<String> seriesIds() {
    return seriesIds;
  }

  /** K, the number of states. */
  public int stateCount() {
    return states.size();
  }

  /** N, the number of series. */
  public int seriesCount() {
    return seriesIds.size();
  }

  /** K squared. */
  public int cellCount() {
    return counts.cellCount();
  }

  /** The first entry of a series; for {@code series == N}, the number of entries. */
  public int firstEntry(int series) {
    return counts.firstEntry(series);
  }

  public int cellAt(int entry) {
    return counts.cellAt(entry);
  }

  public int countAt(int entry) {
    return counts.countAt(entry);
  }

  /** A new array with the count of every cell of one series. */
  public int[] counts(int series) {
    return counts.counts(series);
  }

  /** Adds the counts of a series to {@code sums}, which is indexed by cell. */
  public void addCounts(int series, int[] sums) {
    counts.add(series, 1, sums);
  }

  /** Takes the counts of a series from {@code sums}, which is indexed by cell. */
  public void subtractCounts(int series, int[] sums) {
    counts.add(series, -1, sums);
  }

  /** A new array with the count of every cell, summed over the series. */
  public int[] totalCounts() {
    return counts.totalCounts();
  }

  public int transitionCount() {
    return counts.transitionCount();
  }

  public int transitionCount(int series) {
    return counts.transitionCount(series);
  }

  /** The state codes of a series, with {@link #MISSING} for gaps; empty if it came as counts. */
  public Optional<int[]> values(int series) {
    byte[] stored = values.get(series);
    if (stored == null) {
      return Optional.empty();
    }
    int[] codes = new int[stored.length];
    Arrays.setAll(codes, step -> stored[step]);
    return Optional.of(codes);
  }

  /** SHA-256, in hex, of the states, ids and transition counts, in order. */
  public String digest() {
    return PanelDigest.of(this);
  }

  private static void checkRoom(String kind, String name, Collection<String> taken, int most) {
    if (name.isEmpty()) {
      throw new InvalidInputException("a " + kind + " has an empty name");
    }
    if (taken.contains(name)) {
      throw new InvalidInputException("the " + kind + " " + quoted(name) + " is given twice");
    }
    if (taken.size() == most) {
      throw new InvalidInputException(
          "the " + kind + " " + quoted(name) + " is past the limit of " + most + " " + kind + "s");
    }
  }
}
