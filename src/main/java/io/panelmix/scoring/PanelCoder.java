package io.panelmix.scoring;

import io.panelmix.model.rows.ModelRows;
import io.panelmix.panel.Panel;
import io.panelmix.scoring.ModelContents.Channel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/** Matches a panel's states, channels and covariates to those of a saved model. */
final class PanelCoder {
  private PanelCoder() {}

  /**
   * One for each part of the model that the panel has. It adds that part of a series to an
   * observation.
   */
  static List<ObjIntConsumer<Observation>> readers(SavedModel model, Panel panel) {
    List<ObjIntConsumer<Observation>> readers = new ArrayList<>();
    Map<String, Panel> channels = matchChannels(model.channels(), panel);
    ModelContents contents = model.contents();
    for (int at = 0; at < contents.channels().size(); at++) {
      Channel channel = contents.channels().get(at);
      Panel given = at == 0 ? panel : channels.get(channel.name());
      if (given != null) {
        ModelRows.checkValues(channel.name(), given, model.model());
        readers.add(reader(at, channel.states(), given));
      }
    }
    IntStream.range(0, contents.covariates().size())
        .forEach(
            at -> {
              IntUnaryOperator levels = CovariateCoder.levels(contents.covariates().get(at), panel);
              readers.add(
                  (observation, series) -> observation.addLevel(at, levels.applyAsInt(series)));
            });
    return readers;
  }

  /**
   * A channel is named after its file, so that of other series seldom has the model's name for it.
   */
  private static Map<String, Panel> matchChannels(List<String> names, Panel panel) {
    Map<String, Panel> matched = new HashMap<>(panel.channels());
    if (matched.size() == names.size()) {
      Iterator<String> others =
          panel.channels().keySet().stream().filter(name -> !names.contains(name)).iterator();
      names.forEach(
          name -> matched.computeIfAbsent(name, absent -> panel.channels().get(others.next())));
    }
    return matched;
  }

  private static ObjIntConsumer<Observation> reader(int channel, List<String> states, Panel given) {
    int[] codes =
        given.states().stream()
            .mapToInt(state -> states.contains(state) ? states.indexOf(state) : Scorer.UNKNOWN)
            .toArray();
    return (observation, series) ->
        given
            .values(series)
            .ifPresentOrElse(
                values -> {
                  Arrays.setAll(
                      values,
                      step -> values[step] == Panel.MISSING ? Panel.MISSING : codes[values[step]]);
                  observation.addValues(channel, values);
                },
                () -> observation.addCounts(channel, given, series, codes));
  }
}
