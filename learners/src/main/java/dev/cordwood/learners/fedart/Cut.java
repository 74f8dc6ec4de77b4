package dev.cordwood.learners.fedart;

import dev.cordwood.engine.model.Link;
import java.util.Arrays;

/// A plane that parts boxes by their centres.
record Cut(int feature, double at) {
  /// Through the mean of the feature in which the members' centres vary most.
  static Cut through(Codes boxes, int[] members) {
    int featureCount = boxes.width / 2;
    double[] sums = new double[featureCount];
    double[] squares = new double[featureCount];
    for (int member : members) {
      for (int feature = 0; feature < featureCount; feature++) {
        // Measured from one member, a constant feature has a spread of exactly 0.
        double offset = boxes.centre(member, feature) - boxes.centre(members[0], feature);
        sums[feature] += offset;
        squares[feature] += offset * offset;
      }
    }
    Arrays.setAll(squares, i -> squares[i] - sums[i] * sums[i] / members.length);
    int widest = Link.argmax(squares);
    return new Cut(widest, boxes.centre(members[0], widest) + sums[widest] / members.length);
  }

  int[] side(boolean above, Codes boxes, int[] members) {
    return Arrays.stream(members)
        .filter(member -> (boxes.centre(member, feature) > at) == above)
        .toArray();
  }
}
