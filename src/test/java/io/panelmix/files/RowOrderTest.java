package io.panelmix.files;

import static io.panelmix.files.Tables.assertRefusedWith;
import static io.panelmix.files.Tables.read;
import static io.panelmix.files.Tables.show;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The order of events whose times are close, equal or without a date. */
class RowOrderTest {
  private static final String ROW = "--time-step row";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "2022-05-17 11:02:41.310500001 | 2022-05-17 11:02:41.310500002 | 2022-05-17 11:02:41.310500003",
        "2022-05-17T11:02:41.9999999Z | 2022-05-17T13:02:41.99999995+02:00 | 2022-05-17T11:02:42Z",
        "17.05.2022 11:02:41,3105000 | 17.05.2022 11:02:41,3105001 | 17.05.2022 11:02:41,3105002",
        "1652785361310500001 | 1652785361310500002 | 1652785361310500003",
        "1652785361.310500001 | 1652785361.310500002 | 1652785361.310500003",
        "638500000000000001 | 638500000000000002 | 638500000000000003"
      })
  void timesFinerThanADoubleKeepTheirOrder(String first, String second, String third) {
    Reading reading =
        read("id;time;state / p;%s;b / p;%s;c / p;%s;a".formatted(second, third, first), ROW);

    assertThat(show(reading)).isEqualTo("p: a b c");
    assertThat(reading.notes()).contains("no ties in time within a series.");
  }

  @Test
  void nanosecondsCanBeAStep() {
    assertThat(
            show(
                read(
                    "id,time,state / p,T40,b / p,T00,a / p,T20,a / p,T80,c"
                        .replace("T", "2022-05-17 11:02:41.3105000"))))
        .isEqualTo("p: a a b . c");
  }

  @Test
  void aPatternKeepsItsOffset() {
    assertThat(
            show(
                read(
                    "id,time,state / p,27/Oct/2024:02:10:00 +0100,b / p,27/Oct/2024:02:50:00 +0200,a",
                    ROW + " --time-format dd/MMM/yyyy:HH:mm:ss Z")))
        .isEqualTo("p: a b");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "id,time,state / p,1,a / p,1,b / p,2,c / p,2,a | | 2 ties in time within a series, settled by the order of the file;",
        "id,time,state / p,2,a / p,2,c / p,1,b / p,1,a | | 2 ties in time within a series, settled by the reversed order",
        "id,time,state / p,2,c / p,2,a / p,1,a / p,1,b | --order-column none | settled by the order of the file;",
        "id,time,state / p,1,a / p,2,c / p,1,b / p,2,a | | may be wrong",
        "id,time,seq,state / p,2,2,a / p,1,2,b / p,1,1,a / p,2,1,c | | 2 ties in time within a series, settled by column 'seq'",
        "id,time,event_index,state / p,1,10,b / p,2,12,a / p,1,9,a / p,2,11,c | | column 'event_index'",
        "id,time,x,state / p,2,7,a / p,1,5,b / p,1,1,a / p,2,3,c | --order-column x | column 'x'",
        "id,time,seq,state / p,1,2,b / p,1,1,a / p,2,3,c / p,2,3,a | | column 'seq', and 1 of them by the order of the file",
        "id,time,rank,state / p,1,2,b / p,1,1,a / p,2,2,a / p,2,1,c | | column 'rank'",
        "event_id,user,time,state / 12,p,1,b / 10,p,1,a / 19,p,2,a / 15,p,2,c | | column 'event_id'",
        "id,time,position,state / p,1,7,a / p,1,2,b / p,2,5,c / p,2,1,a | | the order of the file",
        "id,day,time,state / p,2,07:00,a / p,1,10:00,b / p,1,09:00,a / p,2,06:00,c | | column 'time'",
        "id,date,hour,state / p,2024-01-02,7,a / p,2024-01-01,10,b / p,2024-01-01,9,a / p,2024-01-02,6,c | | column 'hour'"
      })
  void tiesAreCountedAndSettled(String table, String flags, String note) {
    Reading reading = read(table, ROW + " " + Objects.requireNonNullElse(flags, ""));

    assertThat(show(reading)).isEqualTo("p: a b c a");
    assertThat(reading.notes()).anyMatch(text -> text.contains(note));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, -1})
  void aColumnOfAnyNameThatGoesWithTimeSettlesTies(int direction) {
    String rows =
        IntStream.range(0, 30)
            .map(row -> row * 7 % 30)
            .mapToObj(
                at ->
                    "p,"
                        + at / 3
                        + ","
                        + (500 + 5 * direction * at)
                        + ","
                        + at * at % 11
                        + ","
                        + "abc".charAt(at % 3))
            .collect(Collectors.joining(" / "));

    assertThat(show(read("user,time,offset,price,state / " + rows, ROW)))
        .isEqualTo("p:" + " a b c".repeat(10));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "23:00,a / 23:30,b / 00:00,c / 00:30,a |",
        "00:30,a / 00:00,c / 23:30,b / 23:00,a |",
        "00:00,c / 00:30,a / 23:00,a / 23:30,b |",
        "23:30,b / 00:30,a / 23:00,a / 00:00,c |",
        "11:00 PM,a / 11:30 PM,b / 12:00 AM,c / 12:30 AM,a |",
        "14:00,a / 22:00,b / 06:00,c / 14:00,a |",
        "23:59:58.5,a / 23:59:59,b / 00:00:07,c / 00:00:07,a | --time-step row",
        "02:00,c / 08:00,a / 14:00,a / 20:00,b | --day-start 12:00",
        "00:10,a / 22:00,b / 23:00,c / 23:50,a | --day-start 00:00 --time-step row",
        "08:00,a / 08:30,b / 21:00,c / 21:30,a | --time-step row",
        "2350,a / 2355,b / 0000,c / 0005,a | --time-step row",
        "09:00,b / 08:00,a / 11:00,a / 10:00,c |"
      })
  void clockTimesRunOnPastMidnight(String rows, String flags) {
    assertThat(show(read("time,state / " + rows, Objects.requireNonNullElse(flags, ""))))
        .isEqualTo("1: a b c a");
  }

  @Test
  void aRowWithoutItsOrderKeepsItsPlace() {
    assertThat(show(read("id,time,seq,state / p,1,3,c / p,1,,b / p,1,1,a", ROW)))
        .isEqualTo("p: a b c");
    assertRefusedWith(
        "id,time,seq,state / p,1,3,c / p,1,#DIV/0!,b / p,1,1,a", ROW, "line 3:", "--order-column");
  }

  @Test
  void eachSeriesMayHaveItsOwnDirection() {
    assertThat(show(read("id,time,state / p,2,c / p,2,b / p,1,a / q,1,a / q,2,b / q,2,c", ROW)))
        .isEqualTo("p: a b c; q: a b c");
  }

  @Test
  void soDoHoursAndTimesBesideTheEveningsDate() {
    assertThat(show(read("id,23:00,23:30,00:00,00:30 / 1,a,b,c,a"))).isEqualTo("1: a b c a");
    assertThat(show(read("hour,state / 22,a / 23,b / 0,c / 1,a"))).isEqualTo("1: a b c a");
    assertThat(show(read("hour,state / 0,a / 1,b / 2,c / 24,a", "--time-step wave")))
        .isEqualTo("1: a b c a");
    assertThat(
            show(
                read(
                    "date,time,state / D,23:00,a / D,23:30,b / D,00:00,c / D,00:30,a"
                        .replace("D", "2024-05-01"))))
        .isEqualTo("1: a b c a");
  }

  @Test
  void aDoubtfulMidnightIsRefused() {
    assertRefusedWith(
        "time,state / 08:00,a / 12:00,b / 18:00,a / 23:00,b / 07:00,a / 15:00,b / 14:00,a",
        ROW,
        "line 6:",
        "midnight",
        "--day-start");
  }
}
