package io.panelmix.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the manual to the product. */
class DocumentationTest {
  private static final Pattern EXAMPLE =
      Pattern.compile(
          "```java\n((?:(?!```).)*?public class (\\w+).*?)```\\s*```text\n(.*?)```",
          Pattern.DOTALL);

  @TempDir Path folder;

  static Stream<Arguments> examples() throws IOException {
    String page = Files.readString(Path.of("docs/library.md"));
    List<MatchResult> examples = EXAMPLE.matcher(page).results().toList();
    assertThat(examples).hasSize(page.split("```java", -1).length - 1);
    return examples.stream()
        .map(found -> arguments(found.group(2), found.group(1), found.group(3)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("examples")
  void eachLibraryExamplePrintsWhatThePageShows(String name, String source, String output)
      throws Exception {
    Path file = Files.writeString(folder.resolve(name + ".java"), source);
    String classPath = System.getProperty("java.class.path");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-cp", classPath, file.toString()))
        .isZero();

    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    PrintStream standardOutput = System.out;
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
      System.setOut(new PrintStream(printed, true, UTF_8));
      loader.loadClass(name).getMethod("main", String[].class).invoke(null, (Object) new String[0]);
    } finally {
      System.setOut(standardOutput);
    }
    assertThat(printed.toString(UTF_8)).isEqualToNormalizingNewlines(output);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run",
        "compare",
        "score",
        "report",
        "simulate",
        "demo",
        "broker",
        "worker",
        "publish",
        "watch",
        "dead-letters",
        "stream"
      })
  void everyFlagIsInTheManual(String command) throws IOException {
    StringBuilder manual = new StringBuilder();
    for (String page : List.of("cli", "files", "model-options", "scoring", "worker", "stream")) {
      manual.append(Files.readString(Path.of("docs", page + ".md")));
    }
    // Tables of settings name a flag without its dashes.
    String withSettings = manual.toString().replaceAll("`([a-z][a-z-]+)`", "--$1");
    String help = Outcome.of(command, "--help").succeeded().out();

    assertThat(flagsIn(help)).isNotEmpty().isSubsetOf(flagsIn(withSettings));
  }

  private static List<String> flagsIn(String text) {
    return Pattern.compile("--[a-z][a-z-]+")
        .matcher(text)
        .results()
        .map(MatchResult::group)
        .toList();
  }
}
