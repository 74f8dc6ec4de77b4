package dev.cordwood.learners.terms;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.state.StoredIds;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/// The terms that a [TermSelector] has chosen, and the way from documents to their counts. It is
/// immutable and thread-safe.
public final class TermSelection {
  private static final StoredIds<Tokens> TOKENS =
      new StoredIds<>(
          Map.of(
              Tokens.WORDS, "WORDS",
              Tokens.SPACED, "SPACED",
              Tokens.CHARACTERS, "CHARACTERS"));

  private static final StateFormat FORMAT = new StateFormat("term-selection", 1);

  private final Ngrams ngrams;
  private final List<Term> terms;
  private final int candidateCount;
  private final Schema schema;
  private final Map<String, Integer> ranks = new HashMap<>();

  TermSelection(Ngrams ngrams, List<Term> terms, int candidateCount, List<String> classNames) {
    this.ngrams = ngrams;
    this.terms = List.copyOf(terms);
    this.candidateCount = candidateCount;
    this.schema = Schema.of(terms.stream().map(Term::text).toList()).withClasses(classNames);
    terms.forEach(term -> ranks.put(term.text(), ranks.size()));
  }

  /// Reads a file that [#save] wrote.
  ///
  /// @throws DataException if it is damaged, too new or of another learner
  /// @throws UncheckedIOException if it cannot be read
  public static TermSelection load(Path file) {
    return StateFormat.readFile(file, TermSelection::fromBytes);
  }

  /// As [#load], from the result of [#toBytes].
  public static TermSelection fromBytes(byte[] saved) {
    return FORMAT.read(
        saved,
        in ->
            new TermSelection(
                new Ngrams(in.readEnum(TOKENS), in.readInt(), in.readInt()),
                in.readList(() -> readTerm(in)),
                in.readInt(),
                in.readStrings()));
  }

  /// The chosen terms, best first. That is also the order of the columns that it gives.
  public List<Term> terms() {
    return terms;
  }

  /// The number of terms that there were to choose from.
  public int candidateCount() {
    return candidateCount;
  }

  /// The terms as features, and the classes that they were chosen for, in sorted order.
  public Schema schema() {
    return schema;
  }

  /// How often each chosen term occurs in each text.
  public TermCounts transform(List<String> texts) {
    CountsBuilder counts = new CountsBuilder();
    for (String text : texts) {
      ngrams.forEachIn(text, term -> add(counts, ranks.getOrDefault(term, -1), 1));
      counts.endDocument();
    }
    return counts.build(schema.featureNames());
  }

  /// The columns of the chosen terms, which are found by their text. Those that `counts` lacks are
  /// 0.
  ///
  /// @throws DataException if it has none of them
  public TermCounts transform(TermCounts counts) {
    int[] rankOf = counts.terms().stream().mapToInt(term -> ranks.getOrDefault(term, -1)).toArray();
    if (counts.terms().stream().noneMatch(ranks::containsKey)) {
      throw new DataException("the counts have none of the chosen terms");
    }
    CountsBuilder chosen = new CountsBuilder();
    for (int document = 0; document < counts.documentCount(); document++) {
      counts.forEachIn(document, (column, value) -> add(chosen, rankOf[column], value));
      chosen.endDocument();
    }
    return chosen.build(schema.featureNames());
  }

  /// The selection in a versioned form that later releases read.
  public byte[] toBytes() {
    return FORMAT.write(
        out -> {
          out.writeEnum(TOKENS, ngrams.tokens());
          out.writeInt(ngrams.shortest());
          out.writeInt(ngrams.longest());
          out.writeList(terms, term -> writeTerm(out, term));
          out.writeInt(candidateCount);
          out.writeStrings(schema.classNames());
        });
  }

  /// Writes [#toBytes] to a file, which appears whole or not at all.
  ///
  /// @throws UncheckedIOException if the file cannot be written
  public void save(Path file) {
    StateFormat.writeFile(file, toBytes());
  }

  private static void add(CountsBuilder counts, int rank, double value) {
    if (rank >= 0) {
      counts.add(rank, value);
    }
  }

  private static void writeTerm(StateWriter out, Term term) {
    out.writeString(term.text());
    out.writeInt(term.column());
    out.writeInt(term.documentCount());
    out.writeDouble(term.documentShare());
    out.writeDouble(term.idf());
    out.writeDouble(term.chiSquared());
    out.writeDouble(term.score());
  }

  private static Term readTerm(StateReader in) {
    return new Term(
        in.readString(),
        in.readInt(),
        in.readInt(),
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        in.readDouble());
  }
}
