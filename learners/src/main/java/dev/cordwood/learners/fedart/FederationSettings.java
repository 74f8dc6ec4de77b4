package dev.cordwood.learners.fedart;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.support.Checks;

/// The settings that a federation's members share. [FedArt.Builder] says what they mean.
record FederationSettings(
    double clientVigilance,
    double serverVigilance,
    double choice,
    double learningRate,
    boolean matchTracking,
    int maxEpochs,
    int regionSize,
    int votingCodes) {
  FederationSettings {
    Checks.fromZeroToOne("the client vigilance", clientVigilance);
    Checks.fromZeroToOne("the server vigilance", serverVigilance);
    Checks.positive("the choice parameter", choice);
    Checks.share("the learning rate", learningRate);
    Checks.atLeast("the number of epochs", maxEpochs, 1);
    Checks.atLeast("the region size", regionSize, 0);
    Checks.atLeast("the number of voting codes", votingCodes, 1);
  }

  static FederationSettings read(StateReader in, int version) {
    return new FederationSettings(
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        in.readBoolean(),
        in.readInt(),
        version == 1 ? 0 : in.readInt(),
        version == 1 ? 1 : in.readInt());
  }

  /// Whether version 1 of the stored form, which has no regions and no vote, can hold them.
  boolean fitVersion1() {
    return regionSize == 0 && votingCodes == 1;
  }

  void write(StateWriter out, int version) {
    out.writeDouble(clientVigilance);
    out.writeDouble(serverVigilance);
    out.writeDouble(choice);
    out.writeDouble(learningRate);
    out.writeBoolean(matchTracking);
    out.writeInt(maxEpochs);
    if (version > 1) {
      out.writeInt(regionSize);
      out.writeInt(votingCodes);
    }
  }

  /// How much the class counts in a code's activation while learning; the features count the rest.
  double classShare() {
    return matchTracking ? 0 : 0.5;
  }
}
