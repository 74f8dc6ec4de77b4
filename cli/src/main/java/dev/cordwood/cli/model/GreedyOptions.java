package dev.cordwood.cli.model;

import static dev.cordwood.cli.common.GivenOptions.ifGiven;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.GivenOptions;
import dev.cordwood.cli.common.HelpSection;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.common.ThreadsOption;
import dev.cordwood.cli.tables.MatchingOptions;
import dev.cordwood.cli.tables.OffsetColumns;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.data.Predictor;
import dev.cordwood.data.TableEvaluator;
import dev.cordwood.data.TableListener;
import dev.cordwood.data.support.Decimals;
import dev.cordwood.trainer.soup.Soup;
import dev.cordwood.trainer.soup.Soups;
import dev.cordwood.trainer.support.MetricChoice;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/// The options of a greedy soup, which is measured on a table as `evaluate` would measure it.
@HelpSection("A greedy soup")
final class GreedyOptions {
  @Option(
      names = "--greedy",
      paramLabel = "DATA",
      description = "Take only the models that make the soup better on this table.")
  private @Nullable Path table;

  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      split = ",",
      description = "The column to predict, by name or from 1; or several.")
  private List<String> targets = List.of();

  @Option(names = "--weight", paramLabel = "COLUMN", description = "How much each row counts.")
  private @Nullable String weight;

  @Option(names = "--group", paramLabel = "COLUMN", description = "Each row's query, for ranking.")
  private @Nullable String group;

  @Option(
      names = "--metric",
      paramLabel = "NAME",
      description = "What the soup is to improve. Default: the first that 'evaluate' gives.")
  private @Nullable String metricName;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Mixin private OffsetColumns offsets;
  @Mixin private ThreadsOption threads;
  @Mixin private MatchingOptions featureColumns;
  @Mixin private TableInput input;

  Optional<Path> table() {
    return Optional.ofNullable(table);
  }

  void check() {
    if (table == null) {
      GivenOptions.requireAllowed(
          command,
          "a soup of all models",
          option -> option.equals("--model-weights") || option.equals("-o"),
          unused -> Optional.of("--greedy"));
    }
    if (table != null && targets.isEmpty()) {
      throw Failure.wrongCall("--greedy needs --target");
    }
    if (table != null && (Streams.isStandard(table) || Streams.isPipe(table))) {
      throw Failure.wrongCall("--greedy reads its table for each trial, so it needs a file");
    }
    ifGiven(metricName, MetricChoice::named);
  }

  <M> Soup<M> choose(
      Soups<M> soups, List<M> models, Function<M, Predictor> predictor, Streams streams) {
    Set<String> said = new HashSet<>();
    TableListener once =
        warning -> {
          if (said.add(warning)) {
            streams.warn(warning);
          }
        };
    Function<M, Map.Entry<String, Double>> measure =
        model -> measure(predictor.apply(model), once, streams);
    Soup<M> soup = soups.greedy(models, model -> higherIsBetter(measure.apply(model)));
    Map.Entry<String, Double> reached = measure.apply(soup.model());
    streams.say("the soup's " + reached.getKey() + " is " + Decimals.brief(reached.getValue()));
    return soup;
  }

  private Map.Entry<String, Double> measure(
      Predictor model, TableListener listener, Streams streams) {
    TableEvaluator.Builder evaluator =
        TableEvaluator.builder(model)
            .target(targets.toArray(String[]::new))
            .offset(offsets.names().toArray(String[]::new))
            .matcher(featureColumns.matcher())
            .threads(threads.count())
            .listener(listener);
    Optional.ofNullable(weight).ifPresent(evaluator::weight);
    Optional.ofNullable(group).ifPresent(evaluator::group);
    ifGiven(metricName, name -> evaluator.metric(name, MetricChoice.named(name)));
    return evaluator
        .build()
        .evaluate(input.source(table().orElseThrow(), streams))
        .metrics()
        .entrySet()
        .iterator()
        .next();
  }

  private static double higherIsBetter(Map.Entry<String, Double> measured) {
    if (measured.getValue().isNaN()) {
      throw Failure.badInput(
          measured.getKey() + " has no value on this table; name another --metric");
    }
    return MetricChoice.named(measured.getKey()).higherIsBetter()
        ? measured.getValue()
        : -measured.getValue();
  }
}
