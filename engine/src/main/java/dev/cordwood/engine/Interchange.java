package dev.cordwood.engine;

import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.WrapperSettings;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;

/// Decides whether one model can stand in for another: callers' rows and results must keep their
/// meaning. Names are compared only when both models have them.
final class Interchange {
  private Interchange() {}

  /// Checks that callers' rows suit `next`, and says whether those that are filled by position do.
  ///
  /// @throws IllegalArgumentException if `next` would misread rows that the settings vouch for
  static boolean keepsPositions(Forest live, Forest next, LiveSettings settings) {
    Features was = live.features();
    Features now = next.features();
    boolean byName = settings.allowNewFeatures();
    if (byName) {
      requireNamesToGoBy(now, was);
    }
    boolean keepsPositions = true;
    try {
      requireSamePositions(now, was);
      if (!settings.allowNewCodes()) {
        requireSameCodes(now, was);
      }
    } catch (IllegalArgumentException moved) {
      if (!byName) {
        throw moved;
      }
      keepsPositions = false;
    }
    // A retrained model's file may not store the marker that was supplied for the live one.
    double stored = WrapperSettings.missing(live.model().metadata().attributes());
    if (Double.compare(was.missing(), stored) != 0) {
      requireSame("its marker for missing values is", now.missing(), was.missing());
    }
    return keepsPositions;
  }

  /// @throws IllegalArgumentException if `next` lays out its results otherwise than `live` does
  static void requireSameResults(ModelVersion live, ModelVersion next) {
    requireSame(
        "its number of results a row is", next.scorer().outputWidth(), live.scorer().outputWidth());
    requireSameNames("class", next.forest().classNames(), live.forest().classNames());
  }

  private static void requireSamePositions(Features now, Features was) {
    requireSame("its number of features is", now.count(), was.count());
    requireSameNames("feature", now.names(), was.names());
    requireSame("its hashed features are", now.hashed(), was.hashed());
  }

  /// Rows that ignore unknown names would otherwise be scored with every feature missing.
  private static void requireNamesToGoBy(Features now, Features was) {
    if (now.names().isEmpty() && was.names().isEmpty()) {
      requireSame("its features have no names, and their number is", now.count(), was.count());
    } else if (Collections.disjoint(Set.copyOf(now.names()), was.names())) {
      throw new IllegalArgumentException("the two have no feature name in common");
    }
  }

  private static void requireSameNames(String kind, List<String> now, List<String> was) {
    if (!now.isEmpty() && !was.isEmpty()) {
      requireSame("its number of " + kind + " names is", now.size(), was.size());
      for (int i = 0; i < now.size(); i++) {
        requireSame("its " + kind + " " + i + " is named", now.get(i), was.get(i));
      }
    }
  }

  /// Labels may be added at the end, which moves no code.
  private static void requireSameCodes(Features now, Features was) {
    for (Map.Entry<Integer, List<String>> feature : was.categories().entrySet()) {
      List<String> before = feature.getValue();
      List<String> after = now.categories().getOrDefault(feature.getKey(), List.of());
      // Where unseen labels have a code of their own, it is the one after the last label's.
      boolean movesUnseen =
          was.unseenApart().contains(feature.getKey())
                  != now.unseenApart().contains(feature.getKey())
              || (was.unseenApart().contains(feature.getKey()) && after.size() != before.size());
      if (movesUnseen
          || after.size() < before.size()
          || !after.subList(0, before.size()).equals(before)) {
        throw new IllegalArgumentException(
            "it gives other codes to the labels of feature '%s'; see allowNewCodes"
                .formatted(was.name(feature.getKey())));
      }
    }
  }

  private static void requireSame(String what, Object now, Object was) {
    if (!now.equals(was)) {
      throw new IllegalArgumentException(what + " " + now + ", not " + was);
    }
  }
}
