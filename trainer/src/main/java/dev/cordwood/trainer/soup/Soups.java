package dev.cordwood.trainer.soup;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.surgery.LabelUnion;
import dev.cordwood.engine.surgery.ModelSurgery;
import dev.cordwood.trainer.support.Checks;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/// The recipes for a [Soup] of one kind of model. The given models are never changed or closed.
/// Models that do not fit together throw [IllegalArgumentException].
///
/// @param <M> the kind of model
public final class Soups<M> {
  private final BiFunction<List<M>, double[], M> mix;
  private final Consumer<M> discard;

  private Soups(BiFunction<List<M>, double[], M> mix, Consumer<M> discard) {
    this.mix = mix;
    this.discard = discard;
  }

  /// For models that are arrays of weights by name, all with the same names and lengths.
  public static Soups<Map<String, double[]>> ofWeights() {
    return of(Soups::mixWeights);
  }

  /// For a kind of model of your own. `mix` makes the mean of some models, given a positive share
  /// for each.
  public static <M> Soups<M> of(BiFunction<List<M>, double[], M> mix) {
    return new Soups<>(mix, unused -> {});
  }

  /// For forests with the same features and link. Their soup is one forest whose margins are the
  /// mean of those of their default rounds. It has the labels of them all, the first one's first.
  /// It reads an absent entry of sparse input as the first does, so if they differ in that, give it
  /// dense rows.
  ///
  /// Trees with the same splits become one tree with the mean of their leaves. So the soup of
  /// [refits][Refit] of one forest costs no more to score than that forest, while the soup of
  /// unrelated forests has the trees of them all.
  public static Soups<Forest> ofForests() {
    return new Soups<>(Soups::mixForests, Forest::close);
  }

  /// The plain mean.
  public Soup<M> uniform(List<M> models) {
    return soup(models, models.stream().mapToDouble(unused -> 1).toArray(), Soup.Recipe.UNIFORM);
  }

  /// The mean by weights of 0 or more, which need not add up to 1.
  public Soup<M> weighted(List<M> models, double... weights) {
    if (weights.length != models.size()) {
      throw new IllegalArgumentException(
          "there are " + weights.length + " weights for " + models.size() + " models");
    }
    Arrays.stream(weights).forEach(weight -> Checks.notNegative("a model's weight", weight));
    return soup(models, weights, Soup.Recipe.WEIGHTED);
  }

  /// Starts with the best model, and tries the others from best to worst, again and again until
  /// none helps. One stays in when the soup with it scores strictly higher.
  ///
  /// @param score validates a model or a trial soup, which it must not keep; higher is better
  public Soup<M> greedy(List<M> models, ToDoubleFunction<M> score) {
    requireSome(models);
    double[] alone =
        models.stream().mapToDouble(model -> checked(score.applyAsDouble(model))).toArray();
    List<Integer> waiting =
        new ArrayList<>(
            IntStream.range(0, alone.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -alone[i]))
                .toList());
    double[] weights = new double[alone.length];
    double best = alone[waiting.getFirst()];
    weights[waiting.removeFirst()] = 1;
    for (int refusedInARow = 0; refusedInARow < waiting.size(); ) {
      int next = waiting.removeFirst();
      weights[next] = 1;
      double value = trial(models, weights, score);
      if (value > best) {
        best = value;
        refusedInARow = 0;
      } else {
        weights[next] = 0;
        waiting.add(next);
        refusedInARow++;
      }
    }
    return soup(models, weights, Soup.Recipe.GREEDY);
  }

  private double trial(List<M> models, double[] weights, ToDoubleFunction<M> score) {
    M trial = soup(models, weights, Soup.Recipe.GREEDY).model();
    try {
      return checked(score.applyAsDouble(trial));
    } finally {
      discard.accept(trial);
    }
  }

  private Soup<M> soup(List<M> models, double[] weights, Soup.Recipe recipe) {
    requireSome(models);
    double total = Checks.positive("the sum of the models' weights", Arrays.stream(weights).sum());
    double[] shares = Arrays.stream(weights).map(weight -> weight / total).toArray();
    List<M> used =
        IntStream.range(0, shares.length).filter(i -> shares[i] > 0).mapToObj(models::get).toList();
    M model = mix.apply(used, Arrays.stream(shares).filter(share -> share > 0).toArray());
    return new Soup<>(model, Arrays.stream(shares).boxed().toList(), recipe);
  }

  private static void requireSome(List<?> models) {
    Checks.atLeast("the number of models", models.size(), 1);
  }

  private static double checked(double score) {
    if (Double.isNaN(score)) {
      throw new IllegalArgumentException("a model's validation score is NaN");
    }
    return score;
  }

  private static Forest mixForests(List<Forest> forests, double[] shares) {
    List<Model> models = new ArrayList<>(forests.stream().map(ForestAccess::modelOf).toList());
    List<Model> recoded = new ArrayList<>();
    try {
      LabelUnion labels = new LabelUnion(models);
      for (int i = 0; i < models.size(); i++) {
        if (labels.recodes(models.get(i))) {
          recoded.add(labels.recoded(models.get(i)));
          models.set(i, recoded.getLast());
        }
      }
      return ForestAccess.forestOf(ModelSurgery.blend(models, shares), "the soup");
    } finally {
      recoded.forEach(Model::close);
      Reference.reachabilityFence(forests);
    }
  }

  private static Map<String, double[]> mixWeights(
      List<Map<String, double[]>> models, double[] shares) {
    Map<String, double[]> mixed = new LinkedHashMap<>();
    models.forEach(
        model ->
            model.forEach(
                (name, values) -> mixed.computeIfAbsent(name, key -> new double[values.length])));
    mixed.forEach(
        (name, mean) -> {
          for (int i = 0; i < shares.length; i++) {
            double[] values = models.get(i).get(name);
            if (values == null || values.length != mean.length) {
              throw new IllegalArgumentException(
                  "the weights '%s' have %d values in one model and %s in another"
                      .formatted(
                          name, mean.length, values == null ? "are missing" : values.length));
            }
            for (int at = 0; at < mean.length; at++) {
              mean[at] += shares[i] * values[at];
            }
          }
        });
    return mixed;
  }
}
