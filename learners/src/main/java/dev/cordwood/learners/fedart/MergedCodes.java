package dev.cordwood.learners.fedart;

import java.util.Arrays;
import java.util.stream.IntStream;

/// The server's step: it groups the clients' codes, and replaces each group by its mean.
final class MergedCodes {
  private MergedCodes() {}

  static Codes of(Codes sent, FederationSettings settings, int classCount) {
    Codes merged = new Codes(sent.width);
    for (Regions.Region region : Regions.of(sent, new Codes(sent.width), settings.regionSize())) {
      merged.addAll(group(region.inputs(), settings, classCount));
    }
    return merged;
  }

  private static Codes group(Codes sent, FederationSettings settings, int classCount) {
    Codes groups = new Codes(sent.width);
    FusionArt server =
        new FusionArt(groups, sent, settings, settings.serverVigilance(), classCount);
    server.learn();
    int[] groupOf = new int[sent.count()];
    int groupCount = groups.count();
    for (int code = 0; code < groupOf.length; code++) {
      int group = server.assign(code);
      // A code that fits no group stays as it is, so that what its client knows is not lost.
      groupOf[code] = group == FusionArt.UNCOMMITTED ? groupCount++ : group;
    }
    return means(sent, groupOf);
  }

  /// Groups without members are left out.
  private static Codes means(Codes sent, int[] groupOf) {
    int width = sent.width;
    int[] used = IntStream.of(groupOf).distinct().sorted().toArray();
    double[] weights = new double[used.length * width];
    int[] classes = new int[used.length];
    int[] sizes = new int[used.length];
    for (int code = 0; code < groupOf.length; code++) {
      int mean = Arrays.binarySearch(used, groupOf[code]);
      classes[mean] = sent.classOf(code);
      sizes[mean]++;
      for (int i = 0; i < width; i++) {
        weights[mean * width + i] += sent.weight(code, i);
      }
    }
    Arrays.setAll(weights, at -> weights[at] / sizes[at / width]);
    Codes means = new Codes(width, weights, classes);
    for (int code = 0; code < groupOf.length; code++) {
      means.addSupport(Arrays.binarySearch(used, groupOf[code]), sent.support(code));
    }
    return means;
  }
}
