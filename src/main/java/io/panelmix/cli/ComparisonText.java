package io.panelmix.cli;

import static java.util.stream.Collectors.joining;

import io.panelmix.compare.Comparison;
import io.panelmix.compare.Trial;
import io.panelmix.model.Model;
import io.panelmix.panel.UserText;
import io.panelmix.sampler.Evidence;
import io.panelmix.sampler.Guarantee;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The outcome of a comparison, for people. */
final class ComparisonText {
  private static final List<String> HEADER =
      List.of("Options added", "Label", "Clusters", "Log evidence", "Gain", "Held out", "Gain");

  /** The columns before this are text, and aligned to the left. */
  private static final int FIRST_NUMBER = 2;

  private ComparisonText() {}

  /** The flags that turn the given model into another. */
  static List<String> flags(Model given, Model model) {
    List<String> flags = new ArrayList<>();
    if (model.freeWeights() != given.freeWeights()) {
      flags.add("--free-weights");
    }
    if (model.firstState() != given.firstState()) {
      flags.add("--first-state");
    }
    if (model.order() != given.order()) {
      flags.addAll(List.of("--order", Integer.toString(model.order())));
    }
    if (!model.periods().equals(given.periods())) {
      flags.addAll(
          List.of(
              "--periods", model.periods().stream().map(String::valueOf).collect(joining(","))));
    }
    return flags;
  }

  static String name(Model given, Model model) {
    return model.equals(given) ? "none" : String.join(" ", flags(given, model));
  }

  /** The last line is the command. */
  static List<String> lines(Comparison.Outcome outcome, String command) {
    Trial base = outcome.trials().get(0);
    List<String> lines =
        new ArrayList<>(
            table(
                Stream.concat(
                        Stream.of(HEADER), outcome.trials().stream().map(trial -> row(trial, base)))
                    .toList()));
    lines.add("");
    lines.add(
        "Log evidence is of the fitted series, and held out is the mean log probability of each other series.");
    lines.add(
        "Higher is better. A gain is over the first row, and its standard error is in brackets.");
    notes(outcome, base).map(UserText::printable).forEach(lines::add);
    lines.add("");
    lines.add(
        outcome.best().equals(base)
            ? "Recommended: no further option."
            : "Recommended: " + name(base.model(), outcome.best().model()));
    lines.add(command);
    return lines;
  }

  private static Stream<String> notes(Comparison.Outcome outcome, Trial base) {
    List<String> notes = new ArrayList<>();
    List<Trial> trials = outcome.trials();
    if (trials.stream()
        .anyMatch(trial -> trial.model().firstState() != base.model().firstState())) {
      notes.add(
          "Rows with --first-state are net of the model in which all clusters share the first states.");
    }
    if (trials.stream().anyMatch(trial -> trial.evidence().isEmpty())) {
      notes.add(
          "Where a run gave no evidence, the held-out series decide. A larger --budget or fewer --series may give one.");
    }
    if (trials.stream().anyMatch(trial -> trial.summary().guarantee() == Guarantee.UNCONVERGED)) {
      notes.add("The figures of an UNCONVERGED run may be off by more than their errors.");
    }
    if (outcome.best().misfits().stream().anyMatch(misfit -> misfit.stayers() > 0)) {
      notes.add(
          "Most series never move. If it matters in which state, add --first-state whatever its gain.");
    }
    if (base.heldOut().isEmpty()) {
      notes.add("The panel has too few series to hold any out.");
    }
    if (!outcome.hasValues()) {
      notes.add("Series given as counts cannot show a first state, an order or periods.");
    }
    if (trials.size() == 1 && outcome.declined().isEmpty()) {
      notes.add("The checks of fit point to no option, so none was tried.");
    }
    outcome
        .declined()
        .forEach(
            (model, reason) -> notes.add("Not run, " + name(base.model(), model) + ": " + reason));
    return notes.stream();
  }

  private static List<String> row(Trial trial, Trial base) {
    boolean first = trial.equals(base);
    return List.of(
        name(base.model(), trial.model()),
        trial.summary().guarantee().name(),
        Integer.toString(trial.summary().clusters().size()),
        figure("%.1f (%.1f)", trial.evidence()),
        first ? "" : figure("%+.1f (%.1f)", trial.evidenceOver(base)),
        figure("%.3f (%.3f)", trial.heldOut()),
        first ? "" : figure("%+.3f (%.3f)", trial.heldOutOver(base)));
  }

  private static String figure(String format, Optional<Evidence> value) {
    return value
        .map(known -> String.format(Locale.ROOT, format, known.log(), known.standardError()))
        .orElse("n/a");
  }

  private static List<String> table(List<List<String>> rows) {
    String format =
        IntStream.range(0, HEADER.size())
            .mapToObj(
                column ->
                    (column < FIRST_NUMBER ? "%-" : "%")
                        + rows.stream()
                            .mapToInt(row -> row.get(column).length())
                            .max()
                            .orElseThrow()
                        + "s")
            .collect(joining("  "));
    return rows.stream()
        .map(row -> String.format(Locale.ROOT, format, row.toArray()).stripTrailing())
        .toList();
  }
}
