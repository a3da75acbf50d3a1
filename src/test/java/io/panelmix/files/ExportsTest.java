package io.panelmix.files;

import static io.panelmix.files.Tables.assertRefused;
import static io.panelmix.files.Tables.read;
import static io.panelmix.files.Tables.show;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelmix.panel.InvalidInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What R, pandas, Stata, Excel and people write for one panel. */
class ExportsTest {
  private static final String PANEL = "p1: a a b b; p2: b . a a; p3: a b";
  private static final String ROWS = "p1,a,a,b,b / p2,b,NA,a,a / p3,a,b,,";
  private static final String LONG_ROWS =
      "p3,2,b / p1,1,a / p1,2,a / p1,4,b / p1,3,b / p2,1,b / p2,3,a / p2,4,a / p3,1,a";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,t1,t2,t3,t4",
        "ID , T1 , T2 , T3 , T4",
        ",1,2,3,4",
        ",0,1,2,3",
        "id,1,2,3,4",
        "who,1,2,3,4",
        "V1,V2,V3,V4,V5",
        "0,1,2,3,4",
        "Unnamed: 0,a.1,a.2,a.3,a.4",
        "# id,t1,t2,t3,t4",
        "pid,status2019,status2020,status2021,status2022",
        "person_id,X2014,X2016,X2018,X2020",
        "id,w1_job,w2_job,w3_job,w4_job",
        "id,Nov,Dec,Jan,Feb",
        "id,Sat,Sun,Mon,Tue",
        "id,Nov.93,Dec.93,Jan.94,Feb.94",
        "id,job98,job99,job00,job01",
        "id,2020q3,2020q4,2021q1,2021q2",
        "id,X2020.11,X2020.12,X2021.01,X2021.02",
        "id,s_2020-11-30,s_2020-12-31,s_2021-01-31,s_2021-02-28",
        "id,a,b,c,d",
        "Name,2019 [YR2019],2020 [YR2020],2021 [YR2021],2022 [YR2022]",
        "id,08:00,08:15,08:30,08:45",
        "id,first,second,third,fourth",
        "nom,un,deux,trois,quatre",
        "sep=, / id,t1,t2,t3,t4",
        "Activity, by year /  / id,t1,t2,t3,t4",
        "Waves,4 / Unit,Person / id,t1,t2,t3,t4",
        ",state,state,state,state / time,1,2,3,4 / id,,,,",
        "# made today / ```csv / id,t1,t2,t3,t4",
        "Activity by year",
        "Values,,,,",
        "",
        "id,sequence",
        "id,states,,,",
        "id,t1,t2,t3,t4,,,"
      })
  void wideHeaders(String header) {
    assertThat(show(read(header + " / " + ROWS))).isEqualTo(PANEL);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        // R: write.csv, write.csv2, write.table with its short header, and print.
        "\"\",\"id\",\"t1\",\"t2\",\"t3\",\"t4\" / \"1\",\"p1\",\"a\",\"a\",\"b\",\"b\" / \"2\",\"p2\",\"b\",NA,\"a\",\"a\" / \"3\",\"p3\",\"a\",\"b\",NA,NA",
        "id;weight;t1;t2;t3;t4 / p1;0,5;a;a;b;b / p2;1,5;b;NA;a;a / p3;2,5;a;b;NA;NA",
        "\"t1\" \"t2\" \"t3\" \"t4\" / \"p1\" \"a\" \"a\" \"b\" \"b\" / \"p2\" \"b\" NA \"a\" \"a\" / \"p3\" \"a\" \"b\" NA NA",
        "id\tt1\tt2\tt3\tt4 / 1\tp1\ta\ta\tb\tb / 2\tp2\tb\t\ta\ta / 3\tp3\ta\tb\t\t",
        "    t1   t2   t3   t4 / p1   a    a    b    b / p2   b <NA>    a    a / p3   a    b <NA> <NA>",
        // TraMineR and other series in one cell.
        "\"\",\"Sequence\" / \"p1\",\"a-a-b-b\" / \"p2\",\"b-*-a-a\" / \"p3\",\"a-b\"",
        "p1,a-a-b-b / p2,b-NA-a-a / p3,a-b",
        "id,sex,path / p1,m,a > a > b > b / p2,f,b > NA > a > a / p3,f,a > b",
        "id,x / p1,\"(a,2)-(b,2)\" / p2,\"(b,1)-(*,1)-(a,2)\" / p3,\"(a,1)-(b,1)\"",
        "id,state / p1,\"['a', 'a', 'b', 'b']\" / p2,\"['b', nan, 'a', 'a']\" / p3,\"['a', 'b']\"",
        // pandas, with a space as the separator.
        "id t1 t2 t3 t4 / p1 a a b b / p2 b  a a / p3 a b  ",
        // Columns out of order, joined files, printed tables and footers.
        "t4,t3,t2,t1,id / b,b,a,a,p1 / a,a,.,b,p2 / .a,.b,b,a,p3",
        "id,t10,t11,t8,t9 / p1,b,b,a,a / p2,a,a,b,#N/A / p3,,,a,b",
        "id,t1,t2,t3,t4 / p1,a,a,b,b / id,t1,t2,t3,t4 / p2,b,NULL,a,a / ,,,, / p3,a,b",
        "| id | t1 | t2 | t3 | t4 | / |---|---|---|---|---| / | p1 | a | a | b | b | / | p2 | b | | a | a | / | p3 | a | b | | |",
        "id,t1,t2,t3,t4 / " + ROWS + " / Total,3,2,2,2 / Source: our survey",
        // Long tables.
        "id,time,state / " + LONG_ROWS,
        LONG_ROWS,
        "who,when,what / " + LONG_ROWS,
        "V1,V2,V3 / " + LONG_ROWS,
        "subject,visit_no,answer / " + LONG_ROWS,
        "nr,year,party / " + LONG_ROWS,
        "id,time,state / " + LONG_ROWS + " / p1,1,a / p2,2, / p3,,",
        "id,state / p1,a / p1,a / p2,b / p1,b / p1,b / p2,NA / p2,a / p2,a / p3,a / p3,b",
        ",id,variable,value / 0,p1,t1,a / 1,p2,t1,b / 2,p3,t1,a / 3,p1,t2,a / 4,p2,t2, / 5,p3,t2,b / 6,p1,t3,b / 7,p2,t3,a / 8,p1,t4,b / 9,p2,t4,a",
        "id,user_id,x1,x2,year,month,state / 1,p1,0,1,2020,11,a / 2,p1,0,1,2020,12,a / 3,p1,0,1,2021,1,b / 4,p1,0,1,2021,2,b / 5,p2,0,0,2020,11,b / 6,p2,0,0,2021,1,a / 7,p2,0,0,2021,2,a / 8,p3,1,1,2020,11,a / 9,p3,1,1,2020,12,b"
      })
  void wholeFiles(String table) {
    assertThat(show(read(table))).isEqualTo(PANEL);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,t1,t2,t3,t4 / 1,1,1.0,2.0,2.0 / 2,2,,1.0,1.0 / 3,1,2.0,nan,NaN",
        "id;t1;t2;t3;t4 / 1;1,0;1,00;2;2 / 2;2;;1;1 / 3;1;2,0;;",
        "1.0e+00 1.0e+00 2.0e+00 2.0e+00 / 2.0e+00 nan 1.0e+00 1.0e+00 / 1.0e+00 2.0e+00 nan nan",
        "t1,t2,t3,t4 / 1,1,2,2 / 2,,1,1 / 1,2,,",
        "1,1,2,2 / 2,NA,1,1 / 1,2",
        "1,1,1 / 1,2,1 / 1,3,2 / 1,4,2 / 2,1,2 / 2,3,1 / 2,4,1 / 3,1,1 / 3,2,2",
        "id,wave,y / 1,1,1 / 1,2,1 / 1,3,2 / 1,4,2 / 2,1,2 / 2,3,1 / 2,4,1 / 3,1,1 / 3,2,2"
      })
  void numbersAsStates(String table) {
    assertThat(show(read(table))).isEqualTo("1: 1 1 2 2; 2: 2 . 1 1; 3: 1 2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,from,to,count / p1,a,a,1 / p1,a,b,1 / p1,b,b,1 / p2,a,a,1 / p3,a,b,1",
        "\"\",\"to\",\"from\",\"id\",\"Freq\" / 1,a,a,p1,1 / 2,b,a,p1,1 / 3,b,b,p1,1 / 4,a,b,p1,0 / 5,a,a,p2,1.0 / 6,NA,b,p2,1 / 7,b,a,p3,1e+00",
        "Var1,Var2,Var3,Freq / p1,a,a,1 / p1,a,b,1 / p1,b,b,1 / p2,a,a,1 / p3,a,b,1",
        "p1,a,a,1 / p1,a,b,1 / p1,b,b,1 / p2,a,a,1 / p3,a,b,1",
        "id,from,to / p1,a,a / p1,a,b / p1,b,b / p2,a,a / p3,a,b",
        "id,from,to,value / p3,a,b,1 / p1,a,a,1 / p1,a,b,1 / p1,b,b,1 / p2,a,a,1 / Total,,,5"
      })
  void counts(String table) {
    assertThat(read(table).panel().digest()).isEqualTo(read(ROWS).panel().digest());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,start,end,state / p1,3,4,b / p1,1,2,a / p2,1,1,b / p2,3,4,a / p3,1,1,a / p3,2,2,b",
        "id,begin,stop,status / p1,1,3,a / p1,3,5,b / p2,1,2,b / p2,4,6,a / p3,1,2,a / p3,2,3,b",
        "p1,2020Q3,2020Q4,a / p1,2021Q1,2021Q2,b / p2,2020Q1,2020Q1,b / p2,2020Q4,2021Q1,a / p3,2020Q1,2020Q1,a / p3,2020Q2,2020Q2,b"
      })
  void spells(String table) {
    assertThat(show(read(table, options -> options.layout(Layout.SPELLS)))).isEqualTo(PANEL);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "windows-1252"})
  void encodingsWithAndWithoutAMark(String name) {
    String table = "id,t1,t2\r\np1,été,hiver\r\n";
    Charset charset = Charset.forName(name);
    List<String> forms = new ArrayList<>(name.startsWith("UTF-32") ? List.of() : List.of(table));
    if (name.startsWith("UTF")) {
      forms.add("\ufeff" + table);
    }
    for (String text : forms) {
      assertThat(show(read(text.getBytes(charset), options -> options))).isEqualTo("p1: été hiver");
    }
  }

  @Test
  void gzipOfSeveralMembersIsReadToItsEnd() throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    for (String line : ROWS.split(" / ", -1)) {
      try (GZIPOutputStream member = new GZIPOutputStream(file)) {
        member.write((line + "\n").getBytes(UTF_8));
      }
    }
    assertThat(show(read(file.toByteArray(), options -> options))).isEqualTo(PANEL);
    assertThatThrownBy(
            () -> read(Arrays.copyOf(file.toByteArray(), file.size() - 12), options -> options))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("cannot be read");
  }

  @Test
  void countsAndSpellsMayBeOfOneSeries() {
    assertRefused("from,to,n / a,b,3", "--id-column (none");
    assertThat(
            read("from,to,n / a,b,3", options -> options.column(Role.ID, "none")).panel().counts(0))
        .containsExactly(0, 3, 0, 0);
    assertThat(
            show(
                read(
                    "start,end,state / 1,2,a",
                    options -> options.column(Role.ID, "none").layout(Layout.SPELLS))))
        .isEqualTo("1: a a");
  }

  @Test
  void accentsAndPaddingDoNotSplitAState() {
    assertThat(show(read("id,t1,t2,t3 / p1,caf\u00e9,\u00a0cafe\u0301 ,\"caf\u00e9\0\"")))
        .isEqualTo("p1: café café café");
  }
}
