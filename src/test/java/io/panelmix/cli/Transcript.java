package io.panelmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Runs the commands of a page and fills in the output that it shows.
 *
 * <p>A {@code text} block shows what the last command of the {@code sh} block above it prints.
 * After a comment {@code <!-- show: REGEX -->} it shows only the lines that the expression matches,
 * with three dots between them. An {@code sh} block without a {@code text} block is not run.
 */
final class Transcript {
  private static final Pattern BLOCK =
      Pattern.compile(
          "(?ms)^(?:<!-- show: (?<show>[^\n]*) -->\n)?```(?<kind>sh|text)\n(?<body>.*?)^```$");
  private static final Pattern OWN_FILE = Pattern.compile("[\\w-]+\\.(csv|html|avro|json)");

  private final Path folder;
  private final StringBuilder page = new StringBuilder();
  private final List<String> outputs = new ArrayList<>();

  /** Files that the commands write go to the folder. */
  Transcript(String text, Path folder) throws IOException, InterruptedException {
    this.folder = folder;
    Path samples = Files.createDirectory(folder.resolve("samples"));
    try (Stream<Path> files = Files.list(Path.of("samples"))) {
      for (Path file : files.toList()) {
        Files.copy(file, samples.resolve(file.getFileName()));
      }
    }
    List<String> waiting = List.of();
    int copied = 0;
    for (Matcher block = BLOCK.matcher(text); block.find(); ) {
      if (block.group("kind").equals("sh")) {
        waiting = block.group("body").replace("\\\n", " ").lines().toList();
        continue;
      }
      for (String command : waiting) {
        outputs.add(run(command));
      }
      waiting = List.of();
      page.append(text, copied, block.start("body"));
      page.append(excerpt(outputs.get(outputs.size() - 1), block.group("show")));
      copied = block.end("body");
    }
    page.append(text, copied, text.length());
  }

  /** The page with today's output. */
  String page() {
    return page.toString();
  }

  /** All that each command printed, with standard error first. */
  List<String> outputs() {
    return outputs;
  }

  /** panelmix runs in this process, and other programs in a shell. */
  private String run(String command) throws IOException, InterruptedException {
    List<String> words = List.of(command.split(" +#", 2)[0].split(" +", -1));
    Outcome outcome =
        words.get(0).endsWith("panelmix")
            ? Outcome.of(words.stream().skip(1).map(this::inFolder).toArray())
            : Outcome.ofProcess(
                new ProcessBuilder("sh", "-c", command).directory(folder.toFile()), folder);
    return (outcome.succeeded().err() + outcome.out()).replace(folder + "/", "");
  }

  private String inFolder(String word) {
    return OWN_FILE.matcher(word).matches() ? folder.resolve(word).toString() : word;
  }

  private static String excerpt(String output, String show) {
    if (show == null) {
      return output;
    }
    StringBuilder shown = new StringBuilder();
    int end = 0;
    for (Matcher lines = Pattern.compile("(?m)^(?:" + show + ").*\n").matcher(output);
        lines.find(); ) {
      String skipped = output.substring(end, lines.start());
      if (end > 0) {
        shown.append(skipped.isBlank() ? skipped : "...\n");
      }
      shown.append(lines.group());
      end = lines.end();
    }
    assertThat(shown).as("the lines that match %s in%n%s", show, output).isNotEmpty();
    return shown.toString();
  }
}
