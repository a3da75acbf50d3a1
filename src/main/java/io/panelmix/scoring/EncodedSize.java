package io.panelmix.scoring;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.panelmix.model.rows.ModelRows;
import io.panelmix.scoring.ModelContents.Channel;
import io.panelmix.scoring.ModelContents.Component;
import io.panelmix.scoring.ModelContents.Levels;
import io.panelmix.scoring.ModelContents.SavedDraw;
import java.util.List;

/** Bounds on the bytes that Avro takes for the parts of a saved model. */
final class EncodedSize {
  private EncodedSize() {}

  static long ofDraws(ModelContents contents) {
    long bytes = 0;
    for (SavedDraw draw : contents.draws()) {
      bytes += 16 + (long) Float.BYTES * draw.gamma().size();
      for (Component part : draw.components()) {
        bytes +=
            24
                + bytesOf(part.cells())
                + bytesOf(part.counts())
                + bytesOf(part.clusters())
                + (long) Float.BYTES * part.shares().size();
      }
    }
    return bytes;
  }

  static long besideDraws(ModelContents contents) {
    long states = contents.channels().get(0).states().size();
    long bytes =
        2000
            + (ModelRows.isScalar(contents.model().gamma())
                ? 0
                : 2 * Double.BYTES * states * states);
    for (Channel channel : contents.channels()) {
      bytes +=
          16
              + textBytes(List.of(channel.name()))
              + textBytes(channel.states())
              + bytesOf(channel.contexts());
    }
    for (Levels covariate : contents.covariates()) {
      bytes += 48 + 2 * textBytes(List.of(covariate.name())) + textBytes(covariate.levels());
    }
    return bytes;
  }

  /** Avro gives an integer a byte for every seven bits, of which one is the sign. */
  private static long bytesOf(List<Integer> numbers) {
    return numbers.stream()
        .mapToLong(number -> 1 + (Integer.SIZE - Integer.numberOfLeadingZeros(number)) / 7)
        .sum();
  }

  private static long textBytes(List<String> texts) {
    return texts.stream().mapToLong(text -> 5L + text.getBytes(UTF_8).length).sum();
  }
}
