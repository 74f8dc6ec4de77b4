package dev.cordwood.trainer.loss;

/// What a loss takes its targets to be.
public enum TargetKind {
  NUMBERS("any number"),
  /// As [#NUMBERS], but only one a row.
  NUMBER("any number"),
  AMOUNTS("0 or more"),
  POSITIVE("above 0"),
  CHANCE("from 0 to 1"),
  CHANCES("from 0 to 1"),
  CLASS("a class number from 0"),
  /// As [#CLASS], but two classes share one margin.
  CLASS_OR_BINARY("a class number from 0"),
  GRADES("a grade from 0 to 30");

  private static final int MAX_GRADE = 30;

  public final String rule;

  TargetKind(String rule) {
    this.rule = rule;
  }

  public boolean allows(float target) {
    return switch (this) {
      case NUMBERS, NUMBER -> true;
      case POSITIVE -> target > 0;
      case AMOUNTS -> target >= 0;
      case CHANCE, CHANCES -> target >= 0 && target <= 1;
      case CLASS, CLASS_OR_BINARY -> target >= 0 && target == (int) target;
      case GRADES -> target >= 0 && target <= MAX_GRADE;
    };
  }

  boolean takesSeveral() {
    return this == NUMBERS || this == AMOUNTS || this == POSITIVE || this == CHANCES;
  }

  public boolean areClasses() {
    return this == CLASS || this == CLASS_OR_BINARY;
  }
}
