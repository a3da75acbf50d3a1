package io.panelmix;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A snapshot flows one way through the packages. */
class ArchitectureTest {
  /** A package may import only from the rows above its own. */
  private static final List<List<String>> ROWS =
      List.of(
          List.of("panel", "logconcave"),
          List.of("model"),
          List.of("sampler"),
          List.of("summary"),
          List.of("analysis"),
          List.of("schema"),
          List.of("files", "avro", "report", "metrics"),
          List.of("worker", "broker"),
          List.of("cli"));

  private static final int LIBRARY_ROWS = 5;

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.panelmix");

  @Test
  void everyClassBelongsToARow() {
    classes().should().resideInAnyPackage(patterns(ROWS, "")).check(PRODUCT);
  }

  @Test
  void packagesImportOnlyFromTheRowsAbove() {
    for (int row = 0; row < ROWS.size() - 1; row++) {
      for (String name : ROWS.get(row)) {
        noClasses()
            .that()
            .resideInAPackage(pattern(name))
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage(patterns(ROWS.subList(row, ROWS.size()), name))
            .check(PRODUCT);
      }
    }
  }

  @Test
  void theLibraryKnowsNothingOfKafkaAvroOrMicrometer() {
    noClasses()
        .that()
        .resideInAnyPackage(patterns(ROWS.subList(0, LIBRARY_ROWS), ""))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka..", "kafka..", "org.apache.avro..", "io.micrometer..")
        .check(PRODUCT);
  }

  private static String[] patterns(List<List<String>> rows, String leftOut) {
    return rows.stream()
        .flatMap(List::stream)
        .filter(name -> !name.equals(leftOut))
        .map(ArchitectureTest::pattern)
        .toArray(String[]::new);
  }

  private static String pattern(String name) {
    return "io.panelmix." + name + "..";
  }
}
