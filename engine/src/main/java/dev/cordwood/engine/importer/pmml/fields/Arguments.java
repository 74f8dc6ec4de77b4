package dev.cordwood.engine.importer.pmml.fields;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.model.Refusal;
import java.util.List;

/// The arguments of a built-in function, and the rows for which it has no result.
final class Arguments {
  final Document document;
  final Element call;
  final List<Value> all;

  private Expression isError;
  private Expression isInvalid;

  Arguments(Document document, Element call, List<Value> all) {
    this.document = document;
    this.call = call;
    this.all = all;
    this.isError = document.logic.never;
    this.isInvalid = document.logic.never;
  }

  /// The arguments of a function that takes this many, and that allows missing ones.
  List<Value> optional(int least, int most) {
    if (all.size() < least || all.size() > most) {
      throw call.damaged(
          "%s cannot take %d arguments"
              .formatted(Refusal.quote(call.required("function")), all.size()));
    }
    return all;
  }

  /// As [#optional], where a missing one is an error.
  List<Value> required(int least, int most) {
    optional(least, most).forEach(each -> errorIf(document.logic.isMissing(each)));
    return all.stream().map(each -> each.with(each.expression(), each.possible(), false)).toList();
  }

  Value cast(Value argument, DataType type) {
    Value cast = document.values.cast(argument, type, call);
    errorIf(cast.fails());
    return cast;
  }

  /// The text of an argument that must be the same for all rows.
  String constant(Value argument) {
    if (!argument.expression().isConstant() || argument.possible().isEmpty()) {
      throw call.unsupported("only the first argument of this function may vary");
    }
    return argument.textOf(argument.expression().constant());
  }

  /// Marks rows that are refused, whatever the call's `invalidValueTreatment`.
  void errorIf(Expression test) {
    isError = document.logic.or(isError, test);
  }

  /// Marks rows whose result is not a number.
  void invalidIf(Expression test) {
    isInvalid = document.logic.or(isInvalid, test);
  }

  Expression isError() {
    return isError;
  }

  Expression isInvalid() {
    return isInvalid;
  }
}
