package dev.cordwood.trainer;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.cord.CordWriter;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.TreeNodes;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/// Seeded rows with six features: three numbers, one of them often missing; a number with few
/// values; a category; and noise.
public final class Samples {
  static final int WIDTH = 6;
  static final int CATEGORY = 4;
  static final Schema SCHEMA =
      Schema.of(List.of("a", "b", "gaps", "few", "kind", "noise"))
          .withCategories(CATEGORY, IntStream.range(0, 12).mapToObj(code -> "k" + code).toList());

  final int count;
  final float[] values;

  /// What the features say about the target, with a standard deviation near 1.5.
  final double[] signal;

  private final SplittableRandom random;

  Samples(int count, long seed) {
    this.count = count;
    this.random = new SplittableRandom(seed);
    this.values = new float[count * WIDTH];
    this.signal = new double[count];
    for (int row = 0; row < count; row++) {
      float[] x = {
        (float) random.nextGaussian(),
        (float) random.nextGaussian(),
        random.nextInt(5) == 0 ? Float.NaN : (float) random.nextGaussian(),
        random.nextInt(7),
        random.nextInt(12),
        (float) random.nextGaussian()
      };
      System.arraycopy(x, 0, values, row * WIDTH, WIDTH);
      signal[row] =
          x[0]
              + Math.sin(2 * x[1])
              + (Float.isNaN(x[2]) ? 1 : x[2] / 2)
              + x[3] / 6
              + ((int) x[4] % 3 == 1 ? 1 : -0.5)
              - 0.7;
    }
  }

  /// `target` is given each row's signal plus noise of standard deviation 0.3.
  Dataset with(DoubleUnaryOperator target) {
    return Dataset.of(values, WIDTH, targets(target)).withSchema(SCHEMA);
  }

  float[] targets(DoubleUnaryOperator target) {
    SplittableRandom noise = new SplittableRandom(count);
    float[] targets = new float[count];
    for (int row = 0; row < count; row++) {
      targets[row] = (float) target.applyAsDouble(signal[row] + 0.3 * noise.nextGaussian());
    }
    return targets;
  }

  Dataset numbers() {
    return with(y -> y);
  }

  Dataset twoClasses() {
    return with(y -> y > 0 ? 1 : 0);
  }

  Dataset threeClasses() {
    return with(y -> y < -0.7 ? 0 : y < 0.7 ? 1 : 2);
  }

  float[] score(Forest forest, Output output) {
    return score(forest, output, values);
  }

  static float[] score(Forest forest, Output output, float[] rows) {
    try (Scorer scorer = Scorer.builder(forest).output(output).build()) {
      int count = rows.length / forest.featureCount();
      float[] out = new float[count * scorer.outputWidth()];
      scorer.predict(rows, count, out);
      return out;
    }
  }

  /// The forest's file. This closes the forest.
  public static byte[] bytes(Forest forest) {
    try (forest) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      CordWriter.write(ForestAccess.modelOf(forest), out);
      return out.toByteArray();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  static List<Node> nodes(Forest forest, int tree) {
    TreeNodes nodes = new TreeNodes(ForestAccess.modelOf(forest).packed(), tree);
    return IntStream.range(0, nodes.shape.size()).mapToObj(nodes::node).toList();
  }

  static GbdtTrainer.Builder trainer(int rounds) {
    return GbdtTrainer.builder().rounds(rounds).threads(1);
  }

  @SuppressWarnings({"unchecked", "BanSerializableRead"}) // It reads what it has just written.
  public static <T extends Serializable> T sent(T value) {
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(serialised(value)))) {
      return (T) in.readObject();
    } catch (IOException | ClassNotFoundException failure) {
      throw new AssertionError(failure);
    }
  }

  static byte[] serialised(Serializable value) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return bytes.toByteArray();
  }
}
