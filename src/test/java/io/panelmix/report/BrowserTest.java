package io.panelmix.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.panel.Panel;
import io.panelmix.report.Examples.Example;
import io.panelmix.report.chart.StateColours;
import io.panelmix.summary.ClusterGroup;
import io.panelmix.summary.Summaries;
import io.panelmix.summary.Summary;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Lays the pages out in headless Chromium. The screenshots stay in target/report-screenshots. */
@Tag("long")
class BrowserTest {
  private static final Path SCREENSHOTS = Path.of("target", "report-screenshots");

  /** Replaces the page with a list of the faults in its layout, at a wide and a narrow width. */
  private static final String PROBE =
      """
      <script>
      const faults = [];
      document.querySelectorAll('details').forEach(details => details.open = true);
      if (document.querySelectorAll('img, script').length > 1) faults.push('injected markup');
      if (performance.getEntriesByType('resource').length > 0) faults.push('fetched a resource');
      for (const svg of document.querySelectorAll('svg')) {
        const frame = svg.getBoundingClientRect();
        if (frame.width < 10 || frame.height < 5) faults.push('empty: ' + svg.ariaLabel);
        const boxes = [];
        for (const text of svg.querySelectorAll('text')) {
          const box = text.getBoundingClientRect();
          if (box.left < frame.left - 1 || box.right > frame.right + 1
              || box.top < frame.top - 1 || box.bottom > frame.bottom + 1) {
            faults.push('cut off: ' + text.textContent);
          }
          if (text.hasAttribute('transform')) continue;
          if (boxes.some(other => box.left < other.right - 1 && other.left < box.right - 1
              && box.top < other.bottom - 2 && other.top < box.bottom - 2)) {
            faults.push('overlap: ' + text.textContent);
          }
          boxes.push(box);
        }
      }
      for (const width of [1100, 380]) {
        document.body.style.width = width + 'px';
        if (document.body.scrollWidth > width) faults.push('wider than ' + width);
      }
      document.documentElement.textContent = 'faults: ' + JSON.stringify([...new Set(faults)]);
      </script>
      """;

  @TempDir private Path folder;

  static Stream<Example> examples() {
    Panel large = Summaries.simulated(49_279, 6, 21).panel();
    return Stream.concat(Examples.all(), Stream.of(Examples.planted("49279 series", large, 4)));
  }

  @ParameterizedTest
  @MethodSource("examples")
  void nothingIsCutOffOverlapsOrIsFetched(Example example) throws Exception {
    String html = example.html();
    assertThat(html.length()).isLessThan(1_500_000);
    String probed = html.replace("default-src 'none'", "script-src 'unsafe-inline'") + PROBE;
    assertThat(browse(probed, "--dump-dom")).contains("faults: []");

    Path picture =
        Files.createDirectories(SCREENSHOTS)
            .resolve(example.name().replaceAll("\\W+", "-") + ".png");
    browse(html, "--screenshot=" + picture.toAbsolutePath());
    BufferedImage image = ImageIO.read(picture.toFile());
    int[] pixels =
        image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
    int mainState = Integer.decode(mainColour(example.summary()));
    assertThat(Arrays.stream(pixels).anyMatch(pixel -> (pixel & 0xffffff) == mainState)).isTrue();
  }

  private static String mainColour(Summary summary) {
    List<Double> time = ClusterGroup.all(summary).timeShares();
    return new StateColours(summary.states(), time).of(time.indexOf(Collections.max(time)));
  }

  private String browse(String html, String action) throws IOException, InterruptedException {
    Path page = Files.writeString(folder.resolve("page.html"), html);
    Path output = folder.resolve("output");
    String flags =
        "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
            + " --disable-component-update --disable-sync --window-size=1200,2400"
            + ("root".equals(System.getProperty("user.name")) ? " --no-sandbox" : "");
    List<String> command = new ArrayList<>(List.of(("chromium " + flags).split(" ", -1)));
    command.addAll(
        List.of("--user-data-dir=" + folder.resolve("profile"), action, page.toUri().toString()));
    Process browser =
        new ProcessBuilder(command)
            .redirectOutput(output.toFile())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      assertThat(browser.waitFor(3, TimeUnit.MINUTES)).as("Chromium ends").isTrue();
    } finally {
      browser.destroyForcibly();
    }
    return Files.readString(output);
  }
}
