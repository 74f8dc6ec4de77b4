package dev.cordwood.trainer.incremental;

import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;

/// All of a project but its rows and history. A change works on a copy of its own from the store,
/// so a state that has been committed is never changed again.
record ProjectState(
    String target, IncrementalSettings settings, Vocabulary vocabulary, Generations trees) {
  Schema schema() {
    return vocabulary.schema();
  }

  ExactGrower grower() {
    return new ExactGrower(vocabulary, settings);
  }

  ProjectState withSettings(IncrementalSettings changed) {
    return new ProjectState(target, changed, vocabulary, trees);
  }

  Generations grownTrees() {
    if (trees.isEmpty()) {
      throw new IllegalStateException("there is no tree yet; insert a chunk and update");
    }
    return trees;
  }

  void write(StateWriter out) {
    out.writeString(target);
    settings.write(out);
    vocabulary.write(out);
    trees.write(out);
  }

  static ProjectState read(StateReader in) {
    String target = in.readString();
    IncrementalSettings settings = IncrementalSettings.read(in);
    Vocabulary vocabulary = Vocabulary.read(in);
    return new ProjectState(target, settings, vocabulary, Generations.read(in, vocabulary));
  }
}
