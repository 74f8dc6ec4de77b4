package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.expression.Operation;
import java.util.List;

/// The operators that Cordwood evaluates, each with the method that says what it means.
final class Operators {
  private Operators() {}

  /// Gives the operator's outputs.
  static List<Tensor> apply(Call call) {
    return switch (call.operator.type) {
      case "TreeEnsembleClassifier", "TreeEnsembleRegressor", "TreeEnsemble" ->
          TreeOperator.apply(call);
      case "LinearClassifier" -> LinearMaps.classifier(call);
      case "Split" -> Selections.split(call);
      case "TopK" -> Orderings.topK(call);
      default -> List.of(applyForOne(call));
    };
  }

  private static Tensor applyForOne(Call call) {
    return switch (call.operator.type) {
      case "Identity", "ZipMap" -> call.input();
      case "Cast" -> Casts.cast(call);
      case "CastLike" -> Casts.to(call.input(1).type(), call.input(), call);

      case "Constant" -> Shapes.constant(call);
      case "ConstantOfShape" -> Shapes.constantOfShape(call);
      case "Shape" -> Shapes.shape(call);
      case "Reshape" -> Shapes.reshape(call);
      case "Flatten" -> Shapes.flatten(call);
      case "Squeeze" -> Shapes.squeeze(call);
      case "Unsqueeze" -> Shapes.unsqueeze(call);
      case "Transpose" -> Shapes.transpose(call);
      case "Expand" -> Shapes.expand(call);

      case "Concat" -> Selections.concat(call);
      case "SequenceConstruct" -> Selections.sequence(call);
      case "FeatureVectorizer" -> Selections.featureVectorizer(call);
      case "ArrayFeatureExtractor" -> Selections.arrayFeatureExtractor(call);
      case "Gather" -> Selections.gather(call);
      case "GatherElements" -> Selections.gatherElements(call);
      case "Slice" -> Selections.slice(call);

      case "Imputer" -> Preprocessors.imputer(call);
      case "Scaler" -> Preprocessors.scaler(call);
      case "Binarizer" -> Preprocessors.binarizer(call);
      case "Normalizer" -> Preprocessors.normalizer(call);
      case "LpNormalization" -> Preprocessors.lpNormalization(call);
      case "OneHotEncoder" -> Encoders.oneHotEncoder(call);
      case "OneHot" -> Encoders.oneHot(call);
      case "LabelEncoder" -> Encoders.labelEncoder(call);
      case "CategoryMapper" -> Encoders.categoryMapper(call);

      case "MatMul" -> LinearMaps.matMul(call);
      case "Gemm" -> LinearMaps.gemm(call);
      case "LinearRegressor" -> LinearMaps.regressor(call);

      case "ReduceSum", "ReduceMean", "ReduceProd", "ReduceMax", "ReduceMin" ->
          Reductions.reduce(call);
      case "ReduceL1", "ReduceL2", "ReduceSumSquare", "ReduceLogSum", "ReduceLogSumExp" ->
          Reductions.reduce(call);
      case "CumSum" -> Reductions.cumSum(call);
      case "Softmax", "LogSoftmax" -> Reductions.softmax(call);
      case "ArgMax", "ArgMin" -> Orderings.extremePosition(call);

      case "Sum" -> Elementwise.fold(call, Operation.ADD);
      case "Add" -> Elementwise.binary(call, Operation.ADD);
      case "Sub" -> Elementwise.binary(call, Operation.SUBTRACT);
      case "Mul" -> Elementwise.binary(call, Operation.MULTIPLY);
      case "Div" -> Elementwise.binary(call, Operation.DIVIDE);
      case "Min" -> Elementwise.fold(call, Operation.MIN);
      case "Max" -> Elementwise.fold(call, Operation.MAX);
      case "Mean" -> Elementwise.mean(call);
      case "Pow" -> Elementwise.power(call);
      case "Mod" -> Elementwise.modulo(call);
      case "Clip" -> Elementwise.clip(call);

      case "Equal" -> Comparisons.equal(call);
      case "Less", "LessOrEqual", "Greater", "GreaterOrEqual" -> Comparisons.order(call);
      case "And", "Or", "Xor" -> Comparisons.logic(call);
      case "Not", "IsNaN", "IsInf" -> Comparisons.test(call);
      case "Where" -> Comparisons.where(call);

      default -> Elementwise.function(call);
    };
  }
}
