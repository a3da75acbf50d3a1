package io.panelmix.cli.options;

import io.panelmix.analysis.EngineChoice;
import io.panelmix.analysis.Settings;
import io.panelmix.sampler.Guarantee;
import io.panelmix.summary.SummaryOptions.Loss;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags for {@link Settings}. A field is null unless the user gave its flag. */
public final class SettingsOptions {
  @Option(
      names = "--max-clusters",
      paramLabel = "M",
      description =
          "The most clusters, up to 64. Weights move in steps of 1/M unless they are free. Default: 10.")
  private @Nullable Integer maxClusters;

  @Option(
      names = "--alpha",
      paramLabel = "A",
      description = "Concentration; larger values favour more clusters. Default: 1.")
  private @Nullable Double alpha;

  @Mixin private GammaOptions gamma;
  @Mixin private AddedData added;

  @Option(names = "--draws", paramLabel = "D", description = "Posterior draws. Default: 1000.")
  private @Nullable Integer draws;

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "Random seed. Default: derived from the panel's content.")
  private @Nullable Long seed;

  @Option(
      names = "--threads",
      paramLabel = "T",
      description = "Changes the speed, never the result. Default: one for each core.")
  private @Nullable Integer threads;

  @Option(
      names = "--engine",
      paramLabel = "NAME",
      converter = Converters.ToEngine.class,
      completionCandidates = Converters.ToEngine.class,
      description = "One of ${COMPLETION-CANDIDATES}. Default: auto, the strongest that fits.")
  private @Nullable EngineChoice engine;

  @Option(
      names = "--require",
      paramLabel = "WORD",
      converter = Converters.ToGuarantee.class,
      completionCandidates = Converters.ToGuarantee.class,
      description = "perfect or coalesced: refuse any weaker result.")
  private @Nullable Guarantee required;

  @Option(
      names = "--budget",
      paramLabel = "X",
      description = "The work allowed, as a multiple of the default. Default: 1.")
  private @Nullable Double budget;

  @Option(
      names = "--memory",
      paramLabel = "SIZE",
      converter = Converters.ToMegabytes.class,
      description = "The heap that a run may plan to use, as 512m or 8g. Default: 3g.")
  private @Nullable Integer memoryMegabytes;

  @Option(
      names = "--time-limit",
      paramLabel = "TIME",
      converter = Converters.ToDuration.class,
      description = "Fail after this long, as 90s, 10m or 2h. Default: no limit.")
  private @Nullable Duration timeLimit;

  @Option(
      names = "--credible-mass",
      paramLabel = "P",
      description = "The posterior mass of intervals and regions. Default: 0.95.")
  private @Nullable Double credibleMass;

  @Option(
      names = "--loss",
      paramLabel = "NAME",
      converter = Converters.ToLoss.class,
      completionCandidates = Converters.ToLoss.class,
      description =
          "What the point estimate minimises: vi (variation of information) or binder."
              + " Default: vi, or binder where vi would pool clusters that the posterior keeps apart.")
  private @Nullable Loss loss;

  /** The settings that came with a panel, with the given flags laid over them. */
  public Settings over(Input input) {
    return over(input.settings(), input.panel().states());
  }

  /** The same for a panel with these states. */
  public Settings over(Settings base, List<String> states) {
    Settings.Builder settings = base.toBuilder();
    Optional.ofNullable(maxClusters).ifPresent(settings::maxClusters);
    Optional.ofNullable(alpha).ifPresent(settings::alpha);
    added.model().applyTo(settings);
    gamma.prior(states).ifPresent(settings::gamma);
    Optional.ofNullable(draws).ifPresent(settings::draws);
    Optional.ofNullable(seed).ifPresent(settings::seed);
    threads().ifPresent(settings::threads);
    Optional.ofNullable(engine).ifPresent(settings::engine);
    Optional.ofNullable(required).ifPresent(settings::require);
    Optional.ofNullable(budget).ifPresent(settings::budget);
    Optional.ofNullable(memoryMegabytes).ifPresent(settings::memoryMegabytes);
    timeLimit().ifPresent(settings::timeLimit);
    Optional.ofNullable(credibleMass).ifPresent(settings::credibleMass);
    Optional.ofNullable(loss).ifPresent(settings::loss);
    return settings.build();
  }

  public AddedData added() {
    return added;
  }

  public Optional<Integer> threads() {
    return Optional.ofNullable(threads);
  }

  public Optional<Duration> timeLimit() {
    return Optional.ofNullable(timeLimit);
  }
}
