package dev.cordwood.server.protocol;

import dev.cordwood.server.limits.Bytes;
import dev.cordwood.server.limits.RequestFailure;
import dev.cordwood.server.scoring.Answer;
import dev.cordwood.server.scoring.ScoringRequest;

/// A way to ask for scores over HTTP.
public interface Protocol {
  /// Parses a request, or refuses it as malformed or past a limit.
  Inference read(Incoming request);

  Reply error(RequestFailure failure, Bytes body);

  /// A request that has been read. It remembers the form in which the client wants the answer.
  interface Inference {
    ScoringRequest question();

    Reply write(Answer answer, Bytes body);
  }
}
