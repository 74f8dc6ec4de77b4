package dev.cordwood.engine;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

/// Small PMML documents of two numbers, `x` and `z`, and a text, `s`.
final class PmmlDocuments {
  static final String SCHEMA =
      "<MiningSchema><MiningField name='y' usageType='target'/><MiningField name='x'/>"
          + "<MiningField name='z'/><MiningField name='s'/></MiningSchema>";

  static final String START =
      """
      <PMML version='4.4'><DataDictionary>
      <DataField name='y' optype='continuous' dataType='double'/>
      <DataField name='x' optype='continuous' dataType='double'/>
      <DataField name='z' optype='continuous' dataType='double'/>
      <DataField name='s' optype='categorical' dataType='string'/>
      </DataDictionary>
      """;

  /// 1 for Zürich, and else 0.
  static final String STUMP = document(tree("", node(1, test("s", "equal", "Zürich"))));

  private PmmlDocuments() {}

  static byte[] resource(String name) {
    try (InputStream in = PmmlDocuments.class.getResourceAsStream("/" + name)) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String document(String content) {
    return START + content + "</PMML>";
  }

  /// Its root scores 0 for a row that no child takes.
  static String tree(String attributes, String children) {
    return "<TreeModel functionName='regression' noTrueChildStrategy='returnLastPrediction' %s>%s%s</TreeModel>"
        .formatted(attributes, SCHEMA, node(0, "<True/>" + children));
  }

  static String node(double score, String content) {
    return "<Node score='" + score + "'>" + content + "</Node>";
  }

  static String test(String field, String operator, Object value) {
    return "<SimplePredicate field='%s' operator='%s' value='%s'/>"
        .formatted(field, operator, value);
  }

  static String ensemble(String method, List<String> models) {
    return "<MiningModel functionName='regression'>%s<Segmentation multipleModelMethod='%s' missingPredictionTreatment='returnMissing'>%s</Segmentation></MiningModel>"
        .formatted(
            SCHEMA,
            method,
            models.stream()
                .map(model -> "<Segment><True/>" + model + "</Segment>")
                .collect(joining()));
  }

  /// 1 where the derived field `v` is above 0. `more` joins it in the dictionary.
  static String deriving(String expression, String more) {
    return document(
        "<TransformationDictionary>%s<DerivedField name='v' dataType='double'>%s</DerivedField></TransformationDictionary>%s"
            .formatted(more, expression, tree("", node(1, test("v", "greaterThan", 0)))));
  }
}
