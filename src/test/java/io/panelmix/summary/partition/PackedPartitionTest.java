package io.panelmix.summary.partition;

import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.math.Seed;
import io.panelmix.model.Partition;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PackedPartitionTest {
  @ParameterizedTest
  @CsvSource({"1, 1, 1", "64, 3, 2", "65, 7, 7", "300, 4, 9", "2049, 2, 3"})
  void givesTheTableThatTheLabelsDo(int series, int firstClusters, int secondClusters) {
    UniformRandomProvider random = new Seed(1).generator();
    Partition first = Partition.of(random.ints(series, 0, firstClusters).toArray());
    Partition second = Partition.of(random.ints(series, 0, secondClusters).toArray());

    ContingencyTable packed =
        new ContingencyTable().fill(new PackedPartition(first), new PackedPartition(second));

    ContingencyTable plain = new ContingencyTable().fill(first, second);
    for (int row = 0; row < plain.rows(); row++) {
      assertThat(packed.row(row)).isEqualTo(plain.row(row));
    }
  }
}
