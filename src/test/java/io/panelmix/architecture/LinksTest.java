package io.panelmix.architecture;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows the manual's links within the project. Anchors are named as GitHub names them. */
class LinksTest {
  private static final String LINK = "\\]\\((?!https?:)([^)\\s]+)\\)";

  @Test
  void everyLinkAndAnchorLeadsSomewhere() throws IOException {
    List<String> broken = new ArrayList<>();
    for (Path page : filesIn(".*\\.md", "README.md", "docs", "examples", "samples")) {
      brokenLinks(page).forEach(link -> broken.add(page + ": " + link));
    }
    assertThat(broken).isEmpty();
  }

  @Test
  void everyPageAndPictureIsLinked() throws IOException {
    Set<Path> linked = new HashSet<>();
    for (Path page : filesIn(".*\\.md", "README.md", "docs")) {
      found(LINK, prose(page))
          .forEach(link -> linked.add(page.resolveSibling(link.split("#", 2)[0]).normalize()));
    }
    assertThat(filesIn(".*", "docs")).isSubsetOf(linked);
  }

  @Test
  void everyPageThatTheCodeNamesExists() throws IOException {
    Set<String> named = new HashSet<>();
    for (Path file :
        filesIn(
            "[\\w-]+(\\.(java|ya?ml|avsc|env))?", "src/main/java", "bin", "deploy", "schemas")) {
      named.addAll(found("(docs/[\\w/-]+\\.md(?:#[\\w-]+)?)", Files.readString(file)));
    }
    assertThat(named).isNotEmpty();
    for (String link : named) {
      assertThat(leadsSomewhere(Path.of("README.md"), link)).as(link).isTrue();
    }
  }

  @Test
  void aMissingFileOrHeadingIsCaught(@TempDir Path folder) throws IOException {
    Path page =
        Files.writeString(
            folder.resolve("a.md"),
            """
            # The `run` command, again
            [1](#the-run-command-again) [2](a.md#the-run-command-again) [3](b.md) [4](a.md#comment)
            ```sh
            # comment
            ```
            """);
    assertThat(brokenLinks(page)).containsExactly("b.md", "a.md#comment");
  }

  private static List<String> brokenLinks(Path page) throws IOException {
    List<String> broken = new ArrayList<>();
    for (String link : found(LINK, prose(page))) {
      if (!leadsSomewhere(page, link)) {
        broken.add(link);
      }
    }
    return broken;
  }

  private static boolean leadsSomewhere(Path page, String link) throws IOException {
    String[] parts = link.split("#", 2);
    Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
    return Files.exists(target) && (parts.length == 1 || anchors(target).contains(parts[1]));
  }

  private static List<String> anchors(Path page) throws IOException {
    return found("(?m)^#+ (.+)", prose(page)).stream()
        .map(heading -> heading.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N} _-]", ""))
        .map(heading -> heading.replace(' ', '-'))
        .toList();
  }

  private static String prose(Path page) throws IOException {
    return Files.readString(page).replaceAll("(?ms)^```.*?^```", "");
  }

  private static List<String> found(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(match -> match.group(1)).toList();
  }

  private static List<Path> filesIn(String name, String... roots) throws IOException {
    List<Path> files = new ArrayList<>();
    for (String root : roots) {
      try (Stream<Path> all = Files.walk(Path.of(root))) {
        all.filter(file -> Files.isRegularFile(file) && file.getFileName().toString().matches(name))
            .forEach(files::add);
      }
    }
    return files;
  }
}
