package dev.cordwood.learners.christoffel;

import dev.cordwood.kernels.train.Draws;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.RowChecks;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/// Tells how far a row is from the shape of the rows that it has learned, of which it keeps only
/// the moments. A detector comes from a [Builder] already fitted.
///
/// Any number of threads may score at once, even during an update: a call sees the detector as it
/// was before the update or after it. An update that fails changes nothing. Rows are row-major and
/// must be finite, or else [DataException] is thrown.
public final class ChristoffelDetector {
  private static final StateFormat FORMAT = new StateFormat("christoffel", 1);

  /// Nothing in it is changed once a detector holds it.
  private record Learned(List<Moments> members, long rowCount) {}

  private final Schema schema;
  private final Settings settings;
  private final Whitening whitening;
  private final double[] weights;
  private volatile Learned learned;

  private ChristoffelDetector(
      Schema schema, Settings settings, Whitening whitening, Learned learned) {
    this.schema = schema;
    this.settings = settings;
    this.whitening = whitening;
    this.learned = learned;
    this.weights =
        IntStream.range(0, learned.members.size())
            .mapToDouble(member -> settings.weight(member, learned.members.get(member).terms))
            .toArray();
  }

  /// DyCF: the score is the Christoffel polynomial of one degree over its [Regularization], and an
  /// outlier's is above 1.
  public static Builder dycf(int degree) {
    return new Builder(List.of(degree), false);
  }

  /// DyCG: the score is the mean growth of DyCF's score from each degree to the next, and an
  /// outlier's is above 0. Give two or more rising degrees, or none for 2 and 8.
  public static Builder dycg(int... degrees) {
    return new Builder(degrees.length == 0 ? List.of(2, 8) : boxed(degrees), true);
  }

  /// Bagged DyCF: the score is the mean of several members of one degree, and an outlier's is above
  /// 1. They differ only by [Builder#sampleRows].
  public static Builder bagged(int degree, int members) {
    return new Builder(Collections.nCopies(Settings.memberCount(members), degree), false);
  }

  /// Bagged DyCF with one member for each of the degrees.
  public static Builder bagged(int[] degrees) {
    return new Builder(boxed(degrees), false);
  }

  /// Reads a file that [#save] wrote.
  public static ChristoffelDetector load(Path file) {
    return StateFormat.readFile(file, ChristoffelDetector::fromBytes);
  }

  /// Reads what [#toBytes] gave.
  public static ChristoffelDetector fromBytes(byte[] saved) {
    return FORMAT.read(saved, ChristoffelDetector::read);
  }

  /// The features of a row.
  public Schema schema() {
    return schema;
  }

  /// The degree of each member.
  public List<Integer> degrees() {
    return settings.degrees();
  }

  /// The number of rows that it was fitted to and updated with.
  public long rowCount() {
    return learned.rowCount;
  }

  /// Whether a moment matrix was singular when it was last inverted; see [MatrixInversion].
  public boolean isSingular() {
    return learned.members.stream().anyMatch(Moments::isSingular);
  }

  /// The score above which a row is an outlier: 0 for DyCG, and else 1.
  public double threshold() {
    return settings.growth() ? 0 : 1;
  }

  /// One row's score, which grows with its novelty and may be infinite.
  public double score(double[] row) {
    RowChecks.finite(row, schema.featureCount());
    return scoreRows(row)[0];
  }

  /// The score of each row, with the bits that [#score] gives, and faster.
  public double[] scoreRows(double[] rows) {
    double[] scores = new double[RowChecks.finiteRows(rows, schema.featureCount())];
    new Scoring(whitening, learned.members, weights, scores.length)
        .score(rows, 0, scores.length, scores);
    return scores;
  }

  /// Whether a row's score is above the [#threshold].
  public boolean isOutlier(double[] row) {
    return score(row) > threshold();
  }

  /// A value that is negative for an outlier: minus the score for DyCG, and else `1 / score - 1`.
  public double decision(double[] row) {
    return settings.growth() ? -score(row) : 1 / score(row) - 1;
  }

  /// Learns all of some further rows.
  public synchronized void update(double[] rows) {
    int count = RowChecks.finiteRows(rows, schema.featureCount());
    List<Moments> members = copyOfMembers();
    add(rows, members);
    learned = new Learned(members, learned.rowCount + count);
  }

  /// Scores each row in turn, and learns it at once unless it is an outlier. Returns the scores.
  public synchronized double[] updateWithInliers(double[] rows) {
    int width = schema.featureCount();
    double[] scores = new double[RowChecks.finiteRows(rows, width)];
    List<Moments> members = copyOfMembers();
    Scoring scoring = new Scoring(whitening, members, weights, 1);
    long count = learned.rowCount;
    for (int row = 0; row < scores.length; row++) {
      scoring.score(rows, row, row + 1, scores);
      if (scores[row] <= threshold()) {
        add(Arrays.copyOfRange(rows, row * width, (row + 1) * width), members);
        count++;
      }
    }
    learned = new Learned(members, count);
    return scores;
  }

  /// The detector in its stored form. One that is read from it scores and updates alike.
  public byte[] toBytes() {
    Learned now = learned;
    return FORMAT.write(
        out -> {
          out.writeSchema(schema);
          settings.write(out);
          whitening.write(out);
          now.members.forEach(member -> member.write(out));
          out.writeLong(now.rowCount);
        });
  }

  /// Writes [#toBytes] to a file that appears whole or not at all.
  public void save(Path file) {
    StateFormat.writeFile(file, toBytes());
  }

  private List<Moments> copyOfMembers() {
    return learned.members.stream().map(Moments::copy).toList();
  }

  private void add(double[] rows, List<Moments> members) {
    double[] whitened = whitening.apply(rows);
    members.forEach(member -> member.add(whitened, settings.updateRule(), settings.inversion()));
  }

  private static ChristoffelDetector read(StateReader in) {
    Schema schema = in.readSchema();
    Settings settings = Settings.read(in);
    int width = schema.featureCount();
    Terms.requireRoom(settings.degrees(), width);
    Whitening whitening = Whitening.read(in, width);
    List<Moments> members = new ArrayList<>();
    for (int degree : settings.degrees()) {
      members.add(Moments.read(in, new Terms(settings.basis(), degree, width)));
    }
    return new ChristoffelDetector(
        schema, settings, whitening, new Learned(members, in.readLong()));
  }

  private static List<Integer> boxed(int[] degrees) {
    return Arrays.stream(degrees).boxed().toList();
  }

  /// A detector's settings. A bad one throws [IllegalArgumentException] at once.
  public static final class Builder {
    private final List<Integer> degrees;
    private final boolean growth;
    private PolynomialBasis basis = PolynomialBasis.MONOMIAL;
    private Regularization regularization = Regularization.VU_C;
    private double constant = 1;
    private MatrixInversion inversion = MatrixInversion.CHOLESKY;
    private UpdateRule updateRule = UpdateRule.INVERSE;
    private int sampleRows = Integer.MAX_VALUE;
    private long seed;

    private Builder(List<Integer> degrees, boolean growth) {
      this.degrees = Settings.checkedDegrees(degrees, growth);
      this.growth = growth;
    }

    /// The polynomials that terms are made of. Default: [PolynomialBasis#MONOMIAL].
    public Builder basis(PolynomialBasis basis) {
      this.basis = basis;
      return this;
    }

    /// What a score is measured against. Default: [Regularization#VU_C].
    public Builder regularization(Regularization regularization) {
      this.regularization = regularization;
      return this;
    }

    /// The `C` of [Regularization#VU_C] and [Regularization#CONSTANT]. Default: 1.
    public Builder constant(double constant) {
      this.constant = Checks.positive("the constant", constant);
      return this;
    }

    /// How the moment matrix is inverted. Default: [MatrixInversion#CHOLESKY].
    public Builder inversion(MatrixInversion inversion) {
      this.inversion = inversion;
      return this;
    }

    /// How the inverse follows updates. Default: [UpdateRule#INVERSE].
    public Builder updateRule(UpdateRule updateRule) {
      this.updateRule = updateRule;
      return this;
    }

    /// Fits each member to its own sample of this many rows, drawn without replacement. Updates go
    /// to all members. Default: all rows.
    public Builder sampleRows(int sampleRows) {
      this.sampleRows = Checks.atLeast("the number of rows in a sample", sampleRows, 1);
      return this;
    }

    /// Decides the samples. Default: 0.
    public Builder seed(long seed) {
      this.seed = seed;
      return this;
    }

    /// Checks that a detector for rows of this width would fit, as [#fit] does first.
    ///
    /// @throws DataException if it would have more than 4,096 terms, or exhaust the heap
    public Builder requireRoomFor(int featureCount) {
      Terms.requireRoom(degrees, featureCount);
      return this;
    }

    /// Fits a detector to rows whose features have no names.
    public ChristoffelDetector fit(double[] rows, int featureCount) {
      return fit(rows, Schema.of(featureCount));
    }

    /// Fits a detector to rows.
    public ChristoffelDetector fit(double[] rows, Schema schema) {
      int width = schema.featureCount();
      Terms.requireRoom(degrees, width);
      int rowCount = RowChecks.finiteRows(rows, width);
      Whitening whitening = Whitening.of(rows, width);
      double[] whitened = whitening.apply(rows);
      List<Moments> members = new ArrayList<>();
      for (int degree : degrees) {
        double[] sample = sample(whitened, width, Draws.bits(seed, members.size()));
        members.add(Moments.of(new Terms(basis, degree, width), sample, inversion));
      }
      Settings settings =
          new Settings(degrees, growth, basis, regularization, constant, inversion, updateRule);
      return new ChristoffelDetector(schema, settings, whitening, new Learned(members, rowCount));
    }

    /// Takes each row with the chance that the places left have among the rows left.
    private double[] sample(double[] rows, int width, long key) {
      int rowCount = rows.length / width;
      if (sampleRows >= rowCount) {
        return rows;
      }
      double[] sample = new double[sampleRows * width];
      for (int row = 0, taken = 0; taken < sampleRows; row++) {
        if (Draws.unit(key, row) * (rowCount - row) < sampleRows - taken) {
          System.arraycopy(rows, row * width, sample, taken++ * width, width);
        }
      }
      return sample;
    }
  }
}
