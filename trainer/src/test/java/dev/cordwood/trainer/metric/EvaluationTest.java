package dev.cordwood.trainer.metric;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.Forest;
import dev.cordwood.trainer.BinnedDataset;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EvaluationTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"2, binary:logistic, binary:logitraw", "3, multi:softprob, multi:softmax"})
  void aClassifierThatPredictsLogitsOrClassesIsMeasuredByItsProbabilities(
      int classCount, String usual, String other) throws IOException {
    float[] rows = new float[300];
    float[] targets = new float[300];
    for (int row = 0; row < rows.length; row++) {
      rows[row] = row % 30;
      targets[row] = row % classCount;
    }
    Dataset data = Dataset.of(rows, 1, targets);
    Loss loss = classCount == 2 ? Loss.logistic() : Loss.softmax();
    Path file = folder.resolve("model.json");
    try (Forest trained =
            GbdtTrainer.builder().loss(loss).rounds(5).minLeafRows(1).build().train(data);
        BinnedDataset binned = BinnedDataset.of(data, 256)) {
      trained.saveXgboostJson(file);
      double expected = Evaluation.of(trained, data).measure(Metrics.logLoss());
      String json = Files.readString(file).replace(usual, other);
      if (classCount == 2) {
        // This objective's base score is a logit, and the classes are even.
        json = json.replaceAll("(\"base_score\":)\"[^\"]*\"", "$1\"0\"");
      }
      try (Forest raw = Forest.load(json.getBytes(UTF_8))) {
        assertThat(raw.objective()).isEqualTo(other);
        assertThat(Evaluation.of(raw, data).measure(Metrics.logLoss()))
            .isCloseTo(expected, within(1e-6));
        assertThat(Evaluation.of(raw, binned).measure(Metrics.logLoss()))
            .isCloseTo(expected, within(1e-6));
      }
    }
  }
}
