package dev.cordwood.parity;

import static org.junit.jupiter.api.Assumptions.abort;

import java.lang.foreign.Arena;
import java.lang.foreign.SymbolLookup;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/// Skips a class where XGBoost and LightGBM cannot load, as their jars leave out OpenMP's runtime.
final class NeedsOpenMp implements BeforeAllCallback {
  @Override
  @SuppressWarnings("restricted")
  public void beforeAll(ExtensionContext context) {
    if (OS.LINUX.isCurrentOs()) {
      try {
        SymbolLookup unused = SymbolLookup.libraryLookup("libgomp.so.1", Arena.global());
      } catch (IllegalArgumentException e) {
        abort("XGBoost and LightGBM need libgomp");
      }
    }
  }
}
