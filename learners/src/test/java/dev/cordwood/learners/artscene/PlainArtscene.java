package dev.cordwood.learners.artscene;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/// The filter term by term, with none of the rearrangements that make it fast.
final class PlainArtscene {
  private static final double[] SURROUND = {1, 4, 8, 12};
  private static final double[] LONG = {0.75, 3, 6, 9};
  private static final double[] NARROW = {0.25, 1, 2, 3};

  private interface Plane {
    double at(int row, int column);
  }

  private final double[] pixels;
  private final int width;
  private final int height;

  PlainArtscene(double[] pixels, int width, int height) {
    this.pixels = pixels;
    this.width = width;
    this.height = height;
  }

  double[] features() {
    Plane[] planes = new Plane[19];
    for (int scale = 0; scale < 4; scale++) {
      Plane contrast = contrast(SURROUND[scale]);
      Plane[] edges = new Plane[4];
      for (int k = 0; k < 4; k++) {
        edges[k] = edges(contrast, scale, k);
        planes[4 * scale + k] = competition(edges, k);
      }
    }
    for (int colour = 0; colour < 3; colour++) {
      planes[16 + colour] = colour(colour);
    }
    DoubleStream.Builder features = DoubleStream.builder();
    for (int patch = 0; patch < 16; patch++) {
      for (Plane plane : planes) {
        features.add(mean(plane, patch / 4, patch % 4));
      }
    }
    return features.build().toArray();
  }

  private Plane colour(int colour) {
    return (i, j) -> pixels[3 * (i * width + j) + colour];
  }

  private Plane contrast(double sigma) {
    Plane grey = (i, j) -> (colour(0).at(i, j) + colour(1).at(i, j) + colour(2).at(i, j)) / 3;
    Plane gauss =
        (u, v) -> Math.exp(-(u * u + v * v) / (2 * sigma * sigma)) / (2 * Math.PI * sigma * sigma);
    return stored((i, j) -> rest(grey.at(i, j), sum(grey, gauss, i, j)));
  }

  private Plane edges(Plane contrast, int scale, int k) {
    Plane on = (i, j) -> Math.max(contrast.at(i, j), 0);
    Plane off = (i, j) -> Math.max(-contrast.at(i, j), 0);
    Plane plus = lobe(scale, k, 1);
    Plane minus = lobe(scale, k, -1);
    return stored(
        (i, j) ->
            Math.abs(
                rest(
                    sum(on, plus, i, j) + sum(off, minus, i, j),
                    sum(on, minus, i, j) + sum(off, plus, i, j))));
  }

  private static Plane lobe(int scale, int k, int sign) {
    double s = Math.sin(Math.PI * k / 4);
    double c = Math.cos(Math.PI * k / 4);
    return (u, v) -> {
      double along = ((u + sign * s) * c - (v + sign * c) * s) / LONG[scale];
      double across = ((u + sign * s) * s + (v + sign * c) * c) / NARROW[scale];
      return Math.exp(-(along * along + across * across) / 2)
          / (2 * Math.PI * LONG[scale] * NARROW[scale]);
    };
  }

  private static Plane competition(Plane[] edges, int k) {
    return (i, j) -> {
      double a = 0;
      double b = 0;
      for (int l = 0; l < 4; l++) {
        double weighted = edges[l].at(i, j) / Math.sqrt(2 * Math.PI);
        a += weighted * 2 * Math.exp(-2.0 * (l - k) * (l - k));
        b += weighted * Math.exp(-0.5 * (l - k) * (l - k));
      }
      return rest(a, b);
    };
  }

  private double sum(Plane plane, Plane kernel, int i, int j) {
    double sum = 0;
    for (int p = Math.max(0, i - 5); p <= Math.min(height - 1, i + 5); p++) {
      for (int q = Math.max(0, j - 5); q <= Math.min(width - 1, j + 5); q++) {
        sum += plane.at(p, q) * kernel.at(p - i, q - j);
      }
    }
    return sum;
  }

  private double mean(Plane plane, int down, int right) {
    DoubleStream.Builder values = DoubleStream.builder();
    for (int i = height * down / 4; i < height * (down + 1) / 4; i++) {
      for (int j = width * right / 4; j < width * (right + 1) / 4; j++) {
        values.add(plane.at(i, j));
      }
    }
    return values.build().average().orElseThrow();
  }

  private Plane stored(Plane plane) {
    double[] values = new double[width * height];
    Arrays.setAll(values, at -> plane.at(at / width, at % width));
    return (i, j) -> values[i * width + j];
  }

  private static double rest(double excitation, double inhibition) {
    return (excitation - inhibition) / (1 + excitation + inhibition);
  }
}
