package dev.cordwood.bench.examples;

import dev.cordwood.peers.XgboostPeer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.StringJoiner;

/// Makes the files in `examples`: a small XGBoost model of made-up customers, rows to score, and
/// rows to train on. `examples/README.md` has the command.
public final class ExampleFiles {
  private static final String[] NAMES = {"months", "monthly_fee", "support_calls", "usage_gb"};
  private static final int TRAINING_ROWS = 5000;
  private static final int EXAMPLE_ROWS = 8;
  private static final int HISTORY_ROWS = 800;

  private ExampleFiles() {}

  public static void main(String[] args) throws IOException {
    Path folder = Path.of(args[0]);
    SplittableRandom random = new SplittableRandom(1);
    float[] rows = new float[TRAINING_ROWS * NAMES.length];
    float[] left = new float[TRAINING_ROWS];
    for (int row = 0; row < TRAINING_ROWS; row++) {
      float[] x = customer(random);
      double risk = -x[0] / 15 + x[1] / 40 + x[2] / 2 - (Float.isNaN(x[3]) ? 0 : x[3] / 30) - 1;
      left[row] = risk + random.nextGaussian() > 0 ? 1 : 0;
      System.arraycopy(x, 0, rows, row * NAMES.length, NAMES.length);
    }
    XgboostPeer.Labelling labelling =
        matrix -> {
          matrix.setLabel(left);
          matrix.setFeatureNames(NAMES);
        };
    Map<String, Object> settings = Map.of("objective", "binary:logistic", "max_depth", 3);
    try (XgboostPeer peer = XgboostPeer.train(rows, NAMES.length, labelling, settings, 20)) {
      peer.save(folder.resolve("churn.json"));
    }

    List<String> lines = new ArrayList<>(List.of("customer," + String.join(",", NAMES)));
    for (int row = 1; row <= EXAMPLE_ROWS; row++) {
      lines.add("C" + row + "," + cells(customer(random)));
    }
    Files.write(folder.resolve("customers.csv"), lines);

    lines = new ArrayList<>(List.of(String.join(",", NAMES) + ",churned"));
    for (int row = 0; row < HISTORY_ROWS; row++) {
      float[] x = Arrays.copyOfRange(rows, row * NAMES.length, (row + 1) * NAMES.length);
      lines.add(cells(x) + (left[row] == 1 ? ",yes" : ",no"));
    }
    Files.write(folder.resolve("history.csv"), lines);
  }

  private static String cells(float[] values) {
    StringJoiner cells = new StringJoiner(",");
    for (float value : values) {
      cells.add(Float.isNaN(value) ? "" : Float.toString(value).replaceFirst("\\.0$", ""));
    }
    return cells.toString();
  }

  private static float[] customer(SplittableRandom random) {
    return new float[] {
      random.nextInt(1, 60),
      random.nextInt(1500, 12_000) / 100f,
      random.nextInt(6),
      random.nextInt(5) == 0 ? Float.NaN : random.nextInt(600) / 10f
    };
  }
}
