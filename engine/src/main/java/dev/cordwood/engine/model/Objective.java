package dev.cordwood.engine.model;

/// What a forest's margins mean.
///
/// @param name the source library's name for the objective
/// @param task how labels follow
/// @param link turns margins into predictions
/// @param scale multiplies a margin before the link
/// @param averaged whether a margin is divided by the number of rounds before the link
public record Objective(String name, Task task, Link link, double scale, boolean averaged) {
  public Objective(String name, Task task, Link link) {
    this(name, task, link, 1, false);
  }
}
