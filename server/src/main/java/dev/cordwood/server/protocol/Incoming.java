package dev.cordwood.server.protocol;

import dev.cordwood.server.input.JsonInput;
import dev.cordwood.server.limits.Bytes;
import dev.cordwood.server.limits.MemoryBudget;
import dev.cordwood.server.limits.RequestLimits;
import dev.cordwood.server.scoring.Signature;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// A request whose whole body has arrived, as a [Protocol] sees it.
public interface Incoming {
  /// Decompressed.
  Bytes body();

  @Nullable String header(String name);

  void forEachQueryParameter(BiConsumer<String, String> action);

  /// The live version, for a body whose layout depends on the model's features. A later version may
  /// be the one that answers.
  Signature signature();

  RequestLimits limits();

  MemoryBudget.Account account();

  /// Runs `reader` on the object that the body's first `length` bytes hold.
  default <T> T readJson(int length, Function<JsonInput, T> reader) {
    return JsonInput.read(body().array(), length, limits(), account(), reader);
  }
}
