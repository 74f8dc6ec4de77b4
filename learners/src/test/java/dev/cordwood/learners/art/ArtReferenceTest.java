package dev.cordwood.learners.art;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// Iris in file order with default settings. Each value must hold for any order of the features,
/// which is any order of summation.
class ArtReferenceTest {
  private static Art art(ArtMethod method, Linkage linkage) {
    Art.Builder builder = Art.builder(method);
    return (linkage == null ? builder : builder.linkage(linkage)).build();
  }

  @ParameterizedTest
  @CsvSource({
    "FUZZY_ART,,10,,22,22",
    "GAMMA_FUZZY_ART,,12,,22,22",
    "DVFA,,35,,24,24",
    "DDVFA,SINGLE,44,11,26,26",
    "DDVFA,COMPLETE,51,20,27,29",
    "DDVFA,AVERAGE,49,17,25,25",
    "DDVFA,MEDIAN,50,17,25,25",
    "DDVFA,WEIGHTED,48,16,26,26",
    "DDVFA,CENTROID,46,15,23,24",
    "SFAM,,15,,25,25",
    "DEFAULT_ARTMAP,,15,,25,25",
    "FUZZY_ARTMAP,,10,,23,23"
  })
  void classifiesTheLast30Rows(
      ArtMethod method,
      Linkage linkage,
      int categories,
      Integer clusters,
      int recognised,
      int predicted) {
    for (int places = 0; places < 4; places++) {
      PublicRows iris = PublicRows.iris().rotated(places);
      PublicRows training = iris.first(120);
      ArtClassifier classifier = art(method, linkage).newClassifier(iris.schema());
      classifier.learnAll(training.values, training.classes, 1);
      assertThat(classifier.categoryCount()).isEqualTo(categories);
      if (clusters != null) {
        assertThat(classifier.clusterCount()).isEqualTo(clusters);
      }
      List<double[]> virginica = IntStream.range(120, 150).mapToObj(iris::row).toList();
      assertThat(virginica.stream().filter(row -> classifier.recognize(row) == 2).count())
          .as("recognised")
          .isEqualTo(recognised)
          .isGreaterThanOrEqualTo(21);
      assertThat(virginica.stream().filter(row -> classifier.predict(row) == 2).count())
          .as("predicted")
          .isEqualTo(predicted);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "FUZZY_ART,,6,6",
    "GAMMA_FUZZY_ART,,7,7",
    "DVFA,,39,1",
    "DDVFA,SINGLE,48,5",
    "DDVFA,COMPLETE,65,22",
    "DDVFA,AVERAGE,54,15",
    "DDVFA,MEDIAN,57,14",
    "DDVFA,WEIGHTED,54,15",
    "DDVFA,CENTROID,53,14"
  })
  void clustersAllRows(ArtMethod method, Linkage linkage, int categories, int clusters) {
    for (int places = 0; places < 4; places++) {
      PublicRows iris = PublicRows.iris().rotated(places);
      ArtClusterer clusterer = art(method, linkage).newClusterer(iris.schema());
      assertThat(Arrays.stream(clusterer.learnAll(iris.values, 1)).distinct()).hasSize(clusters);
      assertThat(clusterer.categoryCount()).isEqualTo(categories);
      assertThat(clusterer.clusterCount()).isEqualTo(clusters);
    }
  }
}
