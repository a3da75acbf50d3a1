package io.panelmix.cli;

import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/**
 * Simulates the tutorial's event logs: visits to a shop by five kinds of customer. {@link Random}
 * is used because its algorithm is specified, so the logs are the same on every Java.
 */
final class ShopLog {
  private static final List<String> EVENTS =
      List.of("browse", "search", "cart", "checkout", "paid", "help");
  private static final List<String> DEVICES = List.of("desktop", "phone", "tablet");
  private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss");

  /** Percentages, in the order of the lists above. {@code next} has a row for each event. */
  private static final class Kind {
    final int[] device;
    final int[] entry;
    final int[][] next;

    Kind(int[] device, int[] entry, int[][] next) {
      this.device = device;
      this.entry = entry;
      this.next = next;
    }
  }

  private static final Kind BROWSER =
      new Kind(
          new int[] {40, 50, 10},
          new int[] {88, 9, 1, 0, 0, 2},
          new int[][] {
            {85, 9, 4, 0, 0, 2},
            {70, 25, 4, 0, 0, 1},
            {75, 8, 7, 10, 0, 0},
            {40, 5, 10, 0, 40, 5},
            {90, 10, 0, 0, 0, 0},
            {80, 10, 0, 0, 0, 10}
          });
  private static final Kind SEARCHER =
      new Kind(
          new int[] {50, 40, 10},
          new int[] {62, 36, 1, 0, 0, 1},
          new int[][] {
            {63, 31, 5, 0, 0, 1},
            {69, 26, 4, 0, 0, 1},
            {62, 21, 7, 10, 0, 0},
            {20, 25, 10, 0, 40, 5},
            {30, 70, 0, 0, 0, 0},
            {30, 60, 0, 0, 0, 10}
          });
  private static final Kind QUICK_BUYER =
      new Kind(
          new int[] {55, 40, 5},
          new int[] {25, 70, 5, 0, 0, 0},
          new int[][] {
            {22, 15, 62, 0, 0, 1},
            {12, 12, 75, 0, 0, 1},
            {6, 8, 4, 82, 0, 0},
            {2, 2, 4, 0, 90, 2},
            {45, 54, 0, 0, 0, 1},
            {10, 20, 10, 50, 0, 10}
          });
  private static final Kind BASKET_FILLER =
      new Kind(
          new int[] {50, 45, 5},
          new int[] {65, 30, 5, 0, 0, 0},
          new int[][] {
            {28, 11, 60, 0, 0, 1},
            {25, 10, 64, 0, 0, 1},
            {33, 8, 15, 44, 0, 0},
            {4, 1, 5, 0, 88, 2},
            {70, 29, 0, 0, 0, 1},
            {20, 10, 10, 50, 0, 10}
          });
  private static final Kind STUCK =
      new Kind(
          new int[] {8, 12, 80},
          new int[] {25, 15, 55, 0, 0, 5},
          new int[][] {
            {35, 10, 50, 0, 0, 5},
            {25, 15, 55, 0, 0, 5},
            {8, 4, 8, 78, 0, 2},
            {4, 1, 25, 10, 10, 50},
            {70, 20, 0, 0, 0, 10},
            {6, 2, 17, 50, 0, 25}
          });

  /** One for each tenth of the customers. */
  private static final List<Kind> TENTHS =
      List.of(
          BROWSER,
          QUICK_BUYER,
          SEARCHER,
          BROWSER,
          STUCK,
          BASKET_FILLER,
          SEARCHER,
          QUICK_BUYER,
          BROWSER,
          BASKET_FILLER);

  private record Event(String customer, LocalDateTime time, String name, String device) {
    String line() {
      return String.join(",", customer, TIME.format(time), name, device);
    }
  }

  private final Random random;
  private final List<Event> events = new ArrayList<>();

  private ShopLog(long seed) {
    random = new Random(seed);
  }

  /** The 300 customers of samples/shop.csv. */
  static String customers() {
    return new ShopLog(1).write(1, 300, LocalDateTime.of(2024, 3, 1, 8, 0), 3, 7);
  }

  /** The six later customers of samples/shop-new.csv, who have made fewer visits. */
  static String newCustomers() {
    return new ShopLog(2).write(301, 306, LocalDateTime.of(2024, 6, 1, 8, 0), 1, 2);
  }

  private String write(int first, int last, LocalDateTime start, int fewestVisits, int mostVisits) {
    for (int number = first; number <= last; number++) {
      Kind kind = TENTHS.get((number - 1) % TENTHS.size());
      String customer = String.format(Locale.ROOT, "c%03d", number);
      String device = DEVICES.get(choose(kind.device));
      LocalDateTime day = start;
      for (int left = between(fewestVisits, mostVisits); left > 0; left--) {
        day = day.plusDays(between(1, 12));
        addVisit(customer, device, kind, day.plusSeconds(between(0, 14 * 3600)));
      }
    }
    events.sort(Comparator.comparing(Event::time));
    StringBuilder text = new StringBuilder("customer,time,event,device\n");
    events.forEach(event -> text.append(event.line()).append('\n'));
    return text.toString();
  }

  private void addVisit(String customer, String device, Kind kind, LocalDateTime start) {
    LocalDateTime time = start;
    int event = choose(kind.entry);
    for (int left = between(4, 12); left > 0; left--) {
      events.add(new Event(customer, time, EVENTS.get(event), device));
      time = time.plusSeconds(between(5, 180));
      event = choose(kind.next[event]);
    }
  }

  private int between(int least, int most) {
    return least + random.nextInt(most - least + 1);
  }

  private int choose(int[] percentages) {
    int chosen = 0;
    for (int left = random.nextInt(100); left >= percentages[chosen]; chosen++) {
      left -= percentages[chosen];
    }
    return chosen;
  }
}
