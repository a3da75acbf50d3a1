package io.panelmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Holds the output in the manual to what its commands print. A change to seeded draws or to the
 * text report changes that output, and {@value #UPDATE} writes it anew. The claims of the prose are
 * asserted either way.
 */
class TutorialTest {
  private static final String UPDATE = "mvn test -Dtest=TutorialTest -Dmanual.update";

  @TempDir Path folder;

  @Test
  void theLogsAreThoseThatTheSimulationMakes() throws IOException {
    assertCurrent("samples/shop.csv", ShopLog.customers());
    assertCurrent("samples/shop-new.csv", ShopLog.newCustomers());
  }

  @Test
  void theReadmeShowsARealResult() throws Exception {
    assertThat(replay("README.md").get(0)).contains("small: PERFECT");
  }

  @Test
  void theTutorialShowsRealOutputAndItsProseHolds() throws Exception {
    List<String> outputs = replay("docs/tutorial.md");

    assertThat(outputs.get(1))
        .as("the first run")
        .contains("shop: COALESCED", "Cluster 5:", "flag --first-state")
        .doesNotContain("Cluster 6:")
        .containsPattern("\n   5  (0\\.[6-9]|1)");
    assertThat(outputs.get(2)).contains("Recommended: --first-state\n");
    assertThat(outputs.get(3))
        .as("the second run")
        .contains("shop: COALESCED")
        .doesNotContain("panelmix compare", "Segment 4:")
        .containsPattern("Segment 1: .*\\((49|5[01])%\\).*\n  Time observed: 'browse' [6-8]\\d%")
        .containsPattern("Segment 2: .*\n.*'paid' (9|1\\d)%")
        .containsPattern("Segment 3: 30 series(.+\n)+  Made of cluster 5\\.")
        .as("two segments lose about twice as much as three")
        .containsPattern("\n +2 .* (2[6-9]|3[0-2])%.*\n +3 .* 1[3-6]%")
        .as("half of cluster 5's checkouts lead to help, and a tenth to payment")
        .containsPattern(
            "Cluster 5: (.+\n)+ +checkout( +\\S+){3} +0\\.(4[5-9]|5[0-5]) +0\\.(0[7-9]|1[0-3])")
        .as("about two thirds of cluster 5 use a tablet")
        .containsPattern("\n +5 .* 0\\.(6\\d|7[0-2]) \\S+\n  Chance of each cluster");
    assertThat(outputs.get(5).lines().filter(line -> line.matches("c\\d+,5,.*")))
        .as("the new customers in cluster 5")
        .singleElement()
        .asString()
        .matches("c305,5,0\\.[89].*");
    assertThat(folder.resolve("shop.html")).content().contains("id=\"segments\"");
  }

  /** Returns what each command printed. */
  private List<String> replay(String page) throws IOException, InterruptedException {
    Transcript transcript = new Transcript(Files.readString(Path.of(page)), folder);
    assertCurrent(page, transcript.page());
    return transcript.outputs();
  }

  private static void assertCurrent(String file, String content) throws IOException {
    if (System.getProperty("manual.update") != null) {
      Files.writeString(Path.of(file), content);
    }
    assertThat(Path.of(file)).as("%s, which `%s` renews", file, UPDATE).hasContent(content);
  }
}
