package io.panelmix.files;

import static io.panelmix.files.Tables.assertRefused;
import static io.panelmix.files.Tables.assertRefusedWith;
import static io.panelmix.files.Tables.read;
import static io.panelmix.files.Tables.show;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Run lengths, spells with durations, dated changes of state, and sessions. */
class DurationsTest {
  private static final String PANEL = "p: a a b c c c; q: b b b a";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,seq / p,a/2-b/1-c/3 / q,b/3-a/1",
        "id,runs / p,a:2 b:1 c:3 / q,b:3 a:1",
        "id,path,n / p,a(2) > b(1) > c(3),1 / q,b(3) > a(1),2",
        "id;seq / p;(a,2) (b,1) (c,3) / q;[('b', 3), ('a', 1)]",
        "id;history / p;a*2,b*1,c*3 / q;b*3,a*1",
        "id,spell1,spell2,spell3 / p,a/2,b/1,c/3 / q,b/3,a/1,"
      })
  void runLengthsAreUnrolled(String table) {
    assertThat(show(read(table))).isEqualTo(PANEL);
  }

  @Test
  void aNameMayHoldTheSeparatorAndARunMayBeMissing() {
    assertThat(show(read("id,seq / p,out-of-work/2-*/3-work/1 / q,work/2")))
        .isEqualTo("p: out-of-work out-of-work . work; q: work work");
  }

  @Test
  void namesThatOnlyLookLikeRunsAreKeptOrAskedAbout() {
    String pages = "id,path / p,item/2 > item/3 > cart/1";

    assertRefused(pages, "--run-lengths", "--no-run-lengths");
    assertThat(show(read(pages, "--no-run-lengths"))).isEqualTo("p: item/2 item/3 cart/1");
    assertThat(show(read("id,path / p,home > item/3 > cart"))).isEqualTo("p: home item/3 cart");
    assertThat(show(read("id,t1,t2 / p,1/2,2/3"))).isEqualTo("p: 1/2 2/3");
    assertThat(show(read("id,seq / p,a/2-b-c/3", "--run-lengths --sequence-separator -")))
        .isEqualTo("p: a a b c c c");
    assertRefused("id,seq / p,a/2.5-b/1", "line 2:", "not a whole number");
    assertRefused("id,seq / p,a/999999999-b/1", "steps or more");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "id,state,duration / p,a,2 / q,b,3 / p,b,1 / p,c,3 / q,a,1 |",
        "id,length,what / p,2,a / p,1,b / p,3,c / q,3,b / q,1,a |",
        "id,stage,duration,remarks / p,a,\uff12,seen / p,b,1, / p,c,3, / q,b,3, / q,a,1, |",
        "id,state,k / p,a,2 / p,b,1 / p,c,3 / q,b,3 / q,a,1 |",
        "id,spell,state,months / p,3,c,3 / p,1,a,2 / p,2,b,1 / q,2,a,1 / q,1,b,3 |",
        "id,stage,duration / p,a,60 / p,b,30 / p,c,90 / q,b,90 / q,a,30 | --time-step 30s",
        "id,stage,duration_min / p,a,1 / p,b,0.5 / p,c,1.5 / q,b,1.5 / q,a,0.5 | --time-step 30s",
        "id,stage,duration / p,a,0:02:00 / p,b,0:01:00 / p,c,0:03:00 / q,b,0:03:00 / q,a,0:01:00 | --time-step 1min",
        "id,onset,duration,stage / p,90,90,c / p,0,60,a / p,60,30,b / q,0,90,b / q,90,30,a | --time-step 30",
        "id,start,dur,state / p,2020-11,2,a / p,2021-01,1,b / p,2021-02,3,c / q,2020-01,3,b / q,2020-04,1,a |",
        "id,start_date,length_days,state / p,2020-02-28,2,a / p,2020-03-01,1,b / p,2020-03-02,3,c / q,2020-01-01,3,b / q,2020-01-04,1,a |",
        "id,time,state,x / p,23:58,a,2 / p,00:00,b,1 / p,00:01,c,3 / q,23:57,b,3 / q,00:00,a,1 | --duration-column x --time-step 1min",
        "id,start,end,state / p,23:57,23:59,a / p,23:59,00:00,b / p,00:00,00:03,c / q,23:58,00:01,b / q,00:01,00:02,a | --time-step 1min",
        "id,start,end,duration,state / p,1,2,9,a / p,3,3,9,b / p,4,6,9,c / q,1,3,9,b / q,4,4,9,a |"
      })
  void spellsAreGivenByTheirDurations(String table, String flags) {
    assertThat(show(read(table, "--layout spells " + Objects.requireNonNullElse(flags, ""))))
        .isEqualTo(PANEL);
  }

  @Test
  void aDurationIsNeverTakenForATime() {
    String spells = "id,state,duration / p,a,2 / p,b,1 / p,c,3";

    assertRefusedWith(spells, "--time-step row", "--layout spells");
    assertRefused("id,start,duration,state / p,1,1,a / p,2,3,b", "--layout spells");
    assertRefused("id,state,minutes / p,a,2 / p,b,1 / p,c,3 / q,a,2 / q,b,1", "--layout spells");
    assertRefused(
        "id,state,duration,sex / p,a,1,m / p,b,2,m / q,a,2,f / q,b,5,f / q,a,6,f",
        "--layout spells");
    assertThat(show(read(spells, "--layout long"))).isEqualTo("p: a b c");
    assertThat(show(read("id,duration,state / p,1,a / p,2,b / p,3,b"))).isEqualTo("p: a b b");
  }

  @Test
  void spellsWithDurationsHaveGapsAndFaults() {
    assertThat(show(read("id,start,duration,state / p,1,2,a / p,5,2,b", "--layout spells")))
        .isEqualTo("p: a a . b b");
    assertRefusedWith(
        "id,start,duration,state / p,1,3,a / p,3,2,b", "--layout spells", "line 3:", "overlaps");
    assertRefusedWith(
        "id,t0,duration,state / p,5,1,a / p,1,2,b", "--layout spells", "--start-column t0");
    assertRefusedWith("id,state,duration / p,a,1.5", "--layout spells", "line 2:", "whole steps");
    assertRefusedWith("id,state,duration / p,a,-1", "--layout spells", "line 2:", "no duration");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "--carry-forward | x: AA AA AA B; y: B . A",
        "--carry-until end | x: AA AA AA B B; y: B . A",
        "--carry-until 2020-09-30 | x: AA AA AA; y: B"
      })
  void changesAreCarriedToTheEndOfEachStep(String flags, String panel) {
    String ratings =
        "issuer,date,rating / x,2020-11-30,B / x,2020-02-10,AA / x,2020-10-02,A / y,2020-07-01,B / y,2020-12-31,NA / y,2021-01-01,A";

    assertThat(show(read(ratings, "--time-step 1q " + flags))).isEqualTo(panel);
  }

  @Test
  void stepsThatAllSeriesShareAreLabelled() {
    assertThat(
            read(
                    "id,date,state / x,2020-11-30,a / x,2021-05-01,b / y,2020-10-01,b",
                    "--time-step 1q --carry-forward")
                .panel()
                .stepLabels())
        .containsExactly("2020 Q4", "2021 Q1", "2021 Q2");
    assertThat(read("id,time,state / x,wave 1,a / x,wave 2,b / y,wave 1,b").panel().stepLabels())
        .containsExactly("wave 1", "wave 2");
    assertThat(
            read("id,start,end,state / x,2020-11,2021-01,a", "--layout spells")
                .panel()
                .stepLabels())
        .containsExactly("2020-11", "2020-12", "2021-01");
    assertThat(read("id,2019,2020,2021,2023 / x,a,a,b,b").panel().stepLabels())
        .containsExactly("2019", "2020", "2021", "", "2023");
    assertThat(read("id,year,state / x,2001,a / x,2002,b / y,2002,b").panel().stepLabels())
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "2024-03-04 09:00 | 2024-03-04 09:30 | 2024-03-04 10:01 | 30min",
        "1709542800000 | 1709544600000 | 1709546460000 | 30min",
        "23:45 | 00:15 | 00:46 | 30min",
        "0 | 30 | 61 | 30"
      })
  void aLongPauseEndsASession(String first, String second, String third, String gap) {
    Reading reading =
        read(
            "user,time,page / p,%s,a / p,%s,b / p,%3$s,c / p,%3$s,a"
                .formatted(first, second, third),
            "--session-gap " + gap);

    assertThat(show(reading)).isEqualTo("p: a b . c a");
    assertThat(reading.notes()).anyMatch(note -> note.contains("at 1 pause;"));
  }

  @Test
  void flagsThatCannotApplyAreRefused() {
    String log = "id,time,state / p,1,a / p,2,b";

    assertRefusedWith(log, "--carry-forward", "--time-step");
    assertRefusedWith(log, "--session-gap 30m", "30min");
    assertRefusedWith(log, "--session-gap 30min", "plain numbers");
    assertRefusedWith(log, "--time-step 1 --carry-until 2020-01", "--carry-until");
    assertRefusedWith(log, "--session-gap 3 --layout wide", "--layout long");
  }
}
