package dev.cordwood.learners.art2a;

import dev.cordwood.learners.art.Art;
import dev.cordwood.trainer.Schema;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/// One run of ART 2-A: the epochs in which clusters compete for the rows.
final class Art2aRun {
  private final Art2aTrainer settings;
  private final Directions directions;
  private final float[][] inputs;
  private final Prototypes prototypes;
  private final int[] clusterOfRow;

  /// One place for each cluster that there may be.
  private final float[] cosines;

  private final float[] weights;
  private final float[] shared;
  private boolean overflowed;

  /// A row without a direction has an empty input.
  Art2aRun(Art2aTrainer settings, Directions directions, float[][] inputs) {
    this.settings = settings;
    this.directions = directions;
    this.inputs = inputs;
    prototypes = new Prototypes(directions.width());
    clusterOfRow = new int[inputs.length];
    cosines = new float[Math.min(settings.maxClusters, inputs.length)];
    weights = new float[directions.width()];
    shared = new float[directions.width()];
  }

  Art2aResult run(Schema schema) {
    Random random = new Random(settings.seed);
    int[] order = IntStream.range(0, inputs.length).toArray();
    int epochs = 0;
    boolean dropped = false;
    boolean converged = false;
    while (!converged && epochs < settings.maxEpochs) {
      List<float[]> before =
          IntStream.range(0, prototypes.count()).mapToObj(prototypes::get).toList();
      shuffle(order, random);
      for (int row : order) {
        clusterOfRow[row] = inputs[row].length == 0 ? Art.NONE : learn(inputs[row]);
      }
      epochs++;
      dropped = prototypes.dropEmpty(clusterOfRow);
      converged = !dropped && isSettledSince(before);
    }
    if (overflowed || dropped) {
      reassign();
    }
    float[] similarities = new float[inputs.length];
    for (int row = 0; row < inputs.length; row++) {
      if (clusterOfRow[row] != Art.NONE) {
        prototypes.get(clusterOfRow[row], weights);
        similarities[row] = Directions.dot(inputs[row], weights);
      }
    }
    return new Art2aResult(
        schema,
        directions,
        prototypes,
        new Membership(clusterOfRow, similarities, prototypes.count()),
        new Art2aResult.Course(settings.vigilance, epochs, converged, overflowed));
  }

  private int learn(float[] input) {
    int nearest = prototypes.nearest(input, cosines);
    if (prototypes.count() > 0
        && directions.resonates(input, cosines[nearest], settings.vigilance)) {
      turn(nearest, input);
      return nearest;
    }
    if (prototypes.count() < cosines.length) {
      return prototypes.add(input);
    }
    overflowed = true;
    return Art.NONE;
  }

  /// Turns a cluster towards the part of an input that lies in its own strong features.
  private void turn(int cluster, float[] input) {
    prototypes.get(cluster, weights);
    for (int feature = 0; feature < weights.length; feature++) {
      shared[feature] = weights[feature] > directions.threshold() ? input[feature] : 0;
    }
    Directions.normalize(shared);
    float rate = settings.learningRate;
    for (int feature = 0; feature < weights.length; feature++) {
      weights[feature] = rate * shared[feature] + (1 - rate) * weights[feature];
    }
    Directions.normalize(weights);
    prototypes.set(cluster, weights);
  }

  private boolean isSettledSince(List<float[]> before) {
    return before.size() == prototypes.count()
        && IntStream.range(0, before.size())
            .allMatch(
                cluster ->
                    Directions.dot(before.get(cluster), prototypes.get(cluster))
                        >= settings.convergence);
  }

  /// One pass is enough: dropping a cluster that is nearest to no row moves no row.
  private void reassign() {
    Arrays.setAll(
        clusterOfRow,
        row -> inputs[row].length == 0 ? Art.NONE : prototypes.nearest(inputs[row], cosines));
    boolean unused = prototypes.dropEmpty(clusterOfRow);
  }

  private static void shuffle(int[] order, Random random) {
    for (int i = order.length - 1; i > 0; i--) {
      int other = random.nextInt(i + 1);
      int moved = order[other];
      order[other] = order[i];
      order[i] = moved;
    }
  }
}
