package io.panelmix.cli.options;

import io.panelmix.panel.UserText;
import io.panelmix.summary.Summary;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

/** The flag that cuts the tree of merges, for the commands that write a summary's reports. */
public final class SegmentsOption {
  /** Stands for the suggested cut. */
  private static final int AUTO = 0;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--segments",
      paramLabel = "K",
      converter = ToCount.class,
      description = "Also merge the clusters into K segments; auto takes the suggested number.")
  private @Nullable Integer count;

  /** The summary with its segments, or as it is if the flag was not given. */
  public Summary applyTo(Summary summary) {
    if (count == null) {
      return summary;
    }
    int clusters = summary.clusters().size();
    if (count > clusters) {
      command
          .commandLine()
          .getErr()
          .println(
              "Note: --segments asks for %s, but the point estimate has %s, so each cluster is a segment."
                  .formatted(count, clusters == 1 ? "1 cluster" : clusters + " clusters"));
    }
    return summary.withSegments(count == AUTO ? summary.segmentTree().suggested() : count);
  }

  static final class ToCount implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      if (text.equalsIgnoreCase("auto")) {
        return AUTO;
      }
      if (!text.matches("0*[1-9][0-9]{0,8}")) {
        throw new TypeConversionException(
            UserText.quoted(text) + " is neither a whole number from 1 nor auto");
      }
      return Integer.valueOf(text);
    }
  }
}
