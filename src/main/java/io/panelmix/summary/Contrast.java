package io.panelmix.summary;

import static io.panelmix.panel.UserText.quoted;

import io.panelmix.model.Model;
import io.panelmix.model.Row;
import io.panelmix.panel.UserText;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What sets some clusters apart from the rest, in one sentence. It names the state in which they
 * most exceed the rest's time, and up to two outcomes whose credible intervals lie wholly above the
 * rest's. Those are ranked by the Kullback–Leibler divergence of the outcome, times the harmonic
 * mean of the two counts in its row.
 */
final class Contrast {
  private static final double LEAST_TIME_GAP = 0.05;
  private static final double LEAST_TIME_RATIO = 1.2;

  /** A second outcome is named only if it weighs this share of the first. */
  private static final double SECOND_FROM = 0.25;

  /** Keeps an outcome that the rest never has from outweighing all others on a few counts. */
  private static final double LEAST_PROBABILITY = 1e-3;

  private final ClusterGroup own;
  private final ClusterGroup rest;
  private final Summary summary;

  /**
   * An outcome that is likelier than in the rest.
   *
   * @param topic equal for traits that would say much the same
   */
  private record Trait(List<Object> topic, String phrase, double weight) {}

  Contrast(ClusterGroup own) {
    this.own = own;
    rest = own.rest();
    summary = own.summary();
  }

  String sentence() {
    if (rest.clusters().isEmpty()) {
      return alone();
    }
    Optional<String> time = time();
    String moves = String.join(" and ", strongest());
    if (moves.isEmpty()) {
      return time.map(
              spent ->
                  "Compared with the rest, members "
                      + spent
                      + ", but no move is clearly more common.")
          .orElse("No state or move is clearly more common here than in the rest.");
    }
    return "Compared with the rest, members "
        + time.map(spent -> spent + ", and ").orElse("")
        + "more often "
        + moves
        + ".";
  }

  private String alone() {
    List<Double> shares = own.timeShares();
    double most = Collections.max(shares);
    return "It holds every series, and they spend the most time in %s (%s)."
        .formatted(quoted(summary.states().get(shares.indexOf(most))), Phrases.percent(most));
  }

  private Optional<String> time() {
    List<Double> here = own.timeShares();
    List<Double> there = rest.timeShares();
    return IntStream.range(0, Collections.max(there) > 0 ? here.size() : 0)
        .filter(
            state ->
                here.get(state) >= there.get(state) + LEAST_TIME_GAP
                    && here.get(state) >= there.get(state) * LEAST_TIME_RATIO)
        .boxed()
        .max(Comparator.comparingDouble(state -> term(here.get(state), there.get(state))))
        .map(
            state ->
                "spend more time in "
                    + quoted(summary.states().get(state))
                    + against(here.get(state), there.get(state)));
  }

  private List<String> strongest() {
    List<Trait> traits =
        traits().sorted(Comparator.comparingDouble(trait -> -trait.weight())).toList();
    if (traits.isEmpty()) {
      return List.of();
    }
    Trait first = traits.get(0);
    Stream<Trait> second =
        traits.stream()
            .filter(
                trait ->
                    !trait.topic().equals(first.topic())
                        && trait.weight() >= SECOND_FROM * first.weight())
            .limit(1);
    return Stream.concat(Stream.of(first), second).map(Trait::phrase).toList();
  }

  /**
   * The matrix is tried beside its periods and histories, so that a general trait is told as one.
   */
  private Stream<Trait> traits() {
    List<String> states = summary.states();
    Stream<Trait> inMatrix =
        IntStream.range(0, states.size())
            .boxed()
            .flatMap(
                from -> {
                  Row row = new Row(Row.Kind.TRANSITION, "", 1, List.of(states.get(from)), states);
                  return trait(row, "", group -> group.matrixRow(from)).stream();
                });
    Stream<Trait> inRows =
        IntStream.range(0, summary.rows().size())
            .boxed()
            .flatMap(
                index -> {
                  Row row = summary.rows().get(index);
                  return trait(row, context(row), group -> group.modelRow(index)).stream();
                });
    return Stream.concat(inMatrix, inRows);
  }

  private Optional<Trait> trait(
      Row row, String context, Function<ClusterGroup, RowEstimate> rowOf) {
    RowEstimate here = rowOf.apply(own);
    if (here.count() == 0) {
      return Optional.empty();
    }
    RowEstimate there = rowOf.apply(rest);
    ToDoubleFunction<Integer> divergence =
        outcome -> {
          double p = here.mean().get(outcome);
          double q = there.mean().get(outcome);
          return term(p, q) + term(1 - p, 1 - q);
        };
    return IntStream.range(0, there.count() > 0 ? row.outcomes().size() : 0)
        .filter(
            outcome ->
                here.low().get(outcome) > there.high().get(outcome)
                    && here.mean().get(outcome) > there.mean().get(outcome))
        .boxed()
        .max(Comparator.comparingDouble(divergence))
        .map(
            outcome ->
                new Trait(
                    List.of(row.kind(), row.source(), stateLeft(row)),
                    action(row, row.outcomes().get(outcome))
                        + context
                        + against(here.mean().get(outcome), there.mean().get(outcome)),
                    divergence.applyAsDouble(outcome)
                        / (1.0 / here.count() + 1.0 / there.count())));
  }

  private static String action(Row row, String outcome) {
    String channel = row.source().isEmpty() ? "" : " in the channel " + quoted(row.source());
    return switch (row.kind()) {
      case COVARIATE -> "have " + quoted(outcome) + " as " + quoted(row.source());
      case FIRST_STATE -> "start in " + quoted(outcome) + channel;
      case TRANSITION ->
          outcome.equals(stateLeft(row))
              ? "stay in " + quoted(outcome) + channel
              : "move from " + quoted(stateLeft(row)) + " to " + quoted(outcome) + channel;
    };
  }

  private String context(Row row) {
    Model model = summary.provenance().model();
    if (row.history().isEmpty()) {
      return "";
    }
    List<String> before = row.history().subList(0, row.history().size() - 1);
    return (before.isEmpty()
            ? ""
            : before.stream()
                .map(UserText::quoted)
                .collect(Collectors.joining(" then ", " after ", "")))
        + (row.history().size() < model.order() ? " at the start or past a gap" : "")
        + Phrases.period(row, model);
  }

  private static String stateLeft(Row row) {
    return row.history().isEmpty() ? "" : row.history().get(row.history().size() - 1);
  }

  /** With decimals where whole percentages would hide the gap. */
  private static String against(double here, double there) {
    return here - there >= 0.02
        ? " (%s against %s)".formatted(Phrases.percent(here), Phrases.percent(there))
        : String.format(Locale.ROOT, " (%.2f%% against %.2f%%)", 100 * here, 100 * there);
  }

  /** p log(p / q), with both kept from 0. */
  private static double term(double p, double q) {
    return (p + LEAST_PROBABILITY) * Math.log((p + LEAST_PROBABILITY) / (q + LEAST_PROBABILITY));
  }
}
