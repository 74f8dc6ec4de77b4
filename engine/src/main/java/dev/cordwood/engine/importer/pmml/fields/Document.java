package dev.cordwood.engine.importer.pmml.fields;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.engine.model.RowCheck;
import dev.cordwood.engine.pipeline.InputColumn;
import dev.cordwood.engine.pipeline.PipelineBuilder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/// What all the models of one document share: the pipeline that they fill, and its dictionaries.
public final class Document {
  public final XmlCursor xml;
  public final PipelineBuilder pipeline = new PipelineBuilder("PMML");
  public final PmmlLimits limits = new PmmlLimits();
  public final Logic logic = new Logic(pipeline);
  public final ValueOperations values = new ValueOperations(pipeline, logic, limits);
  public final MiningFields miningFields = new MiningFields(logic, values);
  public final Map<String, Element> dataFields = new HashMap<>();
  public final Map<String, Element> derivedFields = new HashMap<>();
  final Map<String, Element> functions = new HashMap<>();

  private final List<InputColumn> textColumns = new ArrayList<>();
  private final Set<Expression> refused = new HashSet<>();

  public Document(XmlCursor xml) {
    this.xml = xml;
  }

  /// Takes in a `DataDictionary` or `TransformationDictionary`.
  public void declare(Element dictionary) {
    for (Element entry : dictionary.children()) {
      Map<String, Element> entries =
          switch (entry.name()) {
            case "DataField" -> dataFields;
            case "DerivedField" -> derivedFields;
            case "DefineFunction" -> functions;
            default -> null;
          };
      if (entries != null && entries.put(entry.required("name"), entry) != null) {
        throw entry.damaged(Refusal.quote(entry.required("name")) + " is declared twice");
      }
    }
  }

  /// Makes an active field of the outermost model the next of the user's columns.
  public Value addColumn(Element miningField) {
    String name = miningField.required("name");
    Element declaration = dataFields.get(name);
    if (declaration == null) {
      throw miningField.damaged("the DataDictionary has no field " + Refusal.quote(name));
    }
    DataType type = DataType.of(declaration, DataType.DOUBLE);
    InputColumn column = pipeline.addColumn(name);
    TextCodes labels = null;
    if (type == DataType.STRING) {
      labels = TextCodes.of(column);
      textColumns.add(column);
    }
    Value raw = new Value(column.value(), type, labels, NumberSet.ALL, true, logic.never, null);
    if (type == DataType.FLOAT || type == DataType.DATE) {
      DataType wide = type == DataType.FLOAT ? DataType.DOUBLE : DataType.DATE_TIME;
      raw = values.cast(raw.withType(wide, null), type, declaration);
    }
    MiningFields.Treated treated =
        miningFields.treat(miningField, raw.withDomain(Domain.of(declaration, raw, limits)), true);
    refuse(
        treated.isInvalid(),
        column.index(),
        "has a value that the model's DataField does not allow");
    refuse(
        treated.isMissing(), column.index(), "is missing, which the model's MiningField refuses");
    return treated.value();
  }

  /// Makes an error of each row for which a test of its columns is 1.
  public void refuse(Expression test, int column, String problem) {
    if (refused.add(test)) {
      pipeline.addCheck(new RowCheck(test, true, column, problem));
    }
  }

  /// Gives NaN for each row that lacks a value.
  public void leaveUnansweredIfMissing(Expression value) {
    Expression isMissing = values.doubles.isMissing(value);
    pipeline.addCheck(
        new RowCheck(
            isMissing, false, RowCheck.NO_COLUMN, "a value that the trees need is missing"));
  }

  boolean isRefused(Expression test) {
    return test.equals(logic.never) || refused.contains(test);
  }

  /// A column takes text only if it has a label, which one that no split reads may lack.
  public void labelUnusedColumns() {
    textColumns.stream().filter(each -> each.labels().isEmpty()).forEach(each -> each.code(""));
  }
}
