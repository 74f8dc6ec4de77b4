package dev.cordwood.server.openinference;

import dev.cordwood.engine.Output;
import dev.cordwood.server.protocol.Parameters;
import dev.cordwood.server.protocol.ResultType;
import dev.cordwood.server.scoring.Answer;
import dev.cordwood.server.scoring.OutputSpelling;
import dev.cordwood.server.scoring.Signature;
import java.util.List;

/// A tensor that a request may ask for. Each has a row for each row of the input.
sealed interface OutputTensor {
  String name();

  Datatype datatype(Signature model);

  int width(Answer answer);

  /// Row-major; for [Datatype#BYTES], see [#text].
  float[] numbers(Answer answer);

  String text(Answer answer, int element);

  static OutputTensor named(String name) {
    for (Reasons reasons : Reasons.BOTH) {
      if (reasons.name().equals(name.replace('_', '-'))) {
        return reasons;
      }
    }
    return new Values(Parameters.outputNamed(name));
  }

  /// One of the engine's outputs.
  record Values(Output output) implements OutputTensor {
    @Override
    public String name() {
      return OutputSpelling.of(output);
    }

    @Override
    public Datatype datatype(Signature model) {
      return Datatype.of(ResultType.of(output, model));
    }

    @Override
    public int width(Answer answer) {
      return answer.width(output);
    }

    @Override
    public float[] numbers(Answer answer) {
      return answer.values(output);
    }

    @Override
    public String text(Answer answer, int element) {
      return ResultType.CLASS_NAME.text(numbers(answer)[element], answer.signature);
    }
  }

  /// Each row's strongest features, or their SHAP values.
  record Reasons(String name, Datatype type) implements OutputTensor {
    static final Reasons NAMES = new Reasons("reasons", Datatype.BYTES);
    static final Reasons CONTRIBUTIONS = new Reasons("reason-contributions", Datatype.FP32);
    static final List<Reasons> BOTH = List.of(NAMES, CONTRIBUTIONS);

    @Override
    public Datatype datatype(Signature model) {
      return type;
    }

    @Override
    public int width(Answer answer) {
      return answer.reasonWidth;
    }

    @Override
    public float[] numbers(Answer answer) {
      return answer.reasonValues();
    }

    @Override
    public String text(Answer answer, int element) {
      return answer.reasonName(element);
    }
  }
}
