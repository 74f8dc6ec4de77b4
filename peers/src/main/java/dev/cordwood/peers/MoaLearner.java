package dev.cordwood.peers;

import com.yahoo.labs.samoa.instances.Attribute;
import com.yahoo.labs.samoa.instances.DenseInstance;
import com.yahoo.labs.samoa.instances.Instances;
import com.yahoo.labs.samoa.instances.InstancesHeader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/// One of MOA's learners, for two classes or a value, and numeric features.
public final class MoaLearner {
  private final moa.classifiers.Classifier classifier;
  private final InstancesHeader header;

  private MoaLearner(moa.classifiers.Classifier classifier, int width) {
    this(classifier, width, new Attribute("class", List.of("0", "1")));
  }

  private MoaLearner(moa.classifiers.Classifier classifier, int width, Attribute target) {
    List<Attribute> columns = new ArrayList<>();
    IntStream.range(0, width).forEach(feature -> columns.add(new Attribute("f" + feature)));
    columns.add(target);
    this.header = new InstancesHeader(new Instances("stream", columns, 0));
    this.classifier = classifier;
    header.setClassIndex(width);
    classifier.setModelContext(header);
    classifier.prepareForUse();
  }

  public static MoaLearner tree(int width) {
    return new MoaLearner(new moa.classifiers.trees.HoeffdingTree(), width);
  }

  /// `risk` is the δ of the Hoeffding bound, which is 1e-7 by default.
  public static MoaLearner tree(int width, double risk) {
    var tree = new moa.classifiers.trees.HoeffdingTree();
    tree.splitConfidenceOption.setValue(risk);
    return new MoaLearner(tree, width);
  }

  /// FIMT-DD, whose leaves are linear by default.
  public static MoaLearner regressionTree(int width, boolean linearLeaves) {
    var tree = new moa.classifiers.trees.FIMTDD();
    tree.regressionTreeOption.setValue(!linearLeaves);
    return new MoaLearner(tree, width, new Attribute("value"));
  }

  public static MoaLearner regressionForest(int width, int trees) {
    var forest = new moa.classifiers.meta.AdaptiveRandomForestRegressor();
    forest.ensembleSizeOption.setValue(trees);
    return new MoaLearner(forest, width, new Attribute("value"));
  }

  public static MoaLearner forest(int width, int trees) {
    var forest = new moa.classifiers.meta.AdaptiveRandomForest();
    forest.ensembleSizeOption.setValue(trees);
    return new MoaLearner(forest, width);
  }

  public static MoaLearner booster(int width) {
    return new MoaLearner(new moa.classifiers.meta.StreamingGradientBoostedTrees(), width);
  }

  /// Returns the votes for the row before it was learned; all 0 when the classifier had none. A
  /// regressor's first is its prediction.
  public double[] testThenTrain(double[] row, double target) {
    double[] values = Arrays.copyOf(row, row.length + 1);
    values[row.length] = target;
    DenseInstance instance = new DenseInstance(1, values);
    instance.setDataset(header);
    double[] votes = Arrays.copyOf(classifier.getVotesForInstance(instance), 2);
    classifier.trainOnInstance(instance);
    return votes;
  }
}
