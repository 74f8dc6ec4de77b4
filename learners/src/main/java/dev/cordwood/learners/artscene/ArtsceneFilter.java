package dev.cordwood.learners.artscene;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/// Describes an image by the edges and colours in each patch of a 4 by 4 grid. It learns nothing,
/// has no settings, and may be used by several threads at once.
public final class ArtsceneFilter {
  private static final int GRID = 4;
  private static final List<String> COLOURS = List.of("red", "green", "blue");
  private static final List<String> ORIENTATIONS =
      List.of("vertical", "rising", "horizontal", "falling");
  private static final int CHANNELS = COLOURS.size();
  private static final int EDGES = Scale.ALL.size() * Scale.ORIENTATIONS;
  private static final int PER_PATCH = EDGES + CHANNELS;

  private ArtsceneFilter() {}

  /// Names the 304 features. Patches go by rows from the top left. Each has four orientations at
  /// each of four scales, such as `r1c2_scale3_vertical`, and then its mean red, green and blue.
  public static Schema schema() {
    List<String> names = new ArrayList<>();
    for (int patch = 0; patch < GRID * GRID; patch++) {
      String place = "r" + (patch / GRID + 1) + "c" + (patch % GRID + 1) + "_";
      for (int scale = 1; scale <= Scale.ALL.size(); scale++) {
        for (String orientation : ORIENTATIONS) {
          names.add(place + "scale" + scale + "_" + orientation);
        }
      }
      COLOURS.forEach(colour -> names.add(place + colour));
    }
    return Schema.of(names);
  }

  /// The features of an image, in the order of [#schema]. Edges lie within ±1.
  ///
  /// @param pixels red, green and blue from 0 to 1 for each pixel, by rows from the top left
  /// @throws DataException if the image is smaller than 4 by 4, or its values do not fit
  public static double[] features(double[] pixels, int width, int height) {
    check(pixels, width, height);
    int[] patchRows = patches(height);
    int[] patchColumns = patches(width);
    double[] features = new double[GRID * GRID * PER_PATCH];
    int[] areas = new int[GRID * GRID];
    double[] grey = new double[width * height];
    for (int pixel = 0; pixel < grey.length; pixel++) {
      int patch = patchRows[pixel / width] * GRID + patchColumns[pixel % width];
      areas[patch]++;
      for (int colour = 0; colour < CHANNELS; colour++) {
        features[patch * PER_PATCH + EDGES + colour] += pixels[pixel * CHANNELS + colour];
        grey[pixel] += pixels[pixel * CHANNELS + colour];
      }
      grey[pixel] /= CHANNELS;
    }
    for (int index = 0; index < Scale.ALL.size(); index++) {
      Scale scale = Scale.ALL.get(index);
      int first = index * Scale.ORIENTATIONS;
      scale.orient(
          scale.contrast(grey, width),
          width,
          (row, column, responses) -> {
            int at = (patchRows[row] * GRID + patchColumns[column]) * PER_PATCH + first;
            for (int k = 0; k < responses.length; k++) {
              features[at + k] += responses[k];
            }
          });
    }
    Arrays.setAll(features, at -> features[at] / areas[at / PER_PATCH]);
    return features;
  }

  /// The patch of each row, or of each column.
  private static int[] patches(int length) {
    int[] patches = new int[length];
    for (int patch = 1; patch < GRID; patch++) {
      Arrays.fill(patches, patch * length / GRID, length, patch);
    }
    return patches;
  }

  private static void check(double[] pixels, int width, int height) {
    if (width < GRID || height < GRID) {
      throw new DataException(
          "the image has %d by %d pixels, and needs at least 4 by 4".formatted(width, height));
    }
    if (pixels.length % CHANNELS != 0 || pixels.length / CHANNELS != (long) width * height) {
      throw new DataException(
          "%d values are not three for each of %d by %d pixels"
              .formatted(pixels.length, width, height));
    }
    for (int at = 0; at < pixels.length; at++) {
      if (!(pixels[at] >= 0 && pixels[at] <= 1)) {
        int pixel = at / CHANNELS;
        throw new DataException(
            "%s in row %d, column %d is %s, and must be from 0 to 1"
                .formatted(
                    COLOURS.get(at % CHANNELS), pixel / width + 1, pixel % width + 1, pixels[at]));
      }
    }
  }
}
