package dev.cordwood.data.cluster;

import dev.cordwood.data.TableListener;
import dev.cordwood.learners.art.Art;
import dev.cordwood.learners.art.ArtClassifier;
import dev.cordwood.learners.art.ArtClusterer;
import dev.cordwood.learners.art2a.Art2aResult;
import dev.cordwood.learners.art2a.Art2aTrainer;
import dev.cordwood.learners.art2a.RowSplit;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.support.JsonText;
import dev.cordwood.trainer.support.RowChecks;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Fits or applies a method that groups rows.
@FunctionalInterface
public interface RowGrouping {
  GroupedRows group(ClusterRows rows);

  /// Clusters, or learns the classes if the rows have a target.
  static RowGrouping fitting(Art art, int epochs) {
    return rows -> {
      ClusterRows.ClassColumn target = rows.target;
      if (target == null) {
        ArtClusterer clusterer = art.newClusterer(rows.schema);
        return clusters(clusterer, clusterer.learnAll(rows.values, epochs));
      }
      if (target.names.size() > RowChecks.MAX_CLASSES) {
        throw new DataException(
            "the target has %d classes, and may have %d"
                .formatted(target.names.size(), RowChecks.MAX_CLASSES));
      }
      ArtClassifier classifier = art.newClassifier(rows.schema.withClasses(target.names));
      classifier.learnAll(rows.values, target.numbers, epochs);
      return applying(classifier, true).group(rows);
    };
  }

  static RowGrouping fitting(
      Art2aTrainer art, @Nullable Double trainingShare, TableListener listener) {
    return rows -> {
      Art2aResult result = art.train(rows.values, rows.schema);
      GroupedRows groups = directions(result, result.clusters());
      groups.facts.put("epochs", result.epochCount());
      groups.facts.put("converged", result.hasConverged());
      groups.facts.put("overflowed", result.hasOverflowed());
      groups.facts.put(
          "representatives", Arrays.stream(result.representatives()).mapToObj(i -> i + 1).toList());
      groups.facts.put("angles", angles(result));
      if (trainingShare != null) {
        RowSplit split = result.split(trainingShare);
        String[] parts = new String[rows.count()];
        Arrays.fill(parts, "");
        split.training().forEach(row -> parts[row] = "train");
        split.test().forEach(row -> parts[row] = "test");
        groups.columns.put("part", row -> parts[row]);
        groups.facts.put("trainingRows", split.training().size());
        groups.facts.put("testRows", split.test().size());
      }
      if (result.hasOverflowed()) {
        listener.warn("rows needed more clusters than --max-clusters, and went to the nearest");
      }
      if (!result.hasConverged()) {
        listener.warn("the clusters had not settled; raise --max-epochs");
      }
      return groups;
    };
  }

  static RowGrouping applying(ArtClusterer saved, boolean bestMatch) {
    return rows -> clusters(saved, rows.map(bestMatch ? saved::predict : saved::recognize));
  }

  static RowGrouping applying(Art2aResult saved, boolean bestMatch) {
    return rows -> directions(saved, rows.map(bestMatch ? saved::predict : saved::recognize));
  }

  static RowGrouping applying(ArtClassifier saved, boolean bestMatch) {
    List<String> names =
        saved.schema().classNames().isEmpty()
            ? IntStream.range(0, saved.classCount()).mapToObj(Integer::toString).toList()
            : saved.schema().classNames();
    return rows -> {
      int[] classes = rows.map(bestMatch ? row -> (int) saved.predict(row) : saved::recognize);
      IntFunction<@Nullable String> label =
          row -> classes[row] < 0 ? null : names.get(classes[row]);
      GroupedRows groups =
          new GroupedRows(JsonText.spell(saved.method()), names.size(), classes, saved::toBytes);
      groups.classNames = names;
      groups.columns.put("label", label);
      groups.facts.put("categories", saved.categoryCount());
      groups.facts.put("classes", names);
      ClusterRows.ClassColumn target = rows.target;
      if (target != null) {
        long right =
            IntStream.range(0, rows.count())
                .filter(row -> target.names.get(target.numbers[row]).equals(label.apply(row)))
                .count();
        groups.facts.put("accuracy", (double) right / rows.count());
      }
      return groups;
    };
  }

  private static GroupedRows clusters(ArtClusterer model, int[] clusters) {
    GroupedRows groups =
        new GroupedRows(
            JsonText.spell(model.method()), model.clusterCount(), clusters, model::toBytes);
    groups.facts.put("categories", model.categoryCount());
    return groups;
  }

  private static GroupedRows directions(Art2aResult model, int[] clusters) {
    return new GroupedRows("art2a", model.clusterCount(), clusters, model::toBytes);
  }

  /// Lazy, since there is one for each pair and only JSON shows them.
  private static List<List<Double>> angles(Art2aResult result) {
    return new AbstractList<>() {
      @Override
      public List<Double> get(int cluster) {
        return IntStream.range(0, size()).mapToObj(other -> result.angle(cluster, other)).toList();
      }

      @Override
      public int size() {
        return result.clusterCount();
      }
    };
  }
}
