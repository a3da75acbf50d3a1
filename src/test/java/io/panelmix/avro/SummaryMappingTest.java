package io.panelmix.avro;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.panelmix.model.CellValues;
import io.panelmix.model.GammaPrior;
import io.panelmix.model.Model;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import io.panelmix.sampler.Guarantee;
import io.panelmix.schema.ClusteringSummary;
import io.panelmix.schema.ClusteringSummaryV2;
import io.panelmix.schema.PanelLineage;
import io.panelmix.summary.Lineage;
import io.panelmix.summary.Summaries;
import io.panelmix.summary.Summary;
import io.panelmix.support.Panels;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SummaryMappingTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Instant TIME = Instant.parse("2024-05-06T07:08:09.010Z");
  private static final Panel PANEL = Panels.sticky(30, 2, 12, 3, 1);
  private static final Summary FULL = Summaries.withEveryPart(PANEL, Summaries.MODEL);

  static Stream<Summary> summaries() {
    CellValues matrix = CellValues.of(new double[][] {{1, 2}, {3, 4}});
    GammaPrior ranged = GammaPrior.hierarchical(matrix, CellValues.of(2)).within(0.5, 8);
    Panel counts = Panels.slice(PANEL, 0, 5);
    return Stream.of(
        FULL,
        Summaries.withEveryPart(PANEL, Model.defaults()),
        Summaries.withEveryPart(PANEL, Model.defaults().withGamma(ranged)),
        Summaries.exact(counts, Summaries.MODEL.withGamma(new GammaPrior.Fixed(matrix)), 50)
            .summary(),
        Summaries.exact(Panels.ofWords(1, "aaa"), Summaries.MODEL, 1).summary());
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("summaries")
  void survivesAvroAndJson(Summary summary) {
    ClusteringSummary record = SummaryMapping.toRecord(summary, "p", "s", TIME);
    ClusteringSummary decoded =
        WireCodec.defaults().decode(WireCodec.singleObject(record), ClusteringSummary.class);
    Summary inFormatOne = SummaryMapping.fromRecord(decoded);
    assertThat(inFormatOne)
        .usingRecursiveComparison()
        .withEqualsForType(Double::equals, Double.class)
        .ignoringFields("clusters.share", "clusters.stateCounts")
        .isEqualTo(summary);
    assertThat(inFormatOne.segmentTree()).isEqualTo(summary.segmentTree());
    ClusteringSummaryV2 widened =
        WireCodec.defaults().decode(WireCodec.singleObject(record), ClusteringSummaryV2.class);
    assertThat(SummaryMapping.fromRecord(SummaryJson.read(SummaryJson.write(widened))))
        .isEqualTo(inFormatOne);

    String line = SummaryJson.write(SummaryMapping.toRecordV2(summary, "p", "s", TIME));
    ClusteringSummaryV2 parsed = SummaryJson.read(line);
    assertThat(SummaryMapping.fromRecord(parsed)).isEqualTo(summary);
    assertThat(parsed.getSnapshotTime()).isEqualTo(TIME);
    assertThat(SummaryJson.write(parsed)).isEqualTo(line).doesNotContain("\n");
  }

  @Test
  void formatTwoSpellsOutWhatASummaryWorksOut() throws IOException {
    Summary cut = FULL.withSegments(2);
    ClusteringSummaryV2 record =
        WireCodec.defaults()
            .decode(
                WireCodec.singleObject(SummaryMapping.toRecordV2(cut, "p", "s", TIME)),
                ClusteringSummaryV2.class);
    JsonNode json = JSON.readTree(SummaryJson.write(record));
    int id = cut.clusters().get(0).id();

    assertThat(SummaryMapping.fromRecord(record)).isEqualTo(cut);
    assertThat(json.at("/clusters/0/description").textValue()).isEqualTo(cut.description(id));
    assertThat(json.at("/clusters/0/timeShares")).isEqualTo(JSON.valueToTree(cut.timeShares(id)));
    assertThat(json.get("segmentTree")).isEqualTo(JSON.valueToTree(cut.segmentTree()));
    assertThat(json.get("segments")).hasSize(2).isEqualTo(JSON.valueToTree(cut.segments()));
    assertThat(json.get("segmentAssignments"))
        .isEqualTo(JSON.valueToTree(cut.segmentAssignments()));
    assertRefused(fullJson().put("segmentCount", 99).toString(), "the number of segments");
  }

  @Test
  void lineageSurvivesAvro() {
    Lineage lineage = Lineage.of("s", FULL);
    byte[] bytes = WireCodec.singleObject(LineageMapping.toRecord(lineage, "p"));
    assertThat(LineageMapping.fromRecord(WireCodec.defaults().decode(bytes, PanelLineage.class)))
        .isEqualTo(lineage);
  }

  @Test
  void recordsAndSchemasHaveTheSameFields() {
    assertThat(unpaired(Summary.class, ClusteringSummaryV2.getClassSchema()))
        .containsExactlyInAnyOrder(
            "evidence",
            "panelId",
            "snapshotId",
            "snapshotTime",
            "engine",
            "logEvidence",
            "logEvidenceError",
            "timeShares",
            "description",
            "segmentTree",
            "segments",
            "segmentAssignments");
    assertThat(unpaired(Lineage.class, PanelLineage.getClassSchema())).containsExactly("panelId");
  }

  @Test
  void jsonIsPlainAndValidForFiguresThatAreNotFinite() throws IOException {
    String line = SummaryJson.write(SummaryMapping.toRecordV2(FULL, "p\u009b\u007f\n", "s", null));
    JsonNode json = JSON.readTree(line);
    assertThat(line).matches("[ -~]*");
    assertThat(json.get("panelId").textValue()).isEqualTo("p\u009b\u007f\n");
    assertThat(json.get("guarantee").textValue()).isEqualTo("UNCONVERGED");
    assertThat(json.get("engine").textValue()).isEqualTo("test");
    assertThat(json.get("logEvidence").doubleValue()).isEqualTo(-123.5);
    assertThat(json.get("snapshotTime").isNull()).isTrue();
    assertThat(json.get("assignments")).hasSize(30).allMatch(JsonNode::isInt);
    assertThat(json.at("/convergence/rHat").textValue()).isEqualTo("Infinity");
    assertThat(json.at("/convergence/effectiveSampleSize").textValue()).isEqualTo("NaN");
  }

  @Test
  void jsonFromAnotherVersionIsReadWithoutOverstating() throws IOException {
    ObjectNode json = fullJson().put("guarantee", "FLAWLESS").put("novelty", 1);
    json.remove(List.of("warnings", "changes", "diagnostics"));
    Summary summary = SummaryMapping.fromRecord(SummaryJson.read(json.toString()));
    assertThat(summary.guarantee()).isEqualTo(Guarantee.UNCONVERGED);
    assertThat(summary.warnings()).isEmpty();
    assertThat(summary.diagnostics().stages()).isEmpty();
    assertThat(summary.clusters()).isEqualTo(FULL.clusters());
  }

  @Test
  void damagedJsonIsRefusedWithItsCause() throws IOException {
    assertRefused("", "must be an object");
    assertRefused("{\"panelId\": ", "not one summary in JSON");
    assertRefused(fullJson() + "\n" + fullJson(), "not one summary in JSON");
    assertRefused("{}", "panelId must be present");
    assertRefused(fullJson().put("assignments", 3).toString(), "assignments must be a list");
    assertRefused(fullJson().put("snapshotTime", "noon").toString(), "ISO 8601");
    assertRefused(fullJson().put("nextClusterId", 1).toString(), "nextClusterId disagree");
    ObjectNode cut = fullJson();
    cut.withArray("confidences").remove(0);
    assertRefused(cut.toString(), "confidences has 29 entries, not 30");
    ObjectNode bare = fullJson();
    bare.withArray("/modes/central/clustering/assignments").removeAll();
    assertRefused(bare.toString(), "a clustering has 0 entries, not 30");
  }

  private static void assertRefused(String json, String cause) {
    assertThatThrownBy(() -> SummaryMapping.fromRecord(SummaryJson.read(json)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(cause);
  }

  private static ObjectNode fullJson() throws IOException {
    return (ObjectNode)
        JSON.readTree(SummaryJson.write(SummaryMapping.toRecordV2(FULL, "p", "s", TIME)));
  }

  /** The names of the fields and symbols, at any depth, that only one of the two sides has. */
  private static List<String> unpaired(Type type, Schema declared) {
    Schema schema = RecordMapper.present(declared);
    if (type instanceof ParameterizedType list) {
      return unpaired(list.getActualTypeArguments()[0], schema.getElementType());
    }
    Class<?> own = type == Model.class ? FlatModel.class : (Class<?>) type;
    List<String> names = new ArrayList<>();
    if (own.isEnum()) {
      Arrays.stream(own.getEnumConstants()).forEach(constant -> names.add(constant.toString()));
      names.addAll(schema.getEnumSymbols());
    } else if (own.isRecord()) {
      schema.getFields().forEach(field -> names.add(field.name()));
      Arrays.stream(own.getRecordComponents()).forEach(part -> names.add(part.getName()));
    }
    List<String> found =
        new ArrayList<>(names.stream().filter(n -> Collections.frequency(names, n) == 1).toList());
    for (RecordComponent part :
        own.isRecord() ? own.getRecordComponents() : new RecordComponent[0]) {
      Schema.Field field = schema.getField(part.getName());
      if (field != null) {
        found.addAll(unpaired(part.getGenericType(), field.schema()));
      }
    }
    return found;
  }
}
