package dev.cordwood.trainer.tuning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.io.IoFailures;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.support.JsonText;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Some settings of a [GbdtTrainer], by name. It is immutable.
///
/// ```java
/// NamedSettings settings = NamedSettings.of(Map.of("num_leaves", 63, "learning-rate", 0.05));
/// GbdtTrainer trainer = settings.applyTo(GbdtTrainer.builder()).build();
/// ```
///
/// A name is one of [#names], in which letter case, hyphens and underscores do not count, or the
/// name that LightGBM, XGBoost or scikit-learn has for the same thing. A value is a number, a truth
/// value, text, or a collection of those. Methods throw [IllegalArgumentException] for an unknown
/// name, with the nearest known one, and for a value that its setting cannot take.
public final class NamedSettings {
  private static final int MAX_FILE_BYTES = 1 << 22;
  private static final NamedSettings NONE = new NamedSettings(new EnumMap<>(Setting.class));

  private final EnumMap<Setting, Object> values;

  private NamedSettings(EnumMap<Setting, Object> values) {
    this.values = values;
  }

  /// No setting may be there under two names.
  public static NamedSettings of(Map<String, ?> settings) {
    return ofEntries(settings.entrySet());
  }

  /// Reads a JSON object, or lines of `name = value` in which `#` starts a comment.
  public static NamedSettings parse(String text) {
    return ofEntries(SettingsFile.entries(text));
  }

  /// As [#parse], from a file in UTF-8.
  ///
  /// @throws java.io.UncheckedIOException if it cannot be read
  public static NamedSettings load(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      String text = new String(in.readNBytes(MAX_FILE_BYTES), UTF_8);
      if (in.read() >= 0 || text.indexOf(0) >= 0) {
        throw new IllegalArgumentException("it is no file of settings, which is text in UTF-8");
      }
      if (text.isBlank()) {
        throw new IllegalArgumentException("it is empty; write {} for no settings");
      }
      return parse(text);
    } catch (IOException failure) {
      throw IoFailures.cannot("read", file, failure);
    } catch (IllegalArgumentException wrong) {
      throw new IllegalArgumentException(file + ": " + wrong.getMessage(), wrong);
    }
  }

  /// Cordwood's own name of every setting, such as `max-leaves`.
  public static List<String> names() {
    return Stream.of(Setting.values()).map(Setting::toString).toList();
  }

  /// A copy that has this value for a setting.
  public NamedSettings with(String name, Object value) {
    return with(SettingNames.find(name), value);
  }

  /// A copy with more settings, which win over these.
  public NamedSettings with(NamedSettings others) {
    EnumMap<Setting, Object> all = new EnumMap<>(values);
    all.putAll(others.values);
    return new NamedSettings(all);
  }

  /// The values, by Cordwood's own names and in the order of [#names].
  public Map<String, Object> asMap() {
    Map<String, Object> named = new LinkedHashMap<>();
    values.forEach((setting, value) -> named.put(setting.toString(), value));
    return Collections.unmodifiableMap(named);
  }

  /// Gives the settings to a builder, and returns that. Constraints need the other method.
  public GbdtTrainer.Builder applyTo(GbdtTrainer.Builder builder) {
    return new BuilderCalls(this, builder, List.of()).make();
  }

  /// The same, with the schema whose features the constraints name.
  public GbdtTrainer.Builder applyTo(GbdtTrainer.Builder builder, Schema schema) {
    return new BuilderCalls(this, builder, schema.featureNames()).make();
  }

  /// Writes a JSON object with a line for each setting. The file appears whole or not at all.
  ///
  /// @throws java.io.UncheckedIOException if it cannot be written
  public void save(Path file) {
    String text =
        values.entrySet().stream()
            .map(field -> "\n  \"" + field.getKey() + "\": " + JsonText.of(field.getValue()))
            .collect(Collectors.joining(",", "{", "\n}\n"));
    StateFormat.writeFile(file, text.getBytes(UTF_8));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof NamedSettings named && values.equals(named.values);
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }

  /// A JSON object, which [#parse] reads.
  @Override
  public String toString() {
    return JsonText.of(values);
  }

  static NamedSettings none() {
    return NONE;
  }

  NamedSettings with(Setting setting, Object value) {
    EnumMap<Setting, Object> all = new EnumMap<>(values);
    Object own = setting.kind.read(setting.toString(), requireNonNull(value));
    all.put(setting, SettingNames.translate(setting, own));
    return new NamedSettings(all);
  }

  /// In the form of the setting's [ValueKind].
  Optional<Object> get(Setting setting) {
    return Optional.ofNullable(values.get(setting));
  }

  private static NamedSettings ofEntries(Collection<? extends Map.Entry<String, ?>> entries) {
    Map<Setting, String> names = new EnumMap<>(Setting.class);
    NamedSettings all = NONE;
    for (Map.Entry<String, ?> entry : entries) {
      Setting setting = SettingNames.find(entry.getKey());
      String earlier = names.put(setting, entry.getKey());
      if (earlier != null) {
        throw new IllegalArgumentException(
            "%s is given twice, as '%s' and '%s'".formatted(setting, earlier, entry.getKey()));
      }
      all = all.with(setting, requireNonNull(entry.getValue(), entry.getKey()));
    }
    return all;
  }
}
