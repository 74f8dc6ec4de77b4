package dev.cordwood.cli.train;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/// A seeded table in a folder, and calls of the command whose files are in that folder.
record Customers(Path folder) {
  static final int ROWS = 300;

  /// `rows.csv` has the columns `id,shop,day,x,z,y`. A shop has every thirtieth row.
  static Customers in(Path folder) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder text = new StringBuilder("id,shop,day,x,z,y\n");
    for (int row = 0; row < ROWS; row++) {
      double x = random.nextGaussian();
      double z = random.nextGaussian();
      String y = x - z / 2 + random.nextGaussian() > 0 ? "yes" : "no";
      text.append(
          String.format(
              Locale.ROOT, "%d,s%d,%d,%.3f,%.3f,%s\n", row, row % 30, ROWS - row, x, z, y));
    }
    Files.writeString(folder.resolve("rows.csv"), text);
    return new Customers(folder);
  }

  Path file(String name) {
    return folder.resolve(name);
  }

  /// The command on `rows.csv`, with more words. One that starts with `@` names a file.
  Object[] call(String command, String words) {
    return Stream.of((command + " @rows.csv --target y --ignore id " + words).strip().split(" "))
        .map(word -> word.startsWith("@") ? file(word.substring(1)) : word)
        .toArray();
  }

  Run run(String command, String words) {
    return Run.of(call(command, words));
  }

  Run succeed(String command, String words) {
    Run run = run(command, words);
    assertThat(run.exitCode()).as(run.err()).isZero();
    return run;
  }
}
