package io.panelmix.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.files.format.ParquetFiles;
import io.panelmix.panel.InvalidInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each stated limit gives its refusal in a heap of 64 MB. One process reads all the files. */
@Tag("long")
class HostileFilesTest {
  private static final String SHEET = "xl/worksheets/sheet1.xml";
  private static final String TRACE =
      "<log><trace><event><string key='concept:name' value='%s'/></event></trace></log>";

  @TempDir Path folder;
  private final Map<Path, String> causes = new LinkedHashMap<>();

  /** Prints a line for each file. */
  public static void main(String[] files) {
    for (String file : files) {
      try {
        System.out.println(file + " was read: " + PanelFiles.read(Path.of(file)).states());
      } catch (InvalidInputException e) {
        System.out.println(file + ": " + e.getMessage());
      }
    }
  }

  @Test
  void eachIsRefusedWithItsCause() throws Exception {
    Path secret = Files.writeString(folder.resolve("secret"), "hidden words");
    String external = "<!DOCTYPE log [<!ENTITY x SYSTEM '" + secret.toUri() + "'>]>";
    String laughs =
        IntStream.range(1, 12)
            .mapToObj(at -> "<!ENTITY x" + at + " '" + ("&x" + (at - 1) + ";").repeat(10) + "'>")
            .collect(Collectors.joining("", "<!DOCTYPE log [<!ENTITY x0 'ha'>", "]>"));

    add("DOCTYPE", external + TRACE.formatted("&x;"));
    add("DOCTYPE", "<?xml version='1.0'?>" + laughs + TRACE.formatted("&x11;"));
    add("64 levels", "<log><trace><event>" + "<list>".repeat(100_000));
    add("1000000 characters", TRACE.formatted("a".repeat(1_100_000)));
    add("64 levels", "[".repeat(100_000));
    add("64 levels", "{\"a\":".repeat(100_000));
    add("1000000 characters", "{\"state\":\"" + "a".repeat(1_000_001) + "\"}");
    add("8000000 characters", "{\"state\":\"" + "a".repeat(9_000_000));
    add("1000000 items", "{\"states\":[" + "1,".repeat(3_000_000));
    add(
        "100000 columns",
        IntStream.rangeClosed(0, 100_000)
            .mapToObj(at -> "\"" + at + "\":1")
            .collect(Collectors.joining(",", "{", "}")));
    add("8000000 characters", "1 -1 -2\n".repeat(3) + "1 -1 ".repeat(2_000_000));
    add("steps or more", "id,seq\np,a/999999999-b/1");
    add("500 times", gzip("\n".repeat(40 << 20).getBytes(StandardCharsets.UTF_8)));
    add(
        "500 times",
        gzip(
            gzip(
                ("{\"state\":1}" + " ".repeat(1 << 20))
                    .repeat(40)
                    .getBytes(StandardCharsets.UTF_8))));
    add("500 times", gzip("a".repeat(40 << 20).getBytes(StandardCharsets.UTF_8)));
    add("100 times", workbook(SHEET, "<worksheet><sheetData>" + "<row/>".repeat(4 << 20), 0));
    add(
        "100 times",
        workbook("xl/sharedStrings.xml", "<sst>" + "<si><t>a</t></si>".repeat(1 << 20), 0));
    add(
        "DOCTYPE",
        workbook("xl/sharedStrings.xml", external + "<sst><si><t>&x;</t></si></sst>", 0));
    add("DOCTYPE", workbook(SHEET, laughs + "<worksheet>&x11;</worksheet>", 0));
    add("64 levels", workbook(SHEET, "<a>".repeat(100_000), 0));
    add("1000000 characters", workbook(SHEET, "<t>" + "a".repeat(1_100_000), 0));
    add("10000 parts", workbook(SHEET, "<worksheet/>", 10_000));
    add(
        "100000 columns",
        workbook(SHEET, "<worksheet><sheetData><row>" + "<c/>".repeat(3 << 20), 0));
    add(
        "100000 columns",
        workbook(
            SHEET,
            "<worksheet><sheetData><row><c r='ZZZZZZ1'><v>1</v></c></row></sheetData></worksheet>",
            0));
    parquet("rows, past the limit", "required int32 state;", 5_000_000, null);
    parquet("1000 times", "required binary state (STRING);", 1, "a".repeat(17 << 20));
    parquet("1000000 characters", "required binary state (STRING);", 1, "a".repeat(1_100_000));
    parquet(
        "64 levels",
        "optional group g {".repeat(70) + "optional int32 x;" + "}".repeat(70),
        0,
        null);

    Path out = folder.resolve("out");
    Stream<String> java =
        Stream.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx64m",
            "-cp",
            System.getProperty("java.class.path"),
            getClass().getName());
    Process reader =
        new ProcessBuilder(
                Stream.concat(java, causes.keySet().stream().map(Path::toString)).toList())
            .redirectErrorStream(true)
            .redirectOutput(out.toFile())
            .start();
    try {
      assertThat(reader.waitFor(3, TimeUnit.MINUTES)).isTrue();
    } finally {
      reader.destroyForcibly();
    }
    List<String> lines = Files.readAllLines(out);
    assertThat(lines).hasSameSizeAs(causes.keySet());
    Iterator<String> line = lines.iterator();
    causes.forEach(
        (file, cause) -> assertThat(line.next()).startsWith(file + ": ").contains(cause));
    assertThat(lines).noneMatch(text -> text.contains("hidden words"));
  }

  private Path next(String cause) {
    Path file = folder.resolve("file" + causes.size());
    causes.put(file, cause);
    return file;
  }

  private void add(String cause, String text) throws IOException {
    Files.writeString(next(cause), text);
  }

  private void add(String cause, byte[] bytes) throws IOException {
    Files.write(next(cause), bytes);
  }

  private void parquet(String cause, String fields, int rows, String text) throws IOException {
    ParquetFiles.write(
        next(cause),
        fields,
        CompressionCodecName.ZSTD,
        rows,
        (row, at) -> {
          if (text == null) {
            row.add(0, 1);
          } else {
            row.add(0, text);
          }
        });
  }

  private static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }

  /** A sound workbook, with other content in one part and some empty parts more. */
  private static byte[] workbook(String name, String content, int emptyParts) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipFile sound = new ZipFile("src/test/resources/inputs/logs/panel.xlsx");
        ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (ZipEntry part : sound.stream().toList()) {
        out.putNextEntry(new ZipEntry(part.getName()));
        out.write(
            part.getName().equals(name)
                ? content.getBytes(StandardCharsets.UTF_8)
                : sound.getInputStream(part).readAllBytes());
      }
      for (int part = 0; part < emptyParts; part++) {
        out.putNextEntry(new ZipEntry("part" + part));
      }
    }
    return bytes.toByteArray();
  }
}
