package dev.cordwood.learners.fedart;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/// Fusion ART as it is defined: in each epoch, every input meets every code.
record PlainFusionArt(Codes codes, Codes inputs, FederationSettings rules, int classCount) {
  void learn() {
    boolean changed = true;
    for (int epoch = 0; changed && epoch < rules.maxEpochs(); epoch++) {
      changed = false;
      for (int input = 0; input < inputs.count(); input++) {
        changed |= learn(input);
      }
    }
  }

  private boolean learn(int input) {
    double norm = inputs.norm(input);
    double uncommitted =
        (1 - rules.classShare()) * norm / (rules.choice() + codes.width)
            + rules.classShare() * classCount / (rules.choice() + 2 * classCount);
    double[] activations =
        IntStream.range(0, codes.count()).mapToDouble(code -> activation(code, input)).toArray();
    List<Integer> order =
        IntStream.range(0, codes.count())
            .filter(code -> activations[code] >= uncommitted)
            .boxed()
            .sorted(Comparator.comparingDouble(code -> -activations[code]))
            .toList();
    double needed = rules.clientVigilance();
    for (int code : order) {
      double match = norm == 0 ? 1 : codes.overlap(code, inputs, input) / norm;
      if (match < needed) {
        continue;
      }
      if (codes.classOf(code) == inputs.classOf(input)) {
        return codes.stretch(code, inputs, input, rules.learningRate()) > 1e-5;
      }
      if (rules.matchTracking() && match == 1) {
        return false;
      }
      if (rules.matchTracking() && match > needed) {
        needed = Math.min(match + 1e-5, 1);
      }
    }
    codes.add(inputs, input);
    return true;
  }

  private double activation(int code, int input) {
    int classOverlap = codes.classOf(code) == inputs.classOf(input) ? classCount : classCount - 2;
    return (1 - rules.classShare())
            * codes.overlap(code, inputs, input)
            / (rules.choice() + codes.norm(code))
        + rules.classShare() * classOverlap / (rules.choice() + classCount);
  }
}
