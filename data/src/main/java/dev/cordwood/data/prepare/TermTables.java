package dev.cordwood.data.prepare;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.learners.terms.Term;
import dev.cordwood.learners.terms.TermCounts;
import dev.cordwood.learners.terms.TermSelection;
import dev.cordwood.table.TableWriter;
import dev.cordwood.trainer.support.JsonText;
import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/// What `terms` writes: the list of the chosen terms, and the documents as their counts.
public record TermTables(TermSelection selection) {
  private static final List<String> MEASURES = List.of("documents", "idf", "chi_squared", "score");

  public void writeCsv(OutputStream out) throws IOException {
    TableWriter writer = TableWriter.csv(out, List.of("term"), MEASURES);
    for (Term term : selection.terms()) {
      float[] numbers = {
        (float) term.documentCount(),
        (float) term.idf(),
        (float) term.chiSquared(),
        (float) term.score()
      };
      writer.write(writer.encode(1, (unusedRow, unusedColumn) -> term.text(), numbers));
    }
    writer.finish();
  }

  public void writeJson(OutputStream out) throws IOException {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("candidates", selection.candidateCount());
    fields.put("classes", selection.schema().classNames());
    fields.put("terms", selection.terms().stream().map(TermTables::describe).toList());
    out.write((JsonText.of(fields) + "\n").getBytes(UTF_8));
  }

  /// A term's index is its place in the list, from 0. Each line ends with the last term, even at 0:
  /// readers tell the format and its width by the entries, and a text may have no term at all.
  public void writeLibsvm(Documents documents, OutputStream out) throws IOException {
    TermCounts counts = selection.transform(documents.texts);
    String lastEntry = " " + (counts.terms().size() - 1) + ":";
    StringBuilder line = new StringBuilder();
    for (int document = 0; document < counts.documentCount(); document++) {
      line.setLength(0);
      line.append(Spellings.of(documents.target(document)));
      counts.forEachIn(
          document,
          (column, count) -> line.append(' ').append(column).append(':').append((long) count));
      if (line.lastIndexOf(lastEntry) < 0) {
        line.append(lastEntry).append(0);
      }
      out.write(line.append('\n').toString().getBytes(UTF_8));
    }
  }

  private static Map<String, Object> describe(Term term) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("term", term.text());
    fields.put("documents", term.documentCount());
    fields.put("idf", term.idf());
    fields.put("chiSquared", term.chiSquared());
    fields.put("score", term.score());
    return fields;
  }
}
