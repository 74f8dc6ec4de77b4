package dev.cordwood.trainer.incremental;

import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/// Made-up chunks whose rule changes with their concept.
final class Drift {
  static final Schema SCHEMA =
      Schema.of(List.of("x", "y", "shop", "size"))
          .withCategories(2, List.of())
          .withCategories(3, List.of());

  private Drift() {}

  static IncrementalTree create(Path folder, IncrementalSettings.Builder settings) {
    return IncrementalTree.create(folder, SCHEMA, "kind", settings.build());
  }

  /// Later concepts have more shops. One value in twenty is missing.
  static double[] row(Random random, int concept) {
    double[] row = {
      random.nextDouble(), random.nextInt(10), random.nextInt(4 + concept), random.nextInt(3)
    };
    Arrays.setAll(row, feature -> random.nextInt(20) == 0 ? Double.NaN : row[feature]);
    return row;
  }

  static Dataset chunk(int seed, int concept, int rowCount) {
    Random random = new Random(seed);
    double[] rows = new double[4 * rowCount];
    float[] targets = new float[rowCount];
    for (int i = 0; i < rowCount; i++) {
      double[] row = row(random, concept);
      System.arraycopy(row, 0, rows, 4 * i, 4);
      int byShop = (int) row[2 + concept % 2] + (row[1] > 2 + concept ? 1 : 0);
      targets[i] = (row[0] < 0.25 + 0.1 * concept ? concept : byShop) % 3;
    }
    return Dataset.of(rows, 4, targets);
  }
}
