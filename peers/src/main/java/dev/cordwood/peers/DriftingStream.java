package dev.cordwood.peers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.SplittableRandom;
import java.util.zip.GZIPInputStream;

/// The streams that the streaming learners are timed on. All have two classes and only numbers.
public enum DriftingStream {
  /// Street and Kim's: whether two of three features add up to less than a threshold, which jumps
  /// three times. A tenth of the labels are flipped.
  SEA(3) {
    @Override
    public Source source(long rows) {
      SplittableRandom random = new SplittableRandom(21);
      double[] thresholds = {8, 9, 7, 9.5};
      return (number, row) -> {
        Arrays.setAll(row, i -> random.nextDouble(10));
        double threshold = thresholds[(int) (number * thresholds.length / rows)];
        return (row[0] + row[1] <= threshold) != (random.nextInt(10) == 0) ? 1 : 0;
      };
    }
  },

  /// Hulten, Spencer and Domingos's: the side of a plane whose ten weights each wander by 0.001 a
  /// row. A twentieth of the labels are flipped.
  HYPERPLANE(10) {
    @Override
    public Source source(long rows) {
      SplittableRandom random = new SplittableRandom(22);
      double[] weights = random.doubles(width).toArray();
      double[] moves = random.ints(width, 0, 2).mapToDouble(up -> 0.002 * up - 0.001).toArray();
      return (unused, row) -> {
        double side = 0;
        for (int i = 0; i < width; i++) {
          row[i] = random.nextDouble();
          side += weights[i] * (row[i] - 0.5);
          weights[i] += moves[i];
          moves[i] *= random.nextInt(10) == 0 ? -1 : 1;
        }
        return (side > 0) != (random.nextInt(20) == 0) ? 1 : 0;
      };
    }
  },

  /// Harries's prices on the New South Wales market, from the `data` folder under
  /// `CORDWOOD_SHARED`.
  ELECTRICITY(6) {
    @Override
    public Source source(long rows) {
      Path file =
          Path.of(
              requireNonNull(System.getenv(SHARED), SHARED + " is not set"),
              "data",
              "electricity.csv.gz");
      try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
        Iterator<String> lines = new String(in.readAllBytes(), UTF_8).lines().skip(1).iterator();
        return (unused, row) -> {
          String[] cells = lines.next().split(",", -1);
          Arrays.setAll(row, i -> Double.parseDouble(cells[i]));
          return Integer.parseInt(cells[width]);
        };
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
    }
  };

  public static final String SHARED = "CORDWOOD_SHARED";

  /// Makes rows in order.
  @FunctionalInterface
  public interface Source {
    /// Fills `row`, and returns its class.
    int next(long number, double[] row);
  }

  public final int width;

  DriftingStream(int width) {
    this.width = width;
  }

  /// The rows that are timed.
  public int length() {
    return this == ELECTRICITY ? 45_312 : 30_000;
  }

  /// A stream that is that many rows long.
  public abstract Source source(long rows);
}
