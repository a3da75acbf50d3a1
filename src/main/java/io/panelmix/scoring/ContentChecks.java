package io.panelmix.scoring;

import io.panelmix.model.GammaPrior;
import io.panelmix.model.Model;
import io.panelmix.model.Ranges;
import io.panelmix.model.rows.Contexts;
import io.panelmix.model.rows.ModelRows;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import io.panelmix.scoring.ModelContents.Channel;
import io.panelmix.scoring.ModelContents.Component;
import io.panelmix.scoring.ModelContents.Levels;
import io.panelmix.scoring.ModelContents.SavedDraw;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Refuses a damaged model, so that scoring needs no checks, and allocates only in proportion to the
 * file.
 */
final class ContentChecks {
  private static final double ROUNDING = 1e-4;

  /** Far more than a panel can have. */
  private static final int MOST_SOURCES = 1000;

  private ContentChecks() {}

  static void check(ModelContents contents) {
    Model model = contents.model();
    List<Channel> channels = contents.channels();
    require(
        !channels.isEmpty() && channels.get(0).name().isEmpty(),
        "the panel's own states are missing");
    Ranges.check(
        "the number of channels and covariates",
        channels.size() + contents.covariates().size(),
        1,
        MOST_SOURCES);
    require(distinct(channels.stream().map(Channel::name).toList()), "two channels have one name");
    require(
        contents.covariates().stream().map(Levels::name).toList().equals(model.clusterOn()),
        "the covariates are not those that the model names");
    long cells =
        channels.stream().mapToLong(channel -> cellsOf(channel, model)).sum()
            + contents.covariates().stream().mapToLong(ContentChecks::cellsOf).sum();
    Ranges.check("the number of cells", (double) cells, 1, ModelRows.MAX_CELLS);
    ModelRows.checkGamma(
        model.gamma(),
        channels.get(0).states().size(),
        channels.size() == 1 && !model.firstState() && model.clusterOn().isEmpty());

    List<Integer> ids = contents.clusterIds();
    Ranges.check("the number of clusters", ids.size(), 1, Model.MAX_CLUSTERS);
    require(rises(ids) && ids.get(0) > 0, "the cluster ids do not rise from 1");
    Ranges.check("the number of draws", contents.draws().size(), 1, contents.runDraws());
    Ranges.check(
        "the number of clusters in all draws",
        (double) contents.draws().stream().mapToLong(draw -> draw.components().size()).sum(),
        1,
        ModelContents.MAX_COMPONENTS);
    for (SavedDraw draw : contents.draws()) {
      checkDraw(draw, model, cells);
      draw.components().forEach(component -> checkComponent(component, ids, cells));
    }
  }

  private static long cellsOf(Channel channel, Model model) {
    checkOutcomes(channel.states());
    Contexts contexts = new Contexts(channel.states(), model);
    require(
        rises(channel.contexts()) && channel.contexts().stream().allMatch(contexts::exists),
        "the contexts do not rise, or do not fit the states, order and periods");
    return (channel.contexts().size() + (model.firstState() ? 1L : 0L)) * channel.states().size();
  }

  private static long cellsOf(Levels covariate) {
    checkOutcomes(covariate.levels());
    List<Double> cuts = covariate.cuts();
    require(
        cuts.isEmpty()
            || (cuts.size() == covariate.levels().size() - 1
                && rises(cuts)
                && cuts.stream().allMatch(Double::isFinite)),
        "a covariate's cuts do not fit its levels");
    return covariate.levels().size();
  }

  private static void checkOutcomes(List<String> names) {
    Ranges.check("the number of states or levels", names.size(), 1, Panel.MAX_STATES);
    require(distinct(names) && !names.contains(""), "a state or level is empty, or listed twice");
  }

  private static void checkDraw(SavedDraw draw, Model model, long cells) {
    require(
        draw.gamma().size() == (model.gamma() instanceof GammaPrior.Fixed ? 0 : cells),
        "gamma does not fit the cells");
    require(
        draw.gamma().stream()
            .allMatch(
                gamma -> gamma >= ModelContents.LEAST_GAMMA && gamma <= ModelContents.MOST_GAMMA),
        "a gamma is out of range");
    Ranges.check(
        "the number of clusters in a draw", draw.components().size(), 1, model.maxClusters());
    double[] weights = draw.components().stream().mapToDouble(Component::weight).toArray();
    require(
        draw.newWeight() >= 0
            && DoubleStream.of(weights).allMatch(weight -> weight > 0)
            && isOne(draw.newWeight() + DoubleStream.of(weights).sum()),
        "the weights of a draw are not probabilities that sum to 1");
  }

  private static void checkComponent(Component component, List<Integer> ids, long cells) {
    require(
        rises(component.cells())
            && component.cells().stream().allMatch(cell -> cell >= 0 && cell < cells),
        "a cluster's cells do not rise, or lie outside the rows");
    require(
        component.counts().size() == component.cells().size()
            && component.counts().stream().allMatch(count -> count > 0),
        "a cluster's counts do not fit its cells");
    require(
        rises(component.clusters()) && ids.containsAll(component.clusters()),
        "a draw names a cluster that the model lacks");
    List<Float> shares = component.shares();
    require(
        shares.size() == component.clusters().size()
            && shares.stream().allMatch(share -> share > 0)
            && isOne(shares.stream().mapToDouble(share -> share).sum()),
        "a cluster's shares are not probabilities that sum to 1");
  }

  private static boolean isOne(double sum) {
    return Math.abs(sum - 1) < ROUNDING;
  }

  private static boolean distinct(List<String> names) {
    return Set.copyOf(names).size() == names.size();
  }

  private static <T extends Comparable<T>> boolean rises(List<T> values) {
    return IntStream.range(1, values.size())
        .allMatch(at -> values.get(at - 1).compareTo(values.get(at)) < 0);
  }

  private static void require(boolean holds, String problem) {
    if (!holds) {
      throw new InvalidInputException(problem);
    }
  }
}
