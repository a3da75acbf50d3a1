package io.panelmix.report.page;

import io.panelmix.report.chart.BarChart;
import io.panelmix.report.chart.Element;
import io.panelmix.report.words.NumberFormats;
import io.panelmix.report.words.Sentences;
import io.panelmix.sampler.Diagnostics;
import io.panelmix.summary.ChainReport;
import io.panelmix.summary.Provenance;
import io.panelmix.summary.Summary;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** The foot of the page: how the sampler fared, and how to replay the run. */
record RunSections(Summary summary) {
  private static final int FEWEST_BINS = 6;

  Element diagnostics() {
    ChainReport chains = summary.convergence();
    // A size that is under 1, or unknown, is no better than one draw.
    double effective = summary.effectiveDraws() > 1 ? summary.effectiveDraws() : 1;
    String note =
        "%s, so a probability has a Monte Carlo error of up to about %s."
            .formatted(
                chains == null
                    ? "The draws are worth "
                        + NumberFormats.count(Math.round(effective))
                        + " independent ones"
                    : Sentences.chains(chains),
                NumberFormats.decimals(0.5 / Math.sqrt(effective), 3));
    Element section = Html.section("diagnostics", "Coalescence and rejection", note);
    Diagnostics diagnostics = summary.diagnostics();
    Element row =
        Element.of("div.row").add(diagnostics.coalescences().stream().map(RunSections::times));
    if (!diagnostics.stages().isEmpty()) {
      List<String> headings = List.of("Stage", "Proposals", "Rejected");
      row.add(
          Element.of("div.grow")
              .add(Html.table(headings, diagnostics.stages().stream().map(RunSections::stage))));
    }
    boolean none = diagnostics.coalescences().isEmpty() && diagnostics.stages().isEmpty();
    return section.add(
        none
            ? Element.of("p", "This run had no chains to coalesce and no proposals to reject.")
            : row);
  }

  Element provenance() {
    Provenance provenance = summary.provenance();
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Model", Sentences.model(summary));
    facts.put("Engine", provenance.engine() + ". " + provenance.engineReason());
    facts.put("Seed", Long.toString(provenance.seed()));
    facts.put(
        "Budget",
        NumberFormats.plain(provenance.budget().work())
            + " × the default work, "
            + provenance.budget().memoryMegabytes()
            + " MiB");
    facts.put("Intervals", NumberFormats.mass(summary.credibleMass()) + " credible, equal-tailed");
    facts.put("Input SHA-256", provenance.inputDigest());
    Optional.ofNullable(provenance.rowsDigest())
        .ifPresent(digest -> facts.put("Rows SHA-256", digest));
    facts.put("Version", provenance.version());
    Element list = Element.of("dl");
    facts.forEach((name, value) -> list.add(Element.of("dt", name), Element.of("dd", value)));
    return Html.section(
            "provenance",
            "Provenance",
            "The same input, settings, seed and version give the same draws.")
        .add(list);
  }

  private static List<Object> stage(Diagnostics.Stage stage) {
    return List.of(
        stage.name().replace('_', ' '),
        NumberFormats.count(stage.accepted() + stage.rejected()),
        Html.meter(stage.rejectionRate(), NumberFormats.percent(stage.rejectionRate())));
  }

  private static Element times(Diagnostics.Coalescence times) {
    List<Long> counts = times.histogram();
    int unused = (int) counts.stream().takeWhile(count -> count == 0).count();
    List<BarChart.Bar> bars =
        IntStream.range(Math.max(0, Math.min(unused, counts.size() - FEWEST_BINS)), counts.size())
            .mapToObj(
                j ->
                    new BarChart.Bar(
                        NumberFormats.count(1L << j),
                        (double) counts.get(j),
                        0,
                        NumberFormats.count(counts.get(j))))
            .toList();
    String caption =
        "%s: %s, mean %s sweeps, longest %s"
            .formatted(
                times.name().replace('_', ' '),
                Sentences.counted(times.count(), "meeting"),
                NumberFormats.amount(times.meanSweeps()),
                NumberFormats.count(times.maxSweeps()));
    return Html.figure(caption, BarChart.draw("sweeps until chains met, up to", bars, 420));
  }
}
