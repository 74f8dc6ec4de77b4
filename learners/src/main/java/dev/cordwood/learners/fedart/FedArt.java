package dev.cordwood.learners.fedart;

import static java.util.Objects.requireNonNullElse;

import dev.cordwood.learners.fitting.Classes;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.support.RowChecks;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// A classifier made of codes: boxes in feature space that each have a class. With
/// [SharedUnits#forClustering] it is a clustering, and each code is a cluster. It is also the only
/// thing that passes between the members of a federation. Immutable and thread-safe.
///
/// The server builds a model without codes. In each round, every client calls [#learn] on the
/// server's latest model, and the server passes their results to [#merge].
public final class FedArt {
  private static final StateFormat FORMAT = new StateFormat("fedart", 2);

  private final SharedUnits units;
  private final FederationSettings settings;
  private final int roundCount;
  private final Codes codes;

  /// A client's own codes fit each of its rows, so only a merged model's codes vote.
  private final boolean isMerged;

  /// Made for the first prediction, as a client or server makes none.
  private volatile @Nullable CodeTree tree;

  private FedArt(
      SharedUnits units,
      FederationSettings settings,
      int roundCount,
      Codes codes,
      boolean isMerged) {
    this.isMerged = isMerged;
    this.units = units;
    this.settings = settings;
    this.roundCount = roundCount;
    this.codes = codes;
  }

  /// Starts the settings of a federation.
  public static Builder builder(SharedUnits units) {
    return new Builder(units);
  }

  /// The server's step: one model from the clients' models, in the order given.
  ///
  /// @throws DataException if there are none, one has no codes, or they did not start alike
  public static FedArt merge(List<FedArt> clients) {
    if (clients.isEmpty()) {
      throw new DataException("there are no clients' models to merge");
    }
    FedArt first = clients.getFirst();
    Codes sent = new Codes(first.codes.width);
    for (int index = 0; index < clients.size(); index++) {
      FedArt client = clients.get(index);
      client.requireMergeableWith(first, "model " + (index + 1));
      sent.addAll(client.codes);
    }
    Codes merged = MergedCodes.of(sent, first.settings, first.units.classCount());
    return new FedArt(first.units, first.settings, first.roundCount + 1, merged, true);
  }

  /// Reads a file that [#save] wrote.
  ///
  /// @throws DataException if the file is damaged, too new or of another learner
  public static FedArt load(Path file) {
    return StateFormat.readFile(file, FedArt::fromBytes);
  }

  /// Reads what [#toBytes] gave.
  public static FedArt fromBytes(byte[] saved) {
    return FORMAT.read(saved, FedArt::read);
  }

  /// A client's step: a model that goes on from these codes with its own rows.
  ///
  /// @param rows row-major, and all finite
  /// @param classes each row's place in the schema's class names
  /// @throws DataException if the rows or classes do not fit the units
  public FedArt learn(double[] rows, int[] classes) {
    if (!units.hasClasses()) {
      throw new DataException("the federation clusters, so its rows take no classes");
    }
    Classes.require(classes, RowChecks.finiteRows(rows, schema().featureCount()), schema());
    return learn(new Codes(codes.width, units.complementCode(rows), classes));
  }

  /// A client's step in a federation that clusters.
  ///
  /// @param rows row-major, and all finite
  /// @throws DataException if the rows do not fit the units, or the units have classes
  public FedArt learn(double[] rows) {
    if (units.hasClasses()) {
      throw new DataException("the federation classifies, so each row needs a class");
    }
    int rowCount = RowChecks.finiteRows(rows, schema().featureCount());
    return learn(new Codes(codes.width, units.complementCode(rows), new int[rowCount]));
  }

  private FedArt learn(Codes inputs) {
    Codes learned = new Codes(codes.width);
    for (Regions.Region region : Regions.of(inputs, codes, settings.regionSize())) {
      FusionArt client =
          new FusionArt(
              region.codes(),
              region.inputs(),
              settings,
              settings.clientVigilance(),
              units.classCount());
      client.learn();
      client.countSupports();
      learned.addAll(region.codes());
    }
    return new FedArt(units, settings, roundCount, learned, false);
  }

  /// The class of the code that a row activates most, or in a merged model the one that the most
  /// active codes [vote][Builder#votingCodes] for. In a clustering, the number of that first code.
  ///
  /// @throws IllegalStateException if the model has no codes yet
  public int predict(double[] row) {
    if (codeCount() == 0) {
      throw new IllegalStateException("the model has learned nothing yet");
    }
    RowChecks.finite(row, schema());
    Codes input = new Codes(codes.width, units.complementCode(row), new int[1]);
    int voters = isMerged ? Vote.voterCount(codeCount(), settings.votingCodes()) : 1;
    return voters == 1
        ? classOf(tree().mostActive(input, 1).codes[0])
        : Vote.winner(codes, tree().mostActive(input, voters + 1), units.classCount());
  }

  /// The features and the classes, of which a clustering has none.
  public Schema schema() {
    return units.schema();
  }

  /// The number of merges that led to this model.
  public int roundCount() {
    return roundCount;
  }

  /// The number of codes.
  public int codeCount() {
    return codes.count();
  }

  /// A code's weights: the lower corner of its box, as shares of the features' ranges, and then one
  /// minus the upper corner.
  public double[] weights(int code) {
    Objects.checkIndex(code, codeCount());
    return IntStream.range(0, codes.width).mapToDouble(i -> codes.weight(code, i)).toArray();
  }

  /// A code's class, which in a clustering is its own number.
  public int classOf(int code) {
    Objects.checkIndex(code, codeCount());
    return units.hasClasses() ? codes.classOf(code) : code;
  }

  /// The model in its stored form: the units, the settings and the codes.
  public byte[] toBytes() {
    // Version 1 is kept where it serves, so that members may be on an earlier release.
    int version = units.hasClasses() && settings.fitVersion1() ? 1 : 2;
    return FORMAT.write(
        version,
        out -> {
          units.write(out);
          settings.write(out, version);
          out.writeInt(roundCount);
          codes.write(out);
          if (version > 1) {
            codes.writeSupports(out);
            out.writeBoolean(isMerged);
          }
        });
  }

  /// Writes [#toBytes] to a file that appears whole or not at all.
  public void save(Path file) {
    StateFormat.writeFile(file, toBytes());
  }

  private CodeTree tree() {
    CodeTree made = tree;
    if (made == null) {
      made = new CodeTree(codes, settings.choice());
      tree = made;
    }
    return made;
  }

  private void requireMergeableWith(FedArt first, String name) {
    if (codeCount() == 0) {
      throw new DataException(name + " has learned nothing");
    }
    if (!units.equals(first.units) || !settings.equals(first.settings)) {
      throw new DataException(
          name + " has other units or settings than model 1; all must start from the same model");
    }
    if (roundCount != first.roundCount) {
      throw new DataException(
          "%s is for round %d, and model 1 for round %d"
              .formatted(name, roundCount + 1, first.roundCount + 1));
    }
  }

  private static FedArt read(StateReader in) {
    SharedUnits units = SharedUnits.read(in);
    FederationSettings settings = FederationSettings.read(in, in.version());
    int roundCount = in.readInt();
    in.require(roundCount >= 0, "its round count is " + roundCount);
    Codes codes = Codes.read(in, units.codeWidth(), units.classCount());
    if (in.version() > 1) {
      codes.readSupports(in);
    }
    return new FedArt(units, settings, roundCount, codes, in.version() > 1 && in.readBoolean());
  }

  /// The settings of a federation. [#build] throws [IllegalArgumentException] for a bad one.
  public static final class Builder {
    private final SharedUnits units;
    private @Nullable Double clientVigilance;
    private @Nullable Double serverVigilance;
    private @Nullable Integer maxEpochs;
    private @Nullable Integer regionSize;
    private @Nullable Integer votingCodes;
    private double choice = 0.1;
    private double learningRate = 1;
    private boolean matchTracking = true;

    private Builder(SharedUnits units) {
      this.units = units;
    }

    /// From 0 to 1; a higher one makes a client's boxes smaller. Default: 0, or 0.5 without match
    /// tracking, or 0.75 in a clustering.
    public Builder clientVigilance(double clientVigilance) {
      this.clientVigilance = clientVigilance;
      return this;
    }

    /// From 0 to 1; a higher one merges fewer codes. Default: 0.99, or 0.8 without match tracking,
    /// or 0.6 in a clustering.
    public Builder serverVigilance(double serverVigilance) {
      this.serverVigilance = serverVigilance;
      return this;
    }

    /// The α in a code's activation, `|x ∧ w| / (α + |w|)`. Default: 0.1.
    public Builder choice(double choice) {
      this.choice = choice;
      return this;
    }

    /// The share of the way that a box stretches towards an input. Default: 1.
    public Builder learningRate(double learningRate) {
      this.learningRate = learningRate;
      return this;
    }

    /// Whether a winner of the wrong class raises the vigilance for that input. Without it, the
    /// class counts for half of a code's activation while learning. Default: true.
    public Builder matchTracking(boolean matchTracking) {
      this.matchTracking = matchTracking;
      return this;
    }

    /// The most passes over the inputs; learning stops sooner once the codes settle. Default: 100,
    /// or 5 without match tracking.
    public Builder maxEpochs(int maxEpochs) {
      this.maxEpochs = maxEpochs;
      return this;
    }

    /// The most rows, or at the server codes, that learn together. More are cut into regions of the
    /// feature space, which keeps a round's time in proportion to the rows. 0 is no limit. Default:
    /// 1,024, or 0 in a clustering, as no cluster reaches across regions.
    public Builder regionSize(int regionSize) {
      this.regionSize = regionSize;
      return this;
    }

    /// The most codes that vote on a row's class in a merged model; one of few codes has fewer.
    /// With 1 the winner takes all, as it must in a clustering. Default: 8.
    public Builder votingCodes(int votingCodes) {
      this.votingCodes = votingCodes;
      return this;
    }

    /// The model without codes that all clients start from.
    public FedArt build() {
      boolean clusters = !units.hasClasses();
      FederationSettings settings =
          new FederationSettings(
              requireNonNullElse(clientVigilance, clusters ? 0.75 : matchTracking ? 0 : 0.5),
              requireNonNullElse(serverVigilance, clusters ? 0.6 : matchTracking ? 0.99 : 0.8),
              choice,
              learningRate,
              matchTracking,
              requireNonNullElse(maxEpochs, matchTracking ? 100 : 5),
              requireNonNullElse(regionSize, clusters ? 0 : 1024),
              requireNonNullElse(votingCodes, clusters ? 1 : 8));
      if (clusters && settings.votingCodes() > 1) {
        throw new IllegalArgumentException("a clustering has no classes for codes to vote on");
      }
      return new FedArt(units, settings, 0, new Codes(units.codeWidth()), false);
    }
  }
}
