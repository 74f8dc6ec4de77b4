package dev.cordwood.cli;

import dev.cordwood.learners.art.ArtMethod;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/// The methods of `cluster`, and the options that apply to each.
enum ClusterMethod {
  FUZZY_ART(Options.RESONANCE),
  GAMMA_FUZZY_ART(Options.RESONANCE + Options.GAMMA),
  DVFA(Options.RESONANCE + " --lower-vigilance"),
  DDVFA(Options.RESONANCE + Options.GAMMA + " --lower-vigilance --linkage"),
  SFAM(Options.ARTMAP),
  DEFAULT_ARTMAP(Options.ARTMAP),
  FUZZY_ARTMAP(Options.ARTMAP),
  ART2A(
      Options.ROWS
          + " --vigilance --learning-rate --epochs --max-clusters --convergence --contrast-offset --seed --split"),
  ODAC("--rule --confidence --check-every --tie-threshold --graphviz");

  /// Names of options, between spaces.
  static final class Options {
    static final String ROWS = "--reference --keep --chart --chart-columns";
    static final String SAVED_ROWS = ROWS + " --best-match";
    static final String SAVED_CLASSES = SAVED_ROWS + " --target";
    static final String SAVED_SERIES = "--graphviz --save";

    private static final String RESONANCE =
        ROWS + " --target --vigilance --choice --learning-rate --uncommitted --epochs";
    private static final String GAMMA = " --gamma --reference-gamma";
    private static final String ARTMAP = RESONANCE + " --match-tracking";

    private Options() {}
  }

  private final String options;

  ClusterMethod(String options) {
    this.options = options + " --save";
  }

  static ClusterMethod named(String name) {
    return Arrays.stream(values())
        .filter(method -> method.toString().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                Failure.wrongCall(
                    "there is no method '%s'; the methods are %s"
                        .formatted(name, list(Arrays.stream(values())))));
  }

  static ClusterMethod of(ArtMethod method) {
    return valueOf(method.name());
  }

  /// Refuses each given option that some method or saved model takes, but `allowed` does not list.
  /// `use` completes "does not apply to".
  static void requireOnly(String allowed, List<String> given, String use) {
    for (String option : given) {
      if (lists(allowed, option)) {
        continue;
      }
      String takers = list(Arrays.stream(values()).filter(each -> lists(each.options, option)));
      if (!takers.isEmpty() || lists(Options.SAVED_CLASSES, option)) {
        throw Failure.wrongCall(
            "%s does not apply to %s; it is for %s"
                .formatted(
                    option,
                    use,
                    takers.isEmpty() ? "a saved model of rows" : "--method " + takers));
      }
    }
  }

  void requireOnlyOwn(List<String> given) {
    requireOnly(options, given, toString());
  }

  /// For the methods other than [#ART2A] and [#ODAC].
  ArtMethod resonance() {
    return ArtMethod.valueOf(name());
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static boolean lists(String options, String option) {
    return (" " + options + " ").contains(" " + option + " ");
  }

  private static String list(Stream<ClusterMethod> methods) {
    return methods.map(ClusterMethod::toString).collect(Collectors.joining(", "));
  }
}
