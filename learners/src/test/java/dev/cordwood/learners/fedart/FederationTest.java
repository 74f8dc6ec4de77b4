package dev.cordwood.learners.fedart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.learners.art.FeatureRanges;
import dev.cordwood.testkit.PublicTable;
import dev.cordwood.trainer.Schema;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// Five clients on public data, beside one model that sees all their rows.
class FederationTest {
  private static final int CLIENTS = 5;

  private record Example(int index, int label) {}

  private List<double[]> rows = List.of();

  /// Each split has the accuracy of a lone client, of one round and of three.
  @ParameterizedTest
  @CsvSource({
    "Iris.csv, 1, 5, 5, 1, true, 0.889, 0.960 0.956 0.956, 0.458 0.956 0.933",
    "Iris.csv, 1, 5, 5, 1, false, 0.889, 0.960 0.911 0.911, 0.458 0.933 0.933",
    "california_housing.csv, 0, 2, 9, 4, true, 0.966, 0.932 0.878 0.821, 0.454 0.740 0.819",
    "california_housing.csv, 0, 2, 9, 4, false, 0.961, 0.932 0.948 0.944, 0.454 0.806 0.907",
    "electricity.csv.gz, 0, 6, 6, 10, true, 0.681, 0.673 0.627 0.621, 0.536 0.656 0.628",
    "electricity.csv.gz, 0, 6, 6, 10, false, 0.659, 0.673 0.705 0.697, 0.536 0.675 0.694"
  })
  void theManualsFiguresHold(
      String file,
      int from,
      int to,
      int target,
      int stride,
      boolean asPublished,
      double central,
      String even,
      String skewed) {
    rows = PublicTable.read(file).completeRows(from, to);
    List<String> names = PublicTable.read(file).column(target);
    List<String> classes = names.stream().distinct().sorted().toList();
    List<Example> train = new ArrayList<>();
    List<Example> test = new ArrayList<>();
    for (int i = 0; i < rows.size(); i += stride) {
      (i / stride % 10 < 7 ? train : test).add(new Example(i, classes.indexOf(names.get(i))));
    }
    Collections.shuffle(train, new Random(1));
    SharedUnits units =
        SharedUnits.of(
            Schema.of(to - from).withClasses(classes),
            FeatureRanges.spanning(features(train), to - from));
    FedArt.Builder builder = FedArt.builder(units);
    FedArt start =
        (asPublished ? builder.serverVigilance(0.6).regionSize(0).votingCodes(1) : builder).build();

    assertThat(accuracy(learn(start, train), test)).isCloseTo(central, within(0.0005));
    assertThat(federate(start, train, test)).isEqualTo(even);
    // Sorted by class and then cut, so that most clients see a single class.
    train.sort(Comparator.comparingInt(Example::label));
    assertThat(federate(start, train, test)).isEqualTo(skewed);
  }

  private String federate(FedArt start, List<Example> train, List<Example> test) {
    List<List<Example>> shares =
        IntStream.range(0, CLIENTS)
            .mapToObj(
                i -> train.subList(i * train.size() / CLIENTS, (i + 1) * train.size() / CLIENTS))
            .toList();
    List<FedArt> alone = shares.stream().map(share -> learn(start, share)).toList();
    FedArt first = FedArt.merge(alone);
    return String.format(
        Locale.ROOT,
        "%.3f %.3f %.3f",
        alone.stream().mapToDouble(model -> accuracy(model, test)).average().orElseThrow(),
        accuracy(first, test),
        accuracy(round(round(first, shares), shares), test));
  }

  private FedArt round(FedArt global, List<List<Example>> shares) {
    return FedArt.merge(shares.stream().map(share -> learn(global, share)).toList());
  }

  private FedArt learn(FedArt start, List<Example> examples) {
    return start.learn(features(examples), examples.stream().mapToInt(Example::label).toArray());
  }

  private double[] features(List<Example> examples) {
    return PublicTable.flat(examples.stream().map(it -> rows.get(it.index)).toList());
  }

  private double accuracy(FedArt model, List<Example> test) {
    return test.stream().filter(it -> model.predict(rows.get(it.index)) == it.label).count()
        / (double) test.size();
  }
}
