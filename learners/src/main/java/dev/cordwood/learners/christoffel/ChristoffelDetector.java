package dev.cordwood.learners.christoffel;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.support.RowChecks;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/// Tells how far a row is from the shape of the rows that it has learned, of which it keeps only
/// the moments. A [ChristoffelTrainer] makes one.
///
/// Any number of threads may score at once, even while one learns: a score is by the detector as it
/// was before that call or after it. A call that fails changes nothing. Rows are row-major and must
/// be finite, or else [DataException] is thrown.
public final class ChristoffelDetector {
  private static final StateFormat FORMAT = new StateFormat("christoffel", 1);

  /// Nothing in it is changed once a detector holds it.
  private record Learned(List<Moments> members, long rowCount) {}

  private final Schema schema;
  private final DetectorSettings settings;
  private final Whitening whitening;
  private final double[] weights;
  private volatile Learned learned;

  ChristoffelDetector(
      Schema schema,
      DetectorSettings settings,
      Whitening whitening,
      List<Moments> members,
      long rowCount) {
    this.schema = schema;
    this.settings = settings;
    this.whitening = whitening;
    this.learned = new Learned(members, rowCount);
    this.weights =
        IntStream.range(0, members.size())
            .mapToDouble(member -> settings.weight(member, members.get(member).terms))
            .toArray();
  }

  /// Reads a file that [#save] wrote.
  ///
  /// @throws DataException if the file is damaged, too new or of another learner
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

  /// The number of rows learned, in training and since.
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
    RowChecks.finite(row, schema);
    return scoreAll(row)[0];
  }

  /// The score of each row, with the bits that [#score] gives, and faster.
  public double[] scoreAll(double[] rows) {
    double[] scores = new double[RowChecks.finiteRows(rows, schema.featureCount())];
    new DetectorScorer(whitening, learned.members, weights, scores.length)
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
  public synchronized void learnAll(double[] rows) {
    int count = RowChecks.finiteRows(rows, schema.featureCount());
    List<Moments> members = copyOfMembers();
    add(rows, members);
    learned = new Learned(members, learned.rowCount + count);
  }

  /// Scores each row in turn, and learns it at once unless it is an outlier. Returns the scores.
  public synchronized double[] learnInliers(double[] rows) {
    int width = schema.featureCount();
    double[] scores = new double[RowChecks.finiteRows(rows, width)];
    List<Moments> members = copyOfMembers();
    DetectorScorer scoring = new DetectorScorer(whitening, members, weights, 1);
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

  /// The detector in its stored form. One that is read from it scores and learns alike.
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
    DetectorSettings settings = DetectorSettings.read(in);
    int width = schema.featureCount();
    PolynomialTerms.requireRoom(settings.degrees(), width);
    Whitening whitening = Whitening.read(in, width);
    List<Moments> members = new ArrayList<>();
    for (int degree : settings.degrees()) {
      members.add(Moments.read(in, new PolynomialTerms(settings.basis(), degree, width)));
    }
    return new ChristoffelDetector(schema, settings, whitening, members, in.readLong());
  }
}
