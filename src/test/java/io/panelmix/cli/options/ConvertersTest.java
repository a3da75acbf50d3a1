package io.panelmix.cli.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelmix.avro.Framing;
import io.panelmix.summary.SummaryOptions.Loss;
import io.panelmix.worker.config.ConfigKey;
import io.panelmix.worker.config.WorkerConfig;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.TypeConversionException;

/** Every unit that the released {@code run} or {@code worker} took means the same to both. */
class ConvertersTest {
  @ParameterizedTest
  @CsvSource({
    "512, 512",
    "7m, 7",
    "7mb, 7",
    "7 MiB, 7",
    "2g, 2048",
    "2GB, 2048",
    "2gib, 2048",
    "1.5g, 1536",
    "007m, 7",
    "2048k, 2",
    "2048kb, 2",
    "2048 KiB, 2",
    "1024g, 1048576"
  })
  void sizes(String text, int megabytes) {
    assertThat(new Converters.ToMegabytes().convert(text)).isEqualTo(megabytes);
    assertThat(setting(ConfigKey.MEMORY, text)).isEqualTo((long) megabytes << 20);
  }

  @ParameterizedTest
  @CsvSource({
    "90, PT90S",
    "0.5, PT0.5S",
    "500ms, PT0.5S",
    "1.5ms, PT0.002S",
    "20 S, PT20S",
    "10m, PT10M",
    "10min, PT10M",
    "1.5h, PT90M",
    "480h, PT480H",
    "1728000000ms, PT480H"
  })
  void times(String text, Duration time) {
    assertThat(new Converters.ToDuration().convert(text)).isEqualTo(time);
    assertThat(setting(ConfigKey.TIME_LIMIT, text)).isEqualTo(time);
  }

  @Test
  void choicesIgnoreCase() {
    assertThat(new Converters.ToLoss().convert("VI")).isEqualTo(Loss.VARIATION_OF_INFORMATION);
    assertThat(setting(ConfigKey.FRAMING, "Single-Object")).isEqualTo(Framing.SINGLE_OBJECT);
  }

  @Test
  void eachKeepsItsOwnRangeAndRounding() {
    assertThat(new Converters.ToMegabytes().convert("1.9m")).isEqualTo(1);
    assertThat(new Converters.ToMegabytes().convert("999999999g")).isEqualTo(Integer.MAX_VALUE);
    assertThat(new Converters.ToDuration().convert("1000h")).isEqualTo(Duration.ofHours(1000));
    assertThat(setting(ConfigKey.MAX_SNAPSHOT_SIZE, "1k")).isEqualTo(1024);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "m", "-1m", "1e3", "1.m", "1b", "1ib", "1t", "1d", "1  m", "1mbb"})
  void refusesWhatIsNeitherASizeNorATime(String text) {
    assertThatThrownBy(() -> new Converters.ToMegabytes().convert(text))
        .isInstanceOf(TypeConversionException.class)
        .hasMessageContaining("a size such as");
    assertThatThrownBy(() -> new Converters.ToDuration().convert(text))
        .isInstanceOf(TypeConversionException.class)
        .hasMessageContaining("a time such as");
  }

  private static <T> T setting(ConfigKey<T> key, String text) {
    return WorkerConfig.of(Map.of("bootstrap-servers", "127.0.0.1:9092", key.name(), text))
        .get(key);
  }
}
