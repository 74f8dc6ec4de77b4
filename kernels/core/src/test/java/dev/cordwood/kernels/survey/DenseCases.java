package dev.cordwood.kernels.survey;

import dev.cordwood.kernels.dense.Dense;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToLongFunction;

/// Each of the operations of [Dense], at lengths that end its loops in every way.
final class DenseCases {
  private static final int[] LENGTHS = {5, 8, 16, 27, 64, 203};
  private static final int ROOM = 210;

  private DenseCases() {}

  static List<Case> all() {
    SplittableRandom random = new SplittableRandom(3);
    double[] left = random.doubles(ROOM, -1, 1).toArray();
    double[] right = random.doubles(ROOM, -1, 1).toArray();
    float[] floats = new float[ROOM];
    for (int i = 0; i < ROOM; i++) {
      floats[i] = (float) left[i];
    }
    double[] doublesOut = new double[ROOM];
    float[] floatsOut = new float[ROOM];
    return List.of(
        atEveryLength("dot", length -> Case.digest(0, Dense.dot(left, 1, right, 2, length))),
        atEveryLength(
            "minimum norm", length -> Case.digest(0, Dense.minimumNorm(left, 1, right, 2, length))),
        atEveryLength(
            "normalized doubles",
            length -> {
              Dense.normalize(left, doublesOut, 0, length);
              long digest = 0;
              for (int i = 0; i < length; i++) {
                digest = Case.digest(digest, doublesOut[i]);
              }
              return digest;
            }),
        atEveryLength(
            "normalized floats",
            length -> {
              Dense.normalize(floats, floatsOut, 0, length);
              long digest = 0;
              for (int i = 0; i < length; i++) {
                digest = Case.digest(digest, (double) floatsOut[i]);
              }
              return digest;
            }));
  }

  private static Case atEveryLength(String name, IntToLongFunction operation) {
    return new Case(
        "dense " + name,
        () -> {
          long digest = 0;
          for (int length : LENGTHS) {
            digest = Case.digest(digest, operation.applyAsLong(length));
          }
          return digest;
        });
  }
}
