package dev.cordwood.cli.model;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.LearnerFile;
import dev.cordwood.cli.common.SavedKinds;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.data.Predictor;
import dev.cordwood.data.model.LinearFiles;
import dev.cordwood.data.model.SavedKind;
import dev.cordwood.data.model.SavedLearners;
import dev.cordwood.data.support.SettingException;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.io.LearnerMagic;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.Model;
import dev.cordwood.learners.reptile.ReptileNetwork;
import dev.cordwood.trainer.soup.Soup;
import dev.cordwood.trainer.soup.Soups;
import dev.cordwood.trainer.stream.LinearLearner;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "soup", description = "Averages several models into one.")
public final class SoupCommand implements Runnable {
  private final Streams streams;

  @Parameters(
      paramLabel = "MODEL",
      arity = "1..*",
      description = "Forests in any format, or linear learners, or Reptile networks.")
  private List<Path> models = List.of();

  @Mixin private LearnerFile result;

  @Option(
      names = "--model-weights",
      paramLabel = "X",
      split = ",",
      description = "How much each model counts. Default: all the same.")
  private double @Nullable [] weights;

  @Mixin private GreedyOptions greedy;

  public SoupCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    check();
    try {
      if (!LearnerMagic.starts(models.getFirst())) {
        mixForests();
      } else if (SavedKinds.kindIn(models.getFirst()).equals(SavedKind.REPTILE_NETWORK.id())) {
        List<ReptileNetwork> networks = models.stream().map(ReptileNetwork::load).toList();
        result.save(mix(ReptileNetwork.soups(), networks, SavedLearners::of).toBytes());
      } else {
        List<LinearLearner> learners = models.stream().map(LinearFiles::load).toList();
        result.save(mix(LinearLearner.soups(), learners, SavedLearners::of).toBytes());
      }
    } catch (SettingException wrongCall) {
      throw wrongCall;
    } catch (IllegalArgumentException unlike) {
      throw Failure.badInput(String.valueOf(unlike.getMessage()));
    }
  }

  private void check() {
    greedy.check();
    if (weights != null && greedy.table().isPresent()) {
      throw Failure.wrongCall(
          "--greedy chooses the weights, so it cannot have --model-weights too");
    }
    if (weights != null
        && (weights.length != models.size()
            || !Arrays.stream(weights).allMatch(weight -> weight >= 0 && Double.isFinite(weight))
            || Arrays.stream(weights).sum() == 0)) {
      throw Failure.wrongCall(
          "--model-weights needs a number of 0 or more for each of the %d models, and not only zeros"
              .formatted(models.size()));
    }
    result.check(Stream.concat(models.stream(), greedy.table().stream()).toArray(Path[]::new));
    if (result.target.toString().toLowerCase(Locale.ROOT).matches(".*\\.(json|onnx)")) {
      throw Failure.wrongCall("soup writes Cordwood's own formats; 'cordwood export' converts");
    }
  }

  private void mixForests() {
    List<Forest> forests = new ArrayList<>();
    try {
      models.forEach(model -> forests.add(SavedKinds.loadForest(model, "soup")));
      Soup<Forest> soup = soupOf(Soups.ofForests(), forests, Predictor::of);
      try (Forest mean = soup.model()) {
        mean.save(result.target);
        reportCost(soup, forests);
        warnOfAbsentEntries(soup, forests);
      }
    } finally {
      forests.forEach(Forest::close);
    }
  }

  private void reportCost(Soup<Forest> soup, List<Forest> forests) {
    int largest = 0;
    for (int i = 0; i < forests.size(); i++) {
      Model model = ForestAccess.modelOf(forests.get(i));
      int trees = model.packed().treesIn(model.defaultRounds());
      largest = soup.shares().get(i) > 0 ? Math.max(largest, trees) : largest;
    }
    int trees = soup.model().treeCount();
    if (trees > largest) {
      streams.warn(
          ("the forests differ in structure, so their trees were concatenated: the soup has %d, and"
                  + " the largest of them %d. For a soup that costs no more to score than one, make"
                  + " them from one forest with 'cordwood refit'")
              .formatted(trees, largest));
    } else if (soup.modelCount() > 1) {
      streams.say("the forests have one structure, so the soup has their " + trees + " trees");
    }
  }

  private void warnOfAbsentEntries(Soup<Forest> soup, List<Forest> forests) {
    boolean isZero = soup.model().absentValue() == 0;
    for (int i = 0; i < forests.size(); i++) {
      if (soup.shares().get(i) > 0 && (forests.get(i).absentValue() == 0) != isZero) {
        streams.warn(
            "the soup takes an absent entry of sparse input as %s, and %s as %s; give it dense rows"
                .formatted(isZero ? "0" : "missing", models.get(i), isZero ? "missing" : "0"));
        return;
      }
    }
  }

  private <M> M mix(Soups<M> soups, List<M> loaded, Function<M, Predictor> predictor) {
    return soupOf(soups, loaded, predictor).model();
  }

  private <M> Soup<M> soupOf(Soups<M> soups, List<M> loaded, Function<M, Predictor> predictor) {
    if (greedy.table().isEmpty()) {
      return weights == null ? soups.uniform(loaded) : soups.weighted(loaded, weights);
    }
    Soup<M> soup = greedy.choose(soups, loaded, predictor, streams);
    for (int i = 0; i < models.size(); i++) {
      streams.say((soup.shares().get(i) > 0 ? "took " : "left out ") + models.get(i));
    }
    return soup;
  }
}
