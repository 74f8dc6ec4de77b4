package dev.cordwood.learners.artscene;

import java.util.Arrays;
import java.util.List;

/// The filter's shunting stages at one spatial scale. Each gives the state at which its equation
/// comes to rest, `(excitation − inhibition) / (1 + excitation + inhibition)`, which lies within
/// ±1.
final class Scale {
  static final int ORIENTATIONS = 4;

  static final List<Scale> ALL =
      List.of(new Scale(1, 0.25), new Scale(4, 1), new Scale(8, 2), new Scale(12, 3));

  /// An oriented cell is this many times longer than it is wide.
  private static final int ELONGATION = 3;

  /// How orientations excite and inhibit each other, by their distance.
  private static final double[] EXCITATION = densities(0.5);

  private static final double[] INHIBITION = densities(1);

  private final double[] surround;

  /// The difference and the sum of each orientation's two lobes. Applied to the contrast and to its
  /// magnitude, they give the difference and the sum of excitation and inhibition.
  private final double[][] lobeDifferences = new double[ORIENTATIONS][];

  private final double[][] lobeSums = new double[ORIENTATIONS][];

  /// Takes one pixel's response at each orientation. The array is reused.
  @FunctionalInterface
  interface Responses {
    void take(int row, int column, double[] byOrientation);
  }

  private Scale(double surroundSpread, double lobeSpread) {
    surround = Window.kernel((u, v) -> density(u, surroundSpread) * density(v, surroundSpread));
    for (int orientation = 0; orientation < ORIENTATIONS; orientation++) {
      double angle = Math.PI * orientation / ORIENTATIONS;
      lobeDifferences[orientation] = lobes(angle, lobeSpread, -1);
      lobeSums[orientation] = lobes(angle, lobeSpread, 1);
    }
  }

  /// Stage 2: each pixel against its surround.
  double[] contrast(double[] grey, int width) {
    double[] contrast = new double[grey.length];
    Window window = new Window(width);
    for (int row = 0; row < grey.length / width; row++) {
      window.moveTo(grey, row);
      for (int column = 0; column < width; column++) {
        int at = row * width + column;
        contrast[at] = rest(grey[at], window.sum(surround, column));
      }
    }
    return contrast;
  }

  /// Stages 3 to 5: oriented edges, whatever their sign, and the competition between them.
  void orient(double[] contrast, int width, Responses responses) {
    double[] magnitude = Arrays.stream(contrast).map(Math::abs).toArray();
    Window signed = new Window(width);
    Window unsigned = new Window(width);
    double[] edges = new double[ORIENTATIONS];
    double[] result = new double[ORIENTATIONS];
    for (int row = 0; row < contrast.length / width; row++) {
      signed.moveTo(contrast, row);
      unsigned.moveTo(magnitude, row);
      for (int column = 0; column < width; column++) {
        for (int k = 0; k < ORIENTATIONS; k++) {
          edges[k] =
              Math.abs(signed.sum(lobeDifferences[k], column))
                  / (1 + unsigned.sum(lobeSums[k], column));
        }
        compete(edges, result);
        responses.take(row, column, result);
      }
    }
  }

  private static void compete(double[] edges, double[] result) {
    for (int k = 0; k < ORIENTATIONS; k++) {
      double excitation = 0;
      double inhibition = 0;
      for (int other = 0; other < ORIENTATIONS; other++) {
        excitation += edges[other] * EXCITATION[Math.abs(other - k)];
        inhibition += edges[other] * INHIBITION[Math.abs(other - k)];
      }
      result[k] = rest(excitation, inhibition);
    }
  }

  private static double rest(double excitation, double inhibition) {
    return (excitation - inhibition) / (1 + excitation + inhibition);
  }

  /// Two long Gaussians, one pixel to either side of a line, of which the second has a sign.
  private static double[] lobes(double angle, double spread, int sign) {
    double sine = StrictMath.sin(angle);
    double cosine = StrictMath.cos(angle);
    return Window.kernel(
        (u, v) -> {
          double across = u * sine + v * cosine;
          return density(u * cosine - v * sine, ELONGATION * spread)
              * (density(across + 1, spread) + sign * density(across - 1, spread));
        });
  }

  private static double[] densities(double spread) {
    double[] densities = new double[ORIENTATIONS];
    Arrays.setAll(densities, distance -> density(distance, spread));
    return densities;
  }

  private static double density(double distance, double spread) {
    double steps = distance / spread;
    return StrictMath.exp(-steps * steps / 2) / (spread * Math.sqrt(2 * Math.PI));
  }
}
