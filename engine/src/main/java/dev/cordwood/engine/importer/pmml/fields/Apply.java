package dev.cordwood.engine.importer.pmml.fields;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.model.Refusal;
import java.util.List;

/// One call of a function, with PMML's rules for missing arguments and invalid results.
final class Apply {
  private final Document document;
  private final Scope scope;
  private final Element call;
  private final String function;
  private final Logic logic;
  private final ValueOperations values;

  Apply(Scope scope, Element call) {
    this.document = scope.document;
    this.scope = scope;
    this.call = call;
    this.function = Element.standardName(call.required("function"));
    this.logic = document.logic;
    this.values = document.values;
  }

  Value result() {
    List<Value> arguments =
        call.children().stream().map(new Transformations(scope)::evaluate).toList();
    if (function.equals("if")) {
      return branch(arguments);
    }
    Element definition = document.functions.get(call.required("function"));
    Value result = definition == null ? builtIn(arguments) : callDefined(definition, arguments);
    result = values.orElse(result, attribute("defaultValue", result), call);

    // Under mapMissingTo, the arguments after the first missing one are not evaluated.
    Expression isMapped = logic.never;
    Expression fails = logic.never;
    for (Value argument : arguments) {
      fails = logic.or(fails, logic.and(logic.not(isMapped), argument.fails()));
      isMapped =
          call.has("mapMissingTo") ? logic.or(isMapped, logic.isMissing(argument)) : isMapped;
    }
    return values.failingIf(
        values.choose(isMapped, attribute("mapMissingTo", result), result, call), fails);
  }

  /// Only the branch that a row takes can fail.
  private Value branch(List<Value> arguments) {
    if (arguments.size() != 2 && arguments.size() != 3) {
      throw call.damaged("'if' takes two or three arguments");
    }
    Value condition = values.cast(arguments.getFirst(), DataType.BOOLEAN, call);
    Value ifTrue = withMissingMapped(arguments.get(1));
    Value ifFalse =
        arguments.size() == 3 ? withMissingMapped(arguments.get(2)) : values.missing(ifTrue.type());
    Value result = values.choose(logic.isIn(condition, NumberSet.ONE), ifTrue, ifFalse, call);
    result = values.orElse(result, attribute("defaultValue", result), call);
    Expression isUndecided = logic.isMissing(condition);
    result =
        call.has("mapMissingTo")
            ? values.choose(isUndecided, attribute("mapMissingTo", result), result, call)
            : values.failingIf(result, isUndecided);
    return values.failingIf(result, condition.fails());
  }

  private Value withMissingMapped(Value branch) {
    return values.orElse(branch, attribute("mapMissingTo", branch), call);
  }

  private Value callDefined(Element definition, List<Value> arguments) {
    List<Element> parameters = definition.children("ParameterField");
    if (parameters.size() != arguments.size()) {
      throw call.damaged(Refusal.quote(function) + " takes " + parameters.size() + " arguments");
    }
    Scope body = new Scope(document);
    for (int i = 0; i < parameters.size(); i++) {
      Value argument = values.castAsDeclared(arguments.get(i), parameters.get(i));
      body.define(parameters.get(i).required("name"), () -> argument);
    }
    return new Transformations(body).contentOf(definition);
  }

  private Value builtIn(List<Value> given) {
    Arguments arguments =
        new Arguments(
            document, call, given.stream().map(each -> each.withFails(logic.never)).toList());
    Value result = new TestFunctions(arguments).apply(function);
    result = result == null ? new TextFunctions(arguments).apply(function) : result;
    result = result == null ? new NumberFunctions(arguments).apply(function) : result;
    if (result == null) {
      throw call.unsupportedChoice("function");
    }
    result = values.failingIf(result, arguments.isError());
    return switch (call.choice("invalidValueTreatment", "returnInvalid")) {
      case "asMissing" -> values.replace(result, arguments.isInvalid(), Double.NaN);
      // An invalid result is a NaN that is not missing, which no split can tell.
      case "returnInvalid", "asIs" -> values.failingIf(result, arguments.isInvalid());
      default -> throw call.unsupportedChoice("invalidValueTreatment");
    };
  }

  /// A constant that stands in for the result, in a type that can hold both.
  private Value attribute(String name, Value result) {
    String text = call.optional(name);
    DataType type = result.type();
    if (text != null && (type == DataType.INTEGER || type == DataType.BOOLEAN)) {
      type = text.matches("true|false") ? type : type.wider(DataType.guess(text));
    }
    return values.literal(text, type, call);
  }
}
