package dev.cordwood.peers;

import com.yahoo.labs.samoa.instances.Attribute;
import com.yahoo.labs.samoa.instances.DenseInstance;
import com.yahoo.labs.samoa.instances.Instances;
import com.yahoo.labs.samoa.instances.InstancesHeader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/// One of MOA's classifiers, for two classes and numeric features.
public final class MoaLearner {
  private final moa.classifiers.Classifier classifier;
  private final InstancesHeader header;

  private MoaLearner(moa.classifiers.Classifier classifier, int width) {
    List<Attribute> columns = new ArrayList<>();
    IntStream.range(0, width).forEach(feature -> columns.add(new Attribute("f" + feature)));
    columns.add(new Attribute("class", List.of("0", "1")));
    this.header = new InstancesHeader(new Instances("stream", columns, 0));
    this.classifier = classifier;
    header.setClassIndex(width);
    classifier.setModelContext(header);
    classifier.prepareForUse();
  }

  public static MoaLearner tree(int width) {
    return new MoaLearner(new moa.classifiers.trees.HoeffdingTree(), width);
  }

  public static MoaLearner forest(int width, int trees) {
    var forest = new moa.classifiers.meta.AdaptiveRandomForest();
    forest.ensembleSizeOption.setValue(trees);
    return new MoaLearner(forest, width);
  }

  public static MoaLearner booster(int width) {
    return new MoaLearner(new moa.classifiers.meta.StreamingGradientBoostedTrees(), width);
  }

  /// Returns the votes for the row before it was learned; all 0 when the classifier had none.
  public double[] testThenTrain(double[] row, int label) {
    double[] values = Arrays.copyOf(row, row.length + 1);
    values[row.length] = label;
    DenseInstance instance = new DenseInstance(1, values);
    instance.setDataset(header);
    double[] votes = Arrays.copyOf(classifier.getVotesForInstance(instance), 2);
    classifier.trainOnInstance(instance);
    return votes;
  }
}
