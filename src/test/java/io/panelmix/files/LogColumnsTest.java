package io.panelmix.files;

import static io.panelmix.files.Tables.assertRefused;
import static io.panelmix.files.Tables.assertRefusedWith;
import static io.panelmix.files.Tables.read;
import static io.panelmix.files.Tables.show;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which columns of an event log are taken for the id, the time and the state. */
class LogColumnsTest {
  private static final String ROW = "--time-step row";
  private static final String PANEL =
      "u0: a b b c a c; u1: b b c a c a; u2: b c a c a b; u3: c a c a b b";
  private static final String STATES = "abbcacabb";

  /** Four series of six events, newest series first, whose cells are made from these templates. */
  private static String log(String header, String template) {
    return header
        + IntStream.range(0, 24)
            .map(row -> row % 4 * 6 + row / 4)
            .mapToObj(event -> " / " + row(template, event))
            .collect(Collectors.joining());
  }

  private static String row(String template, int event) {
    int user = event / 6;
    int step = event % 6;
    int second = 7 * step * step + user;
    return template
        .replace("USER", "u" + user)
        .replace("STATE", STATES.substring(user + step, user + step + 1))
        .replace("CLOCK", "09:%02d:%02d".formatted(second / 60, second % 60))
        .replace("EPOCH", Integer.toString(1709542800 + second))
        .replace("KEY", Integer.toString(100 + event))
        .replace("HALF", "v" + event / 3)
        .replace("GROUP", "g" + user % 2)
        .replace("ANY", Integer.toString(event * event % 7))
        .replace("STEP", Integer.toString(step))
        .replace("LAP", Integer.toString(step % 3))
        .replace("PART", Integer.toString(step / 3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "patient,visit_id,time,state | USER,HALF,EPOCH,STATE | 'patient', time 'time', state 'state'",
        "patient,visit_id,visit_date,seq,state | USER,HALF,2024-03-1PART,LAP,STATE | 'patient', time 'visit_date', order 'seq', state 'state'",
        "case:concept:name,concept:name,org:resource | USER,STATE,clerkANY | 'case:concept:name', time none, state 'concept:name'",
        "course_id,pupil,ts,action | GROUP,USER,EPOCH,STATE | 'pupil', time 'ts', state 'action'",
        "id,user_id,created_at,page | KEY,USER,2024-03-04 CLOCK,STATE | 'user_id', time 'created_at', state 'page'",
        "event_id,order_id,timestamp,status | KEY,USER,EPOCH,STATE | 'order_id', time 'timestamp', state 'status'",
        "event_id,who,step,state | KEY,USER,STEP,STATE | 'who', time 'step', state 'state'",
        "user_id,user_name,time,event | USER,name USER,EPOCH,STATE | 'user_id', time 'time', state 'event'",
        "subject,session,time,state | USER,PART,EPOCH,STATE | 'subject', time 'time', state 'state'",
        "user,time,timestamp,page | USER,ANY,2024-03-04 CLOCK,STATE | 'user', time 'timestamp', state 'page'",
        "user,date,timestamp,page | USER,2024-03-04,EPOCH,STATE | 'user', time 'timestamp', state 'page'",
        "visitorid,event_date,event_time,event_type | USER,20240304,CLOCK,STATE | 'visitorid', time 'event_date' and 'event_time', state 'event_type'",
        "timestamp,visitorid,event,itemid,transactionid | EPOCH000,USER,STATE,ANY, | 'visitorid', time 'timestamp', state 'event'",
        "user_id,user_pseudo_id,event_timestamp,event_name,value | ,USER,EPOCH000077,STATE,ANY | 'user_pseudo_id', time 'event_timestamp', state 'event_name'",
        "anonymous_id,received_at,original_timestamp,event | USER,2024-03-05 01:00:0ANY,2024-03-04TCLOCKZ,STATE | 'anonymous_id', time 'original_timestamp', state 'event'",
        "Case ID,Activity,Resource,Start Timestamp,Complete Timestamp | USER,STATE,GROUP,2024/03/04 CLOCK.000,2024/03/05 CLOCK.000 | 'Case ID', time 'Start Timestamp', state 'Activity'",
        "case,activity,start,end | USER,STATE,2024-03-04 CLOCK,2024-03-05 CLOCK | 'case', time 'start', state 'activity'",
        "Action,user,concept:name,EventID,time:timestamp,case:concept:name | GROUP,GROUP,STATE,KEY,2024-03-04 CLOCK+01:00,USER | 'case:concept:name', time 'time:timestamp', state 'concept:name'",
        "learner,birth_date,hit_number,screen_name | USER,2001-01-1GROUP,STEP,STATE | 'learner', time 'hit_number', state 'screen_name'",
        "user,timestamp,page,duration | USER,EPOCH,STATE,ANY | 'user', time 'timestamp', state 'page'"
      })
  void columnsAreFoundAndNamed(String header, String template, String columns) {
    Reading reading = read(log(header, template), ROW);

    assertThat(reading.columns()).isEqualTo("id " + columns);
    assertThat(show(reading)).isEqualTo(PANEL);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "user_id,session_id,time,event | USER,HALF,EPOCH,STATE | user_id",
        "case_id,employee,time,activity | USER,ANY,EPOCH,STATE | case_id",
        "order_id,product_id,time,status | USER,ANY,EPOCH,STATE | order_id",
        "kid,course_id,time,action | USER,GROUP,EPOCH,STATE | kid"
      })
  void twoPossibleIdsAreAskedAbout(String header, String template, String id) {
    assertRefusedWith(log(header, template), ROW, "could each hold the ids", "--id-column " + id);
    assertThat(show(read(log(header, template), ROW + " --id-column " + id))).isEqualTo(PANEL);
  }

  @Test
  void stepsThatStartAgainAreNotShuffledTogether() {
    String log = log("patient,stay,step,state", "USER,PART,LAP,STATE");

    assertRefusedWith(
        log,
        ROW,
        "starts again",
        "--id-column patient,stay",
        "--time-column stay --order-column step");
    assertThat(show(read(log, "--time-column stay --order-column step"))).isEqualTo(PANEL);
    assertThat(show(read(log, "--id-column patient,stay")))
        .startsWith("u0/0: a b b; u0/1: c a c; u1/0:");
  }

  @Test
  void aFaultyTimeIsNotPassedOver() {
    assertRefusedWith(
        log("user,event_date,event_timestamp,event_name", "USER,20240304,EPOCH,STATE")
            .replace("1709542807", "?"),
        ROW,
        "'?' is not a time");
    assertRefusedWith(log("user,event_time,event_name", "USER,soon,STATE"), ROW, "--time-column");
  }

  @Test
  void idsOfTwoWidthsAreRefusedAndUnitsAreSkipped() {
    assertRefused("id,time,state / 1,1,a / \uff11,2,b / 1,3,a", "differ only in case or spelling");
    assertThat(show(read("id,time,stage,remarks / -,-,, / 1,1,a,seen / 1,2,b,")))
        .isEqualTo("1: a b");
  }

  @Test
  void aVagueNameDoesNotBeatTheActions() {
    assertRefusedWith(
        log("user,time,action,value", "USER,EPOCH,STATE,ANY"),
        ROW,
        "'action', 'value'",
        "--state-column");
  }

  @Test
  void anIdThatLooksMissingIsPointedOut() {
    assertThat(read("user,page / NULL,a / NULL,b / u,a / u,a").notes())
        .anyMatch(note -> note.contains("'NULL'"));
  }

  @Test
  void thePartsOfAnIdStayApart() {
    assertThat(
            read("x,y,t1,t2 / a/b,c,on,off / a,b/c,on,on", "--id-column 1,y").panel().seriesIds())
        .containsExactly("a\\/b/c", "a/b\\/c");
    assertRefusedWith("x,y,t1,t2 / a,,on,off", "--id-column x,y", "line 2:", "no id");
  }

  @Test
  void aMemberBeatsItsGroup() {
    assertThat(read(log("pid,household_id,time,state", "USER,GROUP,EPOCH,STATE"), ROW).columns())
        .startsWith("id 'pid'");
    assertThat(read(log("mouse_id,cage_id,visit_no,state", "USER,GROUP,STEP,STATE")).columns())
        .startsWith("id 'mouse_id', time 'visit_no'");
    assertThat(read(log("company,plant_id,year,state", "GROUP,USER,200STEP,STATE")).columns())
        .startsWith("id 'plant_id'");
  }

  @Test
  void pastTheHeadARowKeyIsStillNoId() {
    String rows =
        IntStream.range(0, 6000)
            .mapToObj(row -> row + "," + row / 20 + "," + row % 20 / 2 + ",s" + row % 3)
            .collect(Collectors.joining(" / "));

    assertThat(read("id,user,time,state / " + rows, ROW).panel().seriesCount()).isEqualTo(300);
  }

  @Test
  void aFirstWaveThatFillsTheHeadKeepsItsIds() {
    String rows =
        IntStream.range(0, 12_000)
            .mapToObj(row -> row % 6000 + "," + row % 6000 / 2 + "," + row / 6000 + ",s" + row % 7)
            .collect(Collectors.joining(" / "));

    assertThat(read("id,household_id,wave,state / " + rows).panel().seriesCount()).isEqualTo(6000);
  }

  @Test
  void spellsAndCountsChooseTheirIdsAlike() {
    assertThat(
            read("spell_id,learner,start,end,state / 1,x,1,2,a / 2,x,3,4,b", "--layout spells")
                .columns())
        .isEqualTo("id 'learner', start 'start', end 'end', state 'state'");
    assertThat(
            read("course_id,learner,from,to,n / k,x,a,b,1 / k,y,a,b,2 / k,y,b,b,2")
                .panel()
                .seriesIds())
        .containsExactly("x", "y");
  }

  @Test
  void irregularEventsAreFirstToldToCountRows() {
    assertThatThrownBy(() -> read(log("user,time,event", "USER,EPOCH,STATE")))
        .hasMessageContaining("Give --time-step row");
  }
}
