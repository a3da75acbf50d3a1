package io.panelmix.sampler.coupled;

import io.panelmix.analysis.Settings;
import io.panelmix.benchmark.RealPanels;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Runs the default settings on ten slices, of 25 to 300 series, from each of six real panels, and
 * prints their guarantees and reference seconds. The arguments are the folder of real panels and a
 * number that shifts the slices.
 */
public final class SliceBenchmark {
  private static final List<String> NAMES =
      List.of("austria-9402", "mvad-712", "msnbc-323", "sepsis-1050", "biofam-2000", "actcal-2000");
  private static final int SLICES = 10;

  private SliceBenchmark() {}

  public static void main(String[] arguments) {
    RealPanels panels = new RealPanels(arguments[0]);
    int shift = Integer.parseInt(arguments[1]);
    NAMES.forEach(name -> panels.run(panels.slice(name, 0, 60), Settings.builder()));
    List<RealPanels.Timed> runs = new ArrayList<>();
    for (String name :
        arguments.length > 2 ? List.of(arguments).subList(2, arguments.length) : NAMES) {
      for (int slice = 0; slice < SLICES; slice++) {
        int count = 25 + 275 * slice / (SLICES - 1);
        int first = (shift + 977 * slice) % (panels.whole(name).seriesCount() - count + 1);
        RealPanels.Timed run = panels.run(panels.slice(name, first, count), Settings.builder());
        System.out.printf(
            Locale.ROOT, "%s:%d:%d %s%n", name, first, count, AgreementBenchmark.describe(run));
        runs.add(run);
      }
    }
    double[] seconds = runs.stream().mapToDouble(RealPanels.Timed::seconds).sorted().toArray();
    System.out.printf(
        Locale.ROOT,
        "%s; median %.2f, nine in ten at most %.2f%n",
        runs.stream()
            .collect(
                Collectors.groupingBy(
                    run -> run.result().summary().guarantee(),
                    TreeMap::new,
                    Collectors.counting())),
        StatUtils.percentile(seconds, 50),
        seconds[seconds.length * 9 / 10 - 1]);
  }
}
