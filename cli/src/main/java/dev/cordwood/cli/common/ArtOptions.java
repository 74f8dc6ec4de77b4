package dev.cordwood.cli.common;

import static dev.cordwood.cli.common.GivenOptions.ifGiven;

import dev.cordwood.learners.art.Art;
import dev.cordwood.learners.art.ArtMethod;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// The options of adaptive resonance that `cluster` and `stream` share.
@HelpSection("Adaptive resonance")
public final class ArtOptions {
  @Option(
      names = "--vigilance",
      paramLabel = "X",
      description =
          "From 0 to 1; higher gives smaller boxes or clusters. Default: 0.6 to 0.85, by the method.")
  public @Nullable Double vigilance;

  @Option(
      names = "--choice",
      paramLabel = "X",
      description = "The preference for small boxes. Default: 0.001; 1e-7 for the ARTMAPs.")
  private @Nullable Double choice;

  @Option(
      names = "--match-tracking",
      paramLabel = "X",
      description = "For the ARTMAPs. Default: 0.001.")
  private @Nullable Double matchTracking;

  @Option(
      names = "--uncommitted",
      negatable = true,
      description = "Whether new boxes start from all ones. Default: only for fuzzy-artmap.")
  private @Nullable Boolean uncommitted;

  public Art.Builder builder(ArtMethod method) {
    Art.Builder builder = Art.builder(method);
    ifGiven(vigilance, builder::vigilance);
    ifGiven(choice, builder::choice);
    ifGiven(matchTracking, builder::matchTracking);
    ifGiven(uncommitted, builder::uncommitted);
    return builder;
  }
}
