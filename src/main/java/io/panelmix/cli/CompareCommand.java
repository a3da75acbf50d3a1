package io.panelmix.cli;

import io.panelmix.analysis.Settings;
import io.panelmix.cli.console.InputFile;
import io.panelmix.cli.console.Progress;
import io.panelmix.cli.console.ShellWords;
import io.panelmix.cli.options.Input;
import io.panelmix.cli.options.InputOptions;
import io.panelmix.cli.options.SettingsOptions;
import io.panelmix.compare.Comparison;
import io.panelmix.compare.Split;
import io.panelmix.model.Model;
import io.panelmix.model.Ranges;
import io.panelmix.panel.Panel;
import io.panelmix.sampler.SamplingListener;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/** Finds which options of the model a panel asks for. */
@Command(
    name = "compare",
    description = {
      "Try the options of the model that a panel points to, and recommend a command.",
      "Here --budget is the work of all the runs together, and its default is 2."
    })
final class CompareCommand implements Runnable {
  private static final double DEFAULT_BUDGET = 2;
  private static final String SERIES = "--series";
  private static final String BUDGET = "--budget";

  @Spec private CommandSpec command;

  @Parameters(paramLabel = "FILE", description = "The panel, or - for standard input.")
  private Path file = InputFile.STANDARD_INPUT;

  @Option(
      names = SERIES,
      paramLabel = "N",
      description = "The most series that are fitted. Default: ${DEFAULT-VALUE}.")
  private int mostFitted = 1000;

  @Mixin private SettingsOptions settings;
  @Mixin private InputOptions input;

  @Override
  public void run() {
    Ranges.check(SERIES, mostFitted, 1, Panel.MAX_SERIES);
    ParseResult parsed = command.commandLine().getParseResult();
    Input in = input.load(file, settings.added());
    Settings given = settings.over(in);
    Settings all =
        parsed.hasMatchedOption(BUDGET) ? given : given.toBuilder().budget(DEFAULT_BUDGET).build();
    // As run would have it with --free-weights added to these flags.
    int freeMaxClusters =
        (parsed.hasMatchedOption("--max-clusters")
                ? given
                : in.settings().toBuilder().freeWeights(true).build())
            .model()
            .maxClusters();

    Comparison.Outcome outcome =
        Comparison.run(
            in.panel(),
            all,
            mostFitted,
            freeMaxClusters,
            new Reporter(all, in.panel().seriesCount()));

    List<String> flags = ComparisonText.flags(given.model(), outcome.best().model());
    ComparisonText.lines(outcome, ShellWords.join(recommended(parsed.originalArgs(), flags)))
        .forEach(command.commandLine().getOut()::println);
  }

  /**
   * The user's own words, less the flags that are for the comparison or that the new ones replace.
   */
  private List<String> recommended(List<String> args, List<String> flags) {
    Set<String> dropped = new HashSet<>(Set.of(SERIES, BUDGET));
    Stream.of("--order", "--periods").filter(flags::contains).forEach(dropped::add);
    List<String> words = new ArrayList<>(List.of("panelmix", "run"));
    int at = args.indexOf(command.name()) + 1;
    for (; at < args.size() && !args.get(at).equals("--"); at++) {
      String word = args.get(at);
      String flag = word.split("=", 2)[0];
      if (dropped.contains(word)) {
        at++;
      } else if (!dropped.contains(flag) && !(flag.startsWith("--") && flags.contains(flag))) {
        words.add(word);
      }
    }
    words.addAll(flags);
    words.addAll(args.subList(at, args.size()));
    return words;
  }

  /** A line on standard error for each run, and a progress bar within it. */
  private final class Reporter implements Comparison.Listener {
    private final Settings all;
    private final int seriesCount;
    private final PrintWriter err = command.commandLine().getErr();

    Reporter(Settings all, int seriesCount) {
      this.all = all;
      this.seriesCount = seriesCount;
    }

    @Override
    public void split(Split split) {
      err.printf(
          Locale.ROOT,
          "Fitting %d of %d series, and holding out %d. The budget of %s is shared among at most %d runs; 1 is about two minutes of one core.%n",
          split.fitted().seriesCount(),
          seriesCount,
          split.heldOut(),
          BigDecimal.valueOf(all.budget().work()).stripTrailingZeros().toPlainString(),
          Comparison.MOST_RUNS);
    }

    @Override
    public <T> T during(int number, Model model, Function<SamplingListener, T> run) {
      err.println(
          "Run "
              + number
              + ": "
              + (number == 1 ? "the model as given" : ComparisonText.name(all.model(), model)));
      err.flush();
      try (Progress progress = Progress.on(err)) {
        return run.apply(progress);
      }
    }
  }
}
