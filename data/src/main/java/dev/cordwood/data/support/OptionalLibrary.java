package dev.cordwood.data.support;

/// The libraries that a user who only scores with forests leaves out. No class of theirs may be
/// loaded before [#require] has passed.
public enum OptionalLibrary {
  TRAINER("trainer", "Schema"),
  LEARNERS("learners", "art.Art");

  private final String module;
  private final String sampleClass;

  OptionalLibrary(String module, String sampleClass) {
    this.module = module;
    this.sampleClass = sampleClass;
  }

  /// `use` is the subject of "needs".
  ///
  /// @throws IllegalStateException if the library is absent
  public void require(String use) {
    try {
      Class.forName(
          "dev.cordwood." + module + "." + sampleClass,
          false,
          OptionalLibrary.class.getClassLoader());
    } catch (ClassNotFoundException absent) {
      throw new IllegalStateException(
          "%s needs the dependency dev.cordwood:cordwood-%s, whose module is dev.cordwood.%2$s"
              .formatted(use, module),
          absent);
    }
  }
}
