package dev.cordwood.engine.model;

/// The largest model that is read. They bound what a few declared numbers can make us allocate.
public final class Limits {
  public static final int MAX_FEATURES = 1 << 26;
  public static final int MAX_OUTPUTS = 1 << 16;

  /// Leaf numbers are reported as float32, which holds whole numbers up to here.
  public static final int MAX_TREE_NODES = 1 << 24;

  public static final int MAX_NODES = 1 << 29;
  public static final int MAX_NESTING = 200;

  /// Of any file but a mapped `.cord` file, after unpacking.
  public static final int MAX_FILE_BYTES = 2_000_000_000;

  /// How many times its own size a gzip file may unpack to, once past [#FREELY_UNPACKED_BYTES].
  public static final int MAX_EXPANSION = 200;

  public static final int FREELY_UNPACKED_BYTES = 16 << 20;

  /// How many times its own size a graph of shared nodes may grow to as trees, once past
  /// [#FREELY_UNFOLDED_VALUES] thresholds, categories and leaf values.
  public static final int MAX_UNFOLDING = 16;

  public static final int FREELY_UNFOLDED_VALUES = 1 << 20;

  /// The zeros that leaves hold for classes that were declared but never seen in training.
  public static final int MAX_UNSEEN_CLASS_VALUES = 1 << 26;

  /// The distinct operations on single numbers that a pipeline's steps come to.
  public static final int MAX_EXPRESSIONS = 400_000;

  /// The operands and parameters of all those together.
  public static final int MAX_EXPRESSION_TERMS = 4_000_000;

  /// Float32 codes hold far more, but each label may be tried against each split.
  public static final int MAX_PIPELINE_LABELS = 1_000_000;

  /// The terms of all weighted sums of trees in a pipeline.
  public static final int MAX_SUMMED_TERMS = 1_000_000;

  /// The leaf values that folding may write beyond [#MAX_UNFOLDING] times those that it reads.
  public static final int FREELY_FOLDED_VALUES = 1 << 22;

  /// Likewise, the operations that folding may spend on all nodes together. They take seconds.
  public static final int MAX_LEAF_OPERATIONS = 1_000_000_000;

  /// The stages of a Spark ML pipeline, with those of the pipelines within it.
  public static final int MAX_SPARK_STAGES = 1000;

  /// The elements of one vector that passes between such stages.
  public static final int MAX_SPARK_VECTOR = 100_000;

  /// The elements of all columns that those stages make.
  public static final int MAX_SPARK_ELEMENTS = 1_000_000;

  /// Of a file that only describes a model: MLflow's `MLmodel`, or a Spark stage's metadata.
  public static final int MAX_DESCRIPTION_BYTES = 4 << 20;

  private Limits() {}

  /// Returns a count that a file declares, or refuses it.
  public static int check(long count, int limit, String what) {
    if (count < 0) {
      throw Refusal.damaged("it declares " + count + " " + what);
    }
    if (count > limit) {
      throw Refusal.unsupported("it has " + count + " " + what + ", and the limit is " + limit);
    }
    return (int) count;
  }
}
