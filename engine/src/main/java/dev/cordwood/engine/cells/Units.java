package dev.cordwood.engine.cells;

import static java.util.Map.entry;

import java.util.Collections;
import java.util.Map;
import java.util.Set;

/// Tells whether two spellings of a unit may mean the same, as `€` and `EUR` do.
final class Units {
  /// The ISO 4217 codes that a sign may stand for.
  private static final Map<String, Set<String>> CODES =
      Map.ofEntries(
          entry("$", Set.of("USD", "CAD", "AUD", "NZD", "HKD", "SGD", "MXN")),
          entry("US$", Set.of("USD")),
          entry("C$", Set.of("CAD")),
          entry("CA$", Set.of("CAD")),
          entry("A$", Set.of("AUD")),
          entry("AU$", Set.of("AUD")),
          entry("NZ$", Set.of("NZD")),
          entry("HK$", Set.of("HKD")),
          entry("S$", Set.of("SGD")),
          entry("MX$", Set.of("MXN")),
          entry("R$", Set.of("BRL")),
          entry("\u20AC", Set.of("EUR")),
          entry("\u00A3", Set.of("GBP")),
          entry("\u00A5", Set.of("JPY", "CNY")),
          entry("\uFFE5", Set.of("JPY", "CNY")),
          entry("JP\u00A5", Set.of("JPY")),
          entry("CN\u00A5", Set.of("CNY")),
          entry("\u20B9", Set.of("INR")),
          entry("\u20A9", Set.of("KRW")),
          entry("kr", Set.of("SEK", "NOK", "DKK")),
          entry("kr.", Set.of("SEK", "NOK", "DKK")),
          entry("z\u0142", Set.of("PLN")),
          entry("K\u010D", Set.of("CZK")));

  private Units() {}

  static boolean mayBeSame(String one, String other) {
    return one.equals(other) || !Collections.disjoint(codesOf(one), codesOf(other));
  }

  private static Set<String> codesOf(String unit) {
    return CODES.getOrDefault(unit, Set.of(unit));
  }
}
