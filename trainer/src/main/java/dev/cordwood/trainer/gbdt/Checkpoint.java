package dev.cordwood.trainer.gbdt;

import static dev.cordwood.trainer.support.CheckpointMarks.SETTING;
import static dev.cordwood.trainer.support.CheckpointMarks.SPLIT;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.io.AtomicFile;
import dev.cordwood.engine.io.IoFailures;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Node;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.train.Draws;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.boost.GbdtSettings;
import dev.cordwood.trainer.boost.GrownTree;
import dev.cordwood.trainer.data.FeatureBins;
import dev.cordwood.trainer.data.SplitRule;
import dev.cordwood.trainer.support.JsonText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/// A run's file: the forest so far, marked with the settings and the data that it came from. Every
/// draw is a hash of the seed and the round, so the trees are all the state that a run has.
final class Checkpoint {
  private static final String DATA = "cordwood_checkpoint_data";
  private static final String RANDOM = JsonText.of(SplitRule.of(SplitRule.Kind.RANDOM).toString());

  private final Path file;
  private final int everyRounds;
  private final RunData data;
  private final Map<String, Object> settings;
  private final String checksum;

  /// The run's own rounds that the file had at its start.
  private int foundRounds;

  Checkpoint(
      Path file, int everyRounds, GbdtSettings settings, RunData data, float[] startingMargins) {
    this.file = file;
    this.everyRounds = everyRounds;
    this.data = data;
    this.settings = settings.describe();
    this.settings.keySet().removeAll(List.of("rounds", "constantWidth"));
    if (!data.followsFirstRelease() || data.split().kind() != SplitRule.Kind.RANDOM) {
      this.settings.put(SPLIT, data.split().toString());
    }
    this.checksum = Long.toHexString(Draws.digest(data.checksum(), startingMargins));
    try (AtomicFile probe = new AtomicFile(file)) {
      // A file that cannot be written should fail the run now, not after some rounds.
      probe.stream().flush();
    } catch (IOException failure) {
      throw IoFailures.cannot("write", file, failure);
    }
  }

  boolean isDueAfter(int rounds) {
    return rounds % everyRounds == 0;
  }

  Map<String, String> attributes() {
    Map<String, String> attributes = new HashMap<>(Map.of(DATA, checksum));
    settings.forEach((name, value) -> attributes.put(SETTING + name, JsonText.of(value)));
    return attributes;
  }

  /// A run that was asked for fewer rounds than the file has must not cost it the others.
  void write(int rounds, Supplier<Forest> soFar) {
    if (rounds >= foundRounds) {
      try (Forest forest = soFar.get()) {
        forest.save(file);
      }
    }
  }

  boolean exists() {
    return Files.exists(file);
  }

  /// Hands over the run's own rounds in the file, one by one.
  void read(Consumer<List<GrownTree>> rounds) {
    try (Forest forest = Forest.load(file)) {
      Model model = ForestAccess.modelOf(forest);
      requireSameRun(model.metadata().attributes());
      PackedForest packed = model.packed();
      FeatureBins bins = data.rows().bins();
      int first = data.frame().baseRounds();
      foundRounds = packed.roundCount() - first;
      for (int round = first; round < packed.roundCount(); round++) {
        List<GrownTree> trees = new ArrayList<>();
        for (int tree = packed.treesIn(round); tree < packed.treesIn(round + 1); tree++) {
          List<Node> nodes = bins.nodes(packed, tree);
          trees.add(new GrownTree(nodes, bins.tree(packed.output(tree), nodes)));
        }
        rounds.accept(trees);
      }
    }
  }

  private void requireSameRun(Map<String, String> saved) {
    if (!saved.containsKey(DATA)) {
      throw refusal("is a model, but no checkpoint");
    }
    // A setting that one side lacks is at its default there.
    Map<String, String> ours = attributes();
    for (String key :
        new TreeSet<>(Stream.concat(ours.keySet().stream(), saved.keySet().stream()).toList())) {
      if (key.startsWith(SETTING) && !Objects.equals(ours.get(key), saved.get(key))) {
        String name = key.substring(SETTING.length());
        throw refusal(
            name.equals(SPLIT)
                ? "is the checkpoint of a run whose split of the rows was %s, not %s"
                    .formatted(saved.getOrDefault(key, RANDOM), ours.get(key))
                : "is the checkpoint of a run with another " + name + " setting");
      }
    }
    if (!checksum.equals(saved.get(DATA))) {
      throw refusal("is the checkpoint of a run on other data");
    }
  }

  private DataException refusal(String problem) {
    return new DataException(
        file + " " + problem + "; name another file, or remove it to start anew");
  }
}
