package io.panelmix.files;

import static io.panelmix.files.Tables.assertRefused;
import static io.panelmix.files.Tables.options;
import static io.panelmix.files.Tables.read;
import static io.panelmix.files.Tables.show;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.panelmix.files.format.ParquetFiles;
import io.panelmix.panel.InvalidInputException;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.parquet.example.data.simple.NanoTime;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** JSON, XES, workbooks and Parquet give the same panels as text tables. */
class FileFormatsTest {
  private static final Path FORMATS = Path.of("src/test/resources/inputs/formats");
  private static final String PANEL = "p: a b b; q: b . a";

  private static Reading open(String name, String flags) {
    return PanelFiles.read(
        FORMATS.resolve(name), options(flags).apply(ReadOptions.builder()).build());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'id':'p','states':['a','b','b']} / {'states':['b',null,'a'],'id':'q','age':3}",
        "{'user':{'id':'p'},'pages':['a','b','b'],'times':[1,2,3]} /  / {'user':{'id':'q'},'pages':['b',NaN,'a'],'times':[1,2,3]}",
        "// exported today / {'id':'p','path':'a > b > b'} / {'id':'q','path':'b > NA > a'}",
        "{'id':'p','t1':'a','t2':'b','t3':'b'} / {'id':'q','t1':'b','t3':'a'}",
        "{'p':['a','b','b'], / 'q':['b',null,'a']}",
        "[{'id':'p','t':2,'state':'b','tags':['x']},{'id':'p','t':1,'state':'a'}, / {'id':'p','t':3,'state':'b'},{'id':'q','t':1,'state':'b'},{'id':'q','t':3,'state':'a'}]",
        "{'session':'p','events':[{'aid':5,'time':2,'state':'b'},{'aid':6,'time':1,'state':'a'},{'aid':6,'time':3,'state':'b'}]} / {'session':'q','events':[{'aid':5,'time':1,'state':'b'},{'aid':5,'time':3,'state':'a'}]}",
        "\ufeff{'id':'p','states':['a','b','b']}\r / {'id':'q','states':['b','','a']}\r / "
      })
  void jsonOfManyShapes(String json) {
    assertThat(show(read(json.replace('\'', '"')))).isEqualTo(PANEL);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[1,2,2] / [2] / [] / [2,1]",
        "[[1,2,2],[2],[2.0,1]]",
        "[ / [1, 2, 2], / [2], / [2, 1] / ]"
      })
  void bareListsAreNumberedSeries(String json) {
    assertThat(show(read(json))).isEqualTo("1: 1 2 2; 2: 2; 3: 2 1");
  }

  @Test
  void anAnalyticsExportKeepsItsEventsBesideTheirParameters() {
    String event =
        "{'event':'%s','properties':{'time':%s,'distinct_id':'p','$insert_id':'%2$s','$os':'x'},'items':[{'name':'n'}]}";
    String json =
        (event.formatted("b", 1709542900) + " / " + event.formatted("a", 1709542800))
            .replace('\'', '"');

    assertThat(show(read(json, "--time-step row"))).isEqualTo("p: a b");
  }

  @Test
  void faultyJsonIsRefusedAtItsLine() {
    assertRefused("{\"states\":[1,2]} / {\"states\":[1,2} / ", "line 2:", "not valid JSON");
    assertRefused("{\"states\":[1,2]} / {\"states\":[1,", "line 2:", "not valid JSON");
    assertRefused("[1,2] / [", "line 2:", "not valid JSON");
    assertRefused("{\"states\":[1,2]} / 7", "line 2:", "an object");
    assertRefused("[{\"state\":1}] / [{\"state\":2}]", "line 2:", "one record on each line");
    assertRefused("{\"id\":[1,1],\"state\":[1,2]}", "a list for each column");
  }

  private static String xes(String traces) {
    return ("<?xml version='1.0'?>\n<!-- made by hand --><log xmlns='http://www.xes-standard.org/'><global scope='event'><string key='concept:name' value='x'/></global>"
            + traces
            + "</log>")
        .replaceAll("\\[(\\w+)]", "<string key='concept:name' value='$1'/>")
        .replaceAll(
            "@(\\d)", "<date key='time:timestamp' value='2024-03-04T09:00:0$1.000+01:00'/>");
  }

  @Test
  void xesEventsGoByTimeAndThenByTheirOrder() {
    Reading reading =
        read(
            xes(
                "<trace><event>[c]@7</event><event>[a]@1<list key='l'>[y]</list><int key='order' value='9'/></event><event>[b]@1<int key='order' value='4'/></event><event>[a]@8</event>[p]<int key='age' value='3'/></trace><trace>[q]</trace>"),
            "--describe case:age");

    assertThat(show(reading)).isEqualTo("p: a b c a; q: ");
    assertThat(reading.panel().covariates().get(0).levels()).containsExactly("3");
  }

  @Test
  void xesTracesNeedNeitherTimesNorNamesOfTheirOwn() {
    String events =
        "<event>[b]<int key='cost' value='2'/></event><event>[a]<int key='cost' value='1'/></event></trace>";

    assertThat(show(read(xes("<trace>" + events + "<trace>[p]" + events + "<trace>[p]" + events))))
        .isEqualTo("1: b a; p: b a; p (3): b a");
  }

  @Test
  void theLifecycleCanJoinTheActivity() {
    String log =
        xes(
            "<trace><event>[a]@1<string key='lifecycle:transition' value='start'/></event><event>[a]@2<string key='lifecycle:transition' value='complete'/></event></trace>");

    assertThat(read(log).notes())
        .anyMatch(note -> note.contains("--state-column concept:name,lifecycle:transition"));
    assertThat(show(read(log, "--state-column concept:name,lifecycle:transition")))
        .isEqualTo("1: a/start a/complete");
  }

  @Test
  void xesDeclaresItsEncoding() {
    String log =
        xes(
            "<trace><event><string key='concept:name' value='été &amp; co'/></event><event>[b]</event></trace>");

    assertThat(
            show(
                read(
                    log.replace("'1.0'", "'1.0' encoding='ISO-8859-1'")
                        .getBytes(StandardCharsets.ISO_8859_1),
                    o -> o)))
        .isEqualTo("1: été & co b");
    assertThat(show(read(log.getBytes(StandardCharsets.UTF_16), o -> o)))
        .isEqualTo("1: été & co b");
  }

  @Test
  void otherXmlIsRefused() {
    assertRefused("<?xml version='1.0'?><table/>", "no XES log");
    assertRefused("<!DOCTYPE html><html>", "a web page");
    assertRefused("<log><trace> / <event>", "line 2:", "not valid XML");
    assertRefused(
        xes("<trace><event>[a]</event><event>[b]</event></trace>") + "<log/>", "not valid XML");
  }

  @ParameterizedTest
  @CsvSource({
    "sheets.xlsx, --sheet months",
    "sheets.xlsx, --sheet 3",
    "sheets.xlsx, --sheet Night",
    "sheets.xlsx, --sheet stamps",
    "sheets.xlsx, --sheet spells --layout spells --time-step 30min",
    "from-1904.xlsx, ''",
    "iso-dates.xlsx, ''",
    "snappy.parquet, ''",
    "gzip.parquet, ''",
    "zstd.parquet, ''",
    "lz4.parquet, ''",
    "lists.parquet, ''"
  })
  void binaryFilesFromOtherWriters(String file, String flags) {
    assertThat(show(open(file, flags))).isEqualTo(PANEL);
  }

  @Test
  void severalSheetsAreAskedAbout() {
    assertThatThrownBy(() -> open("sheets.xlsx", ""))
        .hasMessageContainingAll("the sheets 'months', 'wide'", "--sheet");
    assertThatThrownBy(() -> open("sheets.xlsx", "--sheet days"))
        .hasMessageContainingAll("no sheet 'days'", "'months'");
    assertThat(open("from-1904.xlsx", "").notes()).anyMatch(note -> note.contains("empty, hidden"));
    assertThat(open("from-1904.xlsx", "").panel().stepLabels())
        .containsExactly("2024-01-31", "2024-02-29", "2024-03-31");
  }

  @ParameterizedTest
  @ValueSource(strings = {"from-1904.xlsx", "zstd.parquet"})
  void aStreamServesAndADamagedOneIsRefused(String name) throws IOException {
    byte[] file = Files.readAllBytes(FORMATS.resolve(name));

    assertThat(show(read(file, o -> o))).isEqualTo(PANEL);
    assertThatThrownBy(() -> read(Arrays.copyOf(file, file.length - 30), o -> o))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("cannot be read as");
    for (int at = 5; at < file.length; at += file.length / 40) {
      byte[] damaged = file.clone();
      damaged[at] ^= 0x55;
      assertThat(catchThrowable(() -> read(damaged, o -> o)))
          .satisfiesAnyOf(
              failure -> assertThat(failure).isNull(),
              failure -> assertThat(failure).isInstanceOf(InvalidInputException.class));
    }
  }

  @Test
  void oldTimestampsDecimalsAndNestedFieldsOfParquet(@TempDir Path folder) throws IOException {
    Path file =
        ParquetFiles.write(
            folder.resolve("old"),
            "required group user { required int32 id (DECIMAL(5,2)); } required int96 time; required boolean state;",
            CompressionCodecName.UNCOMPRESSED,
            3,
            (row, at) -> {
              row.addGroup("user").add("id", 700);
              row.append("time", new NanoTime(2_460_000, 5 - at)).append("state", at > 0);
            });

    assertThat(show(PanelFiles.read(file, ReadOptions.defaults()))).isEqualTo("7: true true false");
  }

  @ParameterizedTest
  @CsvSource({
    "from-1904.xlsx, org.dhatim:fastexcel-reader",
    "zstd.parquet, blue.strategic.parquet:parquet-floor"
  })
  void aMissingLibraryIsNamed(String name, String artifact) throws Exception {
    List<URL> rest = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      if (!entry.matches(".*(fastexcel|parquet|aircompressor|aalto)[^/]*\\.jar")) {
        rest.add(Path.of(entry).toUri().toURL());
      }
    }
    try (URLClassLoader loader =
        new URLClassLoader(rest.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      Method reader = loader.loadClass(PanelFiles.class.getName()).getMethod("read", Path.class);

      assertThat(reader.invoke(null, FORMATS.resolveSibling("logs/log.xes"))).isNotNull();
      assertThatThrownBy(() -> reader.invoke(null, FORMATS.resolve(name)))
          .cause()
          .hasMessageContaining(artifact);
    }
  }
}
