package dev.cordwood.engine.json;

import java.util.ArrayList;
import java.util.List;

/// Collects a list's items: as [Numbers] while they are all numbers, else as objects.
final class ListBuilder {
  private final Numbers numbers = new Numbers();
  private final List<Object> objects = new ArrayList<>();

  void addNumber(double value) {
    if (objects.isEmpty()) {
      numbers.add(value);
    } else {
      objects.add(value);
    }
  }

  void addLong(long value) {
    if (objects.isEmpty()) {
      numbers.addLong(value);
    } else {
      objects.add((double) value);
    }
  }

  void add(Object value) {
    if (value instanceof Double number) {
      addNumber(number);
      return;
    }
    if (objects.isEmpty()) {
      for (int i = 0; i < numbers.size(); i++) {
        objects.add(numbers.get(i));
      }
    }
    objects.add(value);
  }

  Object build() {
    return objects.isEmpty() ? numbers.trimmed() : objects;
  }
}
