package io.panelmix.architecture;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.panelmix.Api;
import io.panelmix.model.GammaPrior;
import io.panelmix.model.Model;
import io.panelmix.panel.Panel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** The rules of docs/internals/architecture.md. */
class ArchitectureTest {
  /** A package may import only from the rows above its own. */
  private static final List<List<String>> ROWS =
      List.of(
          List.of("math"),
          List.of("panel", "logconcave"),
          List.of("model"),
          List.of("sampler", "fit"),
          List.of("summary"),
          List.of("analysis"),
          List.of("scoring"),
          List.of("compare"),
          List.of("schema"),
          List.of("files", "avro", "report", "metrics"),
          List.of("worker", "broker"),
          List.of("stream"),
          List.of("cli"));

  private static final int LIBRARY_ROWS = 8;

  private static final Pattern COMMENT_AND_MARK =
      Pattern.compile("(?s)^/\\*\\*.*\\w.*\\*/\\s*@NullMarked\\s");

  private static final String TEST_CLASSES =
      ArchitectureTest.class.getProtectionDomain().getCodeSource().getLocation().getPath();

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains(TEST_CLASSES))
          .importPackages("io.panelmix");

  @Test
  void everyClassBelongsToARow() {
    classes()
        .that()
        .doNotHaveSimpleName("package-info")
        .and()
        .doNotBelongToAnyOf(Api.class)
        .should()
        .resideInAnyPackage(patterns(ROWS, ""))
        .check(PRODUCT);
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

  @Test
  void noPackagesFormACycleAtAnyDepth() {
    assertThat(PackageCycles.in(PRODUCT)).isEmpty();
  }

  @Test
  void enginesSeeOnlyWhatAJobHolds() {
    noClasses()
        .that()
        .resideInAPackage("io.panelmix.sampler.*..")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Panel.class, Model.class, GammaPrior.class)
        .check(PRODUCT);
  }

  @Test
  void noSignatureOfTheApiNamesAnInternalType() {
    assertThat(ApiSignatures.leaksIn(PRODUCT)).isEmpty();
  }

  @Test
  void theManualsIndexNamesOnlyApiTypesAndMissesNoPackage() throws IOException {
    String page = Files.readString(Path.of("docs/library.md"));
    Set<String> indexed = new HashSet<>(Set.of(Api.class.getPackageName()));
    for (MatchResult row :
        Pattern.compile("(?m)^\\| `([a-z]+)` \\| (.+?) \\|").matcher(page).results().toList()) {
      String inPackage = "io.panelmix." + row.group(1);
      indexed.add(inPackage);
      assertThat(row.group(2).replace("`", "").split(", ", -1))
          .allMatch(type -> ApiSignatures.isApi(PRODUCT.get(inPackage + "." + type)));
    }

    assertThat(
            PRODUCT.stream().filter(ApiSignatures::isApi).map(JavaClass::getPackageName).distinct())
        .containsExactlyInAnyOrderElementsOf(indexed);
  }

  @Test
  void everyPackageSaysItsJobAndIsNullMarked() throws IOException {
    Set<String> lacking = new TreeSet<>();
    for (String name : PRODUCT.stream().map(JavaClass::getPackageName).collect(toSet())) {
      Path info = Path.of("src/main/java", name.replace('.', '/'), "package-info.java");
      if (!Files.exists(info) || !COMMENT_AND_MARK.matcher(Files.readString(info)).find()) {
        lacking.add(name);
      }
    }

    assertThat(lacking).as("all but the generated package").containsExactly("io.panelmix.schema");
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
