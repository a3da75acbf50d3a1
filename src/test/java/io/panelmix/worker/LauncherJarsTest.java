package io.panelmix.worker;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The launcher's script, in an archive's layout, with a main class that only an added jar has. */
@DisabledOnOs(OS.WINDOWS)
class LauncherJarsTest {
  @TempDir Path home;

  @ParameterizedTest
  @CsvSource({"ext/login.jar, ''", "some where/login.jar, some where/login.jar"})
  void anAddedJarIsOnTheClassPath(String place, String variable) throws Exception {
    Path script =
        Files.copy(
            Path.of("bin/panelmix"),
            Files.createDirectory(home.resolve("bin")).resolve("panelmix"));
    Path source =
        Files.writeString(
            home.resolve("Main.java"),
            "package io.panelmix.cli; class Main { public static void main(String[] a) { System.exit(42); } }");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", source.toString()))
        .isZero();
    Files.createDirectory(home.resolve(place).getParent());
    try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(home.resolve(place)))) {
      jar.putNextEntry(new JarEntry("io/panelmix/cli/Main.class"));
      Files.copy(home.resolve("Main.class"), jar);
    }
    ProcessBuilder launcher = new ProcessBuilder("sh", script.toString()).directory(home.toFile());
    launcher.environment().put("JAVA_HOME", System.getProperty("java.home"));
    launcher.environment().put("PANELMIX_CLASSPATH", variable);

    assertThat(launcher.start().waitFor()).isEqualTo(42);
  }
}
