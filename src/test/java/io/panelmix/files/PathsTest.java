package io.panelmix.files;

import static io.panelmix.files.Tables.assertRefused;
import static io.panelmix.files.Tables.assertRefusedWith;
import static io.panelmix.files.Tables.read;
import static io.panelmix.files.Tables.show;
import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.panel.Panel;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files with a whole series in a cell or on a line, their frequencies, and many states. */
class PathsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "path,total_conversions,total_conversion_value,total_null / a > b > b,1,2.5,0 / c,0,0,3 / b > a,2,7.25,1",
        "conversions;Channel Grouping Path;value / 1;a > b > b;2,5 / 0;c;0 / 1;b > a;7",
        "count,route / 7,a->b->b / 5,c / 3,b->a",
        "path,x1,x2 / a-b-b,1,2 / c,3,4 / b-a,5,6",
        "visited,revenue / a b b,10 / c,0 / b a,3",
        "country,path,date / DE,a > b > b,2024-01-01 / DE,c,2024-01-02 / FR,b > a,2024-01-03",
        "user_id,date,path / 1,2024-01-01,a > b > b / 2,2024-01-01,c / 3,2024-01-03,b > a",
        "# Export /  / Channel Grouping Path,Conversions,Value / a > b > b,4,$1 / c,2,$2 / b > a,9,$3",
        "session_id,user_id,start_time,page_sequence / 1,u,2024-01-01,a;b;b / 2,u,2024-01-02,c / 3,v,2024-01-02,b;a",
        "a -1 b -1 b -1 -2 / c -1 -2 / b -1 a -1 -2",
        "a > b > b,4 / c,2 / b > a,9",
        "@CONVERTED_FROM_TEXT / @ITEM=1=a / @ITEM=2=b / @ITEM=3=c / @ITEM=-1=| / 1 -1 2 -1 2 -1 -2 / # more / 3 -1 -2 / <0> 2 -1 <4> 1 -2"
      })
  void pathsAreFoundAmongOtherThings(String table) {
    assertThat(show(read(table))).isEqualTo("1: a b b; 2: c; 3: b a");
  }

  @Test
  void mostPathsMayHaveOneStep() {
    assertThat(show(read("path,count / a-b,3 / c,2 / b,1"))).isEqualTo("1: a b; 2: c; 3: b");
  }

  @Test
  void tablesOfFrequenciesAreWide() {
    assertThat(show(read("t1,t2,t3,freq / 1,2,2,2 / 1,1,2,2 / 2,1,1,1")))
        .isEqualTo("1: 1 2 2; 2: 1 1 2; 3: 2 1 1");
    assertThat(show(read(",Freq,Percent / a/2-b/1,2,67 / b/2-a/1,1,33", "--frequency-column Freq")))
        .isEqualTo("1: a a b; 1#copy2: a a b; 2: b b a");
  }

  @Test
  void pagesOfALogAreNotPaths() {
    assertThat(show(read("user,time,path / p,1,/a/b / p,2,/a/c / p,3,/a/b")))
        .isEqualTo("p: /a/b /a/c /a/b");
    assertThat(show(read("user,time,category / p,1,x > y / p,2,x > z / p,3,x > y")))
        .isEqualTo("p: x > y x > z x > y");
  }

  @Test
  void aPercentSignStartsACommentOrIsPadding() {
    assertThat(show(read("% Pages: /  / front news /  / % Visits: /  / 1 / 2 / 1 / 1 2 2 ")))
        .isEqualTo("1: 1; 2: 2; 3: 1; 4: 1 2 2");
    assertThat(show(read("% Made by hand / %% Second line /  / a b b / a / b a")))
        .isEqualTo("1: a b b; 2: a; 3: b a");
    assertThat(show(read("% Survey, 2020 / id,t1,t2 / p,a,b"))).isEqualTo("p: a b");
    assertThat(show(read("% Survey / % id,t1,t2 / p,a,b"))).isEqualTo("p: a b");
    assertThat(show(read("% a b / a b b / a a b"))).isEqualTo("1: . a b; 2: a b b; 3: a a b");
  }

  @Test
  void aSetOfSeveralItemsIsNoState() {
    assertRefused("1 -1 2 -1 -2 / 1 2 -1 3 -1 -2", "line 2:", "several items");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "id,path,n / p,a > b,2 / z,x > y,0 / q,b > b,1 | n",
        "id,n,t1,t2 / p,2.0,a,b / q,1,b,b | n",
        "p,a,b,2 / q,b,b,1 / z,a,a,0 | 4",
        "id,time,state,weight / p,1,a,2 / q,1,b,1 / p,2,b,2 / q,2,b,1 | weight"
      })
  void aRowStandsForItsFrequency(String table, String column) {
    assertThat(show(read(table, "--frequency-column " + column)))
        .isEqualTo("p: a b; p#copy2: a b; q: b b");
  }

  @Test
  void copiesShareTheirCovariatesAndRowsKeepTheirNumbers() {
    Panel panel =
        read(
                "path,n,sex / a > b,2,f / a > a,0,f / b > b,1,m",
                "--frequency-column n --describe sex")
            .panel();

    assertThat(panel.seriesIds()).containsExactly("1", "1#copy2", "3");
    assertThat(IntStream.range(0, 3).map(panel.covariates().get(0)::level))
        .containsExactly(0, 0, 1);
  }

  @Test
  void anUnusedFrequencyIsPointedOut() {
    assertThat(read("path,count / a > b,2 / b > b,1").notes())
        .anyMatch(note -> note.contains("--frequency-column count"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "0.5 | not a whole number",
        "-2 | negative",
        "1.200 | thousands",
        "9999999 | past the limit"
      })
  void otherFrequenciesAreRefused(String frequency, String cause) {
    assertRefusedWith(
        "path,n / a > b," + frequency, "--frequency-column n", "line 2:", cause, "equal series");
  }

  @Test
  void aSeriesHasOneFrequency() {
    assertRefusedWith(
        "id,time,state,n / p,1,a,2 / p,2,b,3", "--frequency-column n", "line 3:", "the same");
  }

  @Test
  void rareStatesArePooledPastAnyNumberOfThem() {
    String log =
        "id,state / "
            + IntStream.range(0, 20_000)
                .mapToObj(row -> "p,page" + row + " / p,home")
                .collect(Collectors.joining(" / "))
            + " / p,page19999";

    assertRefused(log, "--top-states");
    Panel panel = read(log, "--top-states 2").panel();
    assertThat(panel.states()).containsExactly("home", "page19999", "other");
    assertThat(panel.totalCounts()).containsExactly(0, 2, 19_998, 1, 0, 0, 19_999, 0, 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "id,seq / p,a-a-b-NA-b-b-a | --drop-repeats | p: a b . b a",
        "id,seq / p,a-a-a-a-b-c-b-d-e-b | --drop-repeats --top-states 1 | p: other b other b other b",
        "id,seq,n / p,a-a-a,1 / q,b-b,2 | --frequency-column n --top-states 1 | p: other other other; q: b b; q#copy2: b b",
        "id,seq / p,other-other-b | --top-states 1 --sequence-separator - | p: other other (other)",
        "id,seq / p,b-a | --top-states 2 | p: b a"
      })
  void repeatsAreDroppedBeforeAndAfterPooling(String table, String flags, String panel) {
    assertThat(show(read(table, flags))).isEqualTo(panel);
  }

  @Test
  void countsArePooledAndLoseTheirRepeatsToo() {
    assertThat(
            read(
                    "id,from,to,n / p,a,b,5 / p,a,c,2 / p,c,c,9 / p,b,c,1",
                    "--top-states 1 --drop-repeats")
                .panel()
                .totalCounts())
        .containsExactly(0, 7, 0, 0);
  }
}
