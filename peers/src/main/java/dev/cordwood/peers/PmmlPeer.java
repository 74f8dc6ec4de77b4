package dev.cordwood.peers;

import jakarta.xml.bind.JAXBException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.parsers.ParserConfigurationException;
import org.dmg.pmml.PMML;
import org.jpmml.evaluator.Evaluator;
import org.jpmml.evaluator.EvaluatorUtil;
import org.jpmml.evaluator.HasProbability;
import org.jpmml.evaluator.InputField;
import org.jpmml.evaluator.LoadingModelEvaluatorBuilder;
import org.jpmml.evaluator.TargetField;
import org.jpmml.lightgbm.HasLightGBMOptions;
import org.jpmml.lightgbm.LightGBMUtil;
import org.jpmml.model.metro.MetroJAXBSerializer;
import org.jpmml.xgboost.FeatureMap;
import org.jpmml.xgboost.HasXGBoostOptions;
import org.jpmml.xgboost.Learner;
import org.jpmml.xgboost.XGBoostUtil;
import org.jspecify.annotations.Nullable;
import org.xml.sax.SAXException;

/// A PMML document in JPMML's evaluator, with the optimisations that its loader applies by default.
public final class PmmlPeer {
  private final Evaluator evaluator;
  private final List<InputField> inputs;
  private final List<TargetField> targets;

  public PmmlPeer(byte[] document) {
    try {
      evaluator =
          new LoadingModelEvaluatorBuilder().load(new ByteArrayInputStream(document)).build();
    } catch (JAXBException | ParserConfigurationException | SAXException e) {
      throw new IllegalArgumentException(e);
    }
    inputs = evaluator.getInputFields();
    targets = evaluator.getTargetFields();
  }

  /// Converts an XGBoost model of continuous features with JPMML's converter.
  public static byte[] fromXgboost(Path file, List<String> featureNames, boolean compact) {
    try (InputStream in = Files.newInputStream(file)) {
      Learner learner = XGBoostUtil.loadLearner(in);
      FeatureMap features = new FeatureMap();
      featureNames.forEach(name -> features.addEntry(name, "q"));
      return bytesOf(
          learner.encodePMML(
              Map.of(HasXGBoostOptions.OPTION_COMPACT, compact), null, null, features));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /// Converts a LightGBM model with JPMML's converter.
  public static byte[] fromLightgbm(String text, boolean compact) {
    return bytesOf(
        LightGBMUtil.loadGBDT(text.lines().iterator())
            .encodePMML(Map.of(HasLightGBMOptions.OPTION_COMPACT, compact), null, null));
  }

  /// The result of each target, from raw values by name. One that is absent is missing.
  public List<@Nullable Object> evaluate(Map<String, ?> row) {
    Map<String, @Nullable Object> prepared = new HashMap<>();
    for (InputField input : inputs) {
      prepared.put(input.getName(), input.prepare(row.get(input.getName())));
    }
    Map<String, ?> results = evaluator.evaluate(prepared);
    List<@Nullable Object> byTarget = new ArrayList<>(targets.size());
    targets.forEach(target -> byTarget.add(results.get(target.getName())));
    return byTarget;
  }

  /// The value of each target, or the probabilities of some classes. No result is NaN.
  public double[] predict(Map<String, ?> row, List<String> classes) {
    List<@Nullable Object> results = evaluate(row);
    double[] scores = new double[classes.isEmpty() ? results.size() : classes.size()];
    if (classes.isEmpty()) {
      Arrays.setAll(
          scores, i -> valueOf(results.get(i)) instanceof Number n ? n.doubleValue() : Double.NaN);
    } else if (results.getFirst() instanceof HasProbability distribution
        && !distribution.getCategories().isEmpty()) {
      for (Object category : distribution.getCategories()) {
        scores[classes.indexOf(category.toString())] = distribution.getProbability(category);
      }
    } else {
      Object winner = valueOf(results.getFirst());
      Arrays.setAll(
          scores,
          i -> winner == null ? Double.NaN : classes.get(i).equals(winner.toString()) ? 1 : 0);
    }
    return scores;
  }

  /// The predicted class, or null if there is no result.
  public @Nullable String label(Map<String, ?> row) {
    Object winner = valueOf(evaluate(row).getFirst());
    return winner == null ? null : winner.toString();
  }

  private static @Nullable Object valueOf(@Nullable Object result) {
    return EvaluatorUtil.decode(result);
  }

  private static byte[] bytesOf(PMML document) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try {
      new MetroJAXBSerializer().serializePretty(document, out);
    } catch (JAXBException e) {
      throw new IllegalStateException(e);
    }
    return out.toByteArray();
  }
}
