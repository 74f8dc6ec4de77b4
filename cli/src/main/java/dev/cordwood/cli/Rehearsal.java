package dev.cordwood.cli;

import dev.cordwood.cli.common.EarlyModel;
import dev.cordwood.cli.common.Streams;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;

/// Runs the usual jobs on made-up data in the working folder, so that `make-class-cache` can record
/// the classes that they load. No user's data ever reaches the cache.
public final class Rehearsal {
  private static final int ROWS = 2000;

  private static final String LIGHTGBM_MODEL =
      """
      tree
      version=v4
      num_class=1
      num_tree_per_iteration=1
      max_feature_idx=1
      objective=binary sigmoid:1
      feature_names=size kind
      feature_infos=[0:1] -1:0:1:2

      Tree=0
      num_leaves=3
      num_cat=1
      split_feature=0 1
      threshold=0.50000000000000011 0
      decision_type=2 1
      left_child=-1 -2
      right_child=1 -3
      leaf_value=-0.5 0.25 0.5
      cat_boundaries=0 1
      cat_threshold=2

      end of trees

      pandas_categorical:[["k0", "k1", "k2"]]
      """;

  private static final List<String> JOBS =
      List.of(
          "score model.txt rows.csv -o scores.csv",
          "--help",
          "train rows.csv --target class --ignore kind --rounds 20 -o model.cord",
          "train rows.csv --target size --validation-share 0.2 --rounds 3 -o regression.cord",
          "export model.cord -o model.json",
          "inspect model.json",
          "evaluate model.cord rows.csv --target class",
          "score model.json rows.csv",
          "score model.json unnamed.csv",
          "score model.json rows.csv --keep size,weight,kind -o rows.parquet",
          "train rows.parquet --target prediction --ignore size,weight --rounds 3 -o regression.cord",
          "score model.json rows.parquet -o scores.parquet",
          "score model.txt rows.parquet -o scores.csv");

  private Rehearsal() {}

  public static void main(String[] args) throws IOException {
    Main.prepare();
    Files.writeString(Path.of("rows.csv"), rows());
    Files.writeString(Path.of("unnamed.csv"), "0.5,1\n0.25,-1\n");
    Files.writeString(Path.of("model.txt"), LIGHTGBM_MODEL);
    PrintWriter err = new PrintWriter(System.err, true, System.err.charset());
    Streams streams =
        new Streams(
            InputStream.nullInputStream(), OutputStream.nullOutputStream(), err, false, false);
    for (String job : JOBS) {
      String[] call = job.split(" ");
      EarlyModel.startFor(call);
      if (Main.run(streams, call) != 0) {
        throw new IllegalStateException("this failed: cordwood " + job);
      }
    }
    ClassCache.maintain();
    System.exit(0);
  }

  private static String rows() {
    Random random = new Random(1);
    StringBuilder rows = new StringBuilder("size,weight,kind,class\n");
    for (int row = 0; row < ROWS; row++) {
      float size = random.nextFloat();
      double weight = random.nextGaussian();
      rows.append(size).append(',').append(row % 50 == 0 ? "" : weight);
      rows.append(",k")
          .append(row % 3)
          .append(size + weight > random.nextFloat() ? ",1\n" : ",0\n");
    }
    return rows.toString();
  }
}
