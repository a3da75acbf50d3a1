package io.panelmix.files;

import static io.panelmix.files.Tables.assertRefused;
import static io.panelmix.files.Tables.read;
import static io.panelmix.files.Tables.show;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.panelmix.panel.InvalidInputException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each doubtful file is refused with its line and a flag, and that flag then settles it. */
class AmbiguityTest {
  private static final String HEADER = "id,t1,t2,t3 / ";

  private static Arguments doubt(
      String table,
      int line,
      String flag,
      UnaryOperator<ReadOptions.Builder> remedy,
      String panel) {
    return arguments(table, line, flag, remedy, panel);
  }

  static Stream<Arguments> states() {
    return Stream.of(
        doubt(
            HEADER + "p1,on,on,off / p2,On,off,off",
            3,
            "--recode On=on",
            o -> o.recode("On", "on"),
            "p1: on on off; p2: on off off"),
        doubt(
            HEADER + "p1,a,a,A", 2, "--states A,a", o -> o.states(List.of("A", "a")), "p1: a a A"),
        doubt(
            HEADER + "p1,at work,at work,at-work",
            2,
            "--recode 'at-work=at work'",
            o -> o.recode("at-work", "at work"),
            "p1: at work at work at work"),
        doubt(HEADER + "p1,1,1,01", 2, "--recode 01=1", o -> o.recode("01", "1"), "p1: 1 1 1"),
        doubt(
            HEADER + "p1,NA,EU,AS",
            2,
            "--states AS,EU,NA",
            o -> o.states(List.of("AS", "EU", "NA")),
            "p1: NA EU AS"),
        doubt(
            HEADER + "p1,NA,EU,AS",
            2,
            "--missing NA",
            o -> o.missing(List.of("NA")),
            "p1: . EU AS"),
        doubt(
            HEADER + "p1,wt,wt,NA / p2,wt,null,wt",
            3,
            "--states null,wt",
            o -> o.states(List.of("null", "wt")),
            "p1: wt wt; p2: wt null wt"),
        doubt(
            "id,seq / p1,work-out-of-work-work / p2,out-of-work-out-of-work",
            2,
            "--states",
            o -> o.states(List.of("work", "out-of-work")),
            "p1: work out-of-work work; p2: out-of-work out-of-work"),
        doubt(
            "id,code / p1,xyx / p2,yy",
            1,
            "--sequence-separator",
            o -> o.sequenceSeparator(""),
            "p1: x y x; p2: y y"));
  }

  static Stream<Arguments> columns() {
    return Stream.of(
        doubt(
            "id,time,state / x,1,a / x,2,b / X,3,a",
            2,
            "--id-column",
            o -> o.column(Role.ID, "id"),
            "X: a; x: a b"),
        doubt(
            "id,baseline,t1,t2 / p1,a,a,b / p2,b,b,a",
            1,
            "--columns",
            o -> o.columns(List.of("baseline:t2")),
            "p1: a a b; p2: b b a"),
        doubt(
            "id,insured,t1,t2 / p1,1,0,1 / p2,0,1,1",
            1,
            "--columns t1:t2",
            o -> o.columns(List.of("t1:t2")),
            "p1: 0 1; p2: 1 1"),
        doubt(
            "id,job1,pay1,job2,pay2 / p1,a,5,b,7",
            1,
            "--columns job1,job2",
            o -> o.columns(List.of("job*")),
            "p1: a b"),
        doubt(
            "id,h22,h23,h0,h1 / p1,a,a,b,b",
            1,
            "--columns h22:h1",
            o -> o.columns(List.of("h22:h1")),
            "p1: a a b b"),
        doubt(
            "id,lag1,lag2 / p1,a,b",
            1,
            "--columns",
            o -> o.columns(List.of("lag2", "lag1")),
            "p1: b a"),
        doubt(
            "p1,m,a,b / p2,f,b,b / p3,f,a,a",
            1,
            "--columns",
            o -> o.columns(List.of("3:4")),
            "p1: a b; p2: b b; p3: a a"),
        doubt(
            "id,year,job,home / p1,1,a,x / p1,2,b,x",
            1,
            "--state-column",
            o -> o.column(Role.STATE, "job"),
            "p1: a b"),
        doubt(
            "id,year,state,job / p1,1,TX,a / p1,2,TX,b",
            1,
            "--state-column",
            o -> o.column(Role.STATE, "job"),
            "p1: a b"),
        doubt(
            "id,visit,state / p1,before,a / p1,after,b",
            2,
            "--time-column",
            o -> o.column(Role.TIME, "none"),
            "p1: a b"),
        doubt(
            "id,date,state / p1,1/2/2020,a / p1,2/3/2020,b",
            2,
            "--time-format M/d/yyyy",
            o -> o.timeFormat("M/d/yyyy"),
            "p1: a b"),
        doubt("s1,s2,s2", 1, "--id-column none", o -> o.column(Role.ID, "none"), "1: s1 s2 s2"),
        doubt(
            "1,2,1,1,2 / 2,1,1,2,2",
            1,
            "--id-column 1",
            o -> o.column(Role.ID, "1"),
            "1: 2 1 1 2; 2: 1 1 2 2"),
        doubt(
            "1,2,3 / 2,3,1 / 2,2,1 / 2,2,1",
            1,
            "--no-header",
            o -> o.header(false).layout(Layout.WIDE),
            "1: 1 2 3; 2: 2 3 1; 3: 2 2 1; 4: 2 2 1"),
        doubt(
            "id,t1,t2 / p1,a,b / p2,a,b,b",
            3,
            "--skip-lines 1 --no-header",
            o -> o.skipLines(1).header(false),
            "p1: a b; p2: a b b"));
  }

  static Stream<Arguments> layouts() {
    return Stream.of(
        doubt(
            "time,p1,p2,p3 / 1,a,b,a / 2,b,b,a",
            1,
            "--layout transposed",
            o -> o.layout(Layout.TRANSPOSED),
            "p1: a b; p2: b b; p3: a a"),
        doubt(
            "year,AT,DE / 2001,a,b / 2002,b,b / 2003,a,a",
            1,
            "--layout transposed",
            o -> o.layout(Layout.TRANSPOSED),
            "AT: a b a; DE: b b a"),
        doubt(
            "date,h1,h2 / 2020-01-01,a,b / 2020-01-02,b,b",
            1,
            "--layout wide",
            o -> o.layout(Layout.WIDE),
            "2020-01-01: a b; 2020-01-02: b b"),
        doubt(
            "1,1,0 / 1,2,1 / 2,1,1 / 2,2,1",
            1,
            "--layout long",
            o -> o.layout(Layout.LONG),
            "1: 0 1; 2: 1 1"),
        doubt(
            "id,start,end,state / p1,1,2,a",
            1,
            "--layout spells",
            o -> o.layout(Layout.SPELLS),
            "p1: a a"),
        doubt(
            "id,from,to,state / p1,1,2,a",
            1,
            "--layout spells",
            o -> o.layout(Layout.SPELLS),
            "p1: a a"));
  }

  @ParameterizedTest
  @MethodSource({"states", "columns", "layouts"})
  void theFlagInTheMessageSettlesIt(
      String table,
      int line,
      String flag,
      UnaryOperator<ReadOptions.Builder> remedy,
      String panel) {
    assertRefused(table, "line " + line + ":", flag);
    assertThat(show(read(table, remedy))).isEqualTo(panel);
  }

  @ParameterizedTest
  @CsvSource({
    "None,a,b",
    "-,a,b",
    "?,a,b",
    "missing,a,b",
    "#DIV/0!,a,b",
    "0,a,b",
    "-9,1,2",
    "-1,0,2",
    "99,1,2",
    "999,a,b"
  })
  void aValueThatMayBeMissingIsAskedAbout(String value, String one, String other) {
    String table = HEADER + String.join(",", "p1", one, other, value);

    assertRefused(table, "line 2:", "--missing", "--states");
    assertThat(read(table, o -> o.missing(List.of(value))).panel().stateCount()).isEqualTo(2);
    assertThat(read(table, o -> o.states(List.of(one, other, value))).panel().transitionCount())
        .isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "None,Mild,Severe",
        "none,low,high",
        "-1,0,1",
        "-,+,0",
        "0,1-2,3+",
        "97,98,99",
        "N,NE,SA"
      })
  void aValueThatFitsItsNeighboursIsAState(String values) {
    assertThat(read(HEADER + "p1," + values).panel().stateCount()).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a->a,a->b,b->a,b->b",
        "aa,ab,ba,bb",
        "n11,n12,n21,n22",
        "n_1_1,n_1_2,n_2_1,n_2_2",
        "on_on,on_off,off_on,off_off"
      })
  void aColumnForEachTransitionIsNotTakenForTimes(String names) {
    assertRefused("id," + names + " / p1,1,2,2,0 / p2,0,1,1,2", "counts of transitions");
  }

  @Test
  void oneMessageMendsEveryLookalike() {
    assertRefused(HEADER + "p1,on,on,On / p2,off,off,OFF", "--recode On=on --recode OFF=off");
  }

  @Test
  void otherScriptsNeedTheirEncoding() {
    Charset cyrillic = Charset.forName("windows-1251");
    byte[] file = "id,t1,t2\np1,работа,школа".getBytes(cyrillic);

    assertThatThrownBy(() -> read(file, o -> o)).hasMessageContainingAll("line 2:", "--encoding");
    assertThat(show(read(file, o -> o.encoding(cyrillic)))).isEqualTo("p1: работа школа");
  }

  @Test
  void brokenFilesAreNamedForWhatTheyAre() {
    assertRefused("", "empty");
    assertRefused("id,t1,t2", "line 1:", "no data");
    assertRefused("PK\3\4rest", "Excel workbook", "CSV");
    assertRefused("[{\"id\": 1]", "line 1:", "JSON");
    assertRefused("<stata_dta><header>", "Stata", "examples/r", "examples/python");
    assertRefused("$FL2@(#)", "SPSS", "examples/r");
    assertRefused("RDX3\nX\n", "an R data file", "examples/r");
    assertRefused(HEADER + "p1,a,b,b / p2,\"a,b,b / p3,a,a,a", "line 3:", "quote");
    assertRefused(HEADER + "p1,a,\"b,b / p2,a\",b", "line 2:", "quote");
    assertRefused(HEADER + "p1,a,b,b / ,a,b,b", "line 3:", "no id");
    assertRefused(
        HEADER + "Person,First,Second,Third / p1,a,b,b / p2,a,a,b", "line 2:", "second header");
    assertRefused("id,t1,t2,t2 / p1,a,b,b", "line 1:", "'t2'");
    assertRefused(
        "id,sex,educ,income / p1,1,2,3 / p2,2,3,2", "covariates but no times", "--columns");
    assertRefused("id,from,to,count / p1,a,b,\"1,200\"", "line 2:", "thousands");
    assertRefused("id,from,to,count / p1,a,b,0.5", "line 2:", "not a whole number");
  }

  @ParameterizedTest
  @CsvSource({
    "'p1,1,3,a / p1,2,4,b', overlaps",
    "'p1,3,1,a', ends before",
    "'p1,1,NA,a', no end",
    "'p1,1,2,a / p1,2,3,b / p1,4,5,a', --spell-end",
    "'p1,2020-01-01,2020-03-31,a', --time-step 1m",
    "'p1,1,999999999999,a', steps or more"
  })
  void faultySpellsAreRefused(String rows, String cause) {
    assertThatThrownBy(() -> read("id,start,end,state / " + rows, o -> o.layout(Layout.SPELLS)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(cause);
  }
}
