package dev.cordwood.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Delimited text: CSV, TSV and their kin.
final class DelimitedSource implements Source {
  private static final int SAMPLE_LINES = 200;
  private static final Pattern EXCEL_SEPARATOR = Pattern.compile("\"?sep=([^\"\r\n])\"?\\R");

  private final TextChunker chunker;
  private final String name;
  private final char delimiter;
  private final CsvHeader header;
  private final NumberParser numbers;
  private final List<String> notes = new ArrayList<>();

  DelimitedSource(TextChunker chunker, String name, TableOptions options) throws IOException {
    this.chunker = chunker;
    this.name = name;
    CsvSample sample = sample(options.delimiter);
    long sampleStart = chunker.line();
    this.delimiter = sample.delimiter();
    this.header =
        CsvHeader.find(sample, options, line -> name + ", line " + (sampleStart + line - 1));
    this.numbers =
        options.decimalMark == null
            ? new NumberParser(sample.decimalMark(), false)
            : new NumberParser(
                options.decimalMark == ',' ? NumberParser.Mark.COMMA : NumberParser.Mark.POINT,
                true);

    chunker.skip(header.first().line() - 1);
    if (!header.first().equals(sample.rows().getFirst())) {
      notes.add("skipped the title above line " + chunker.line());
    }
    if (!header.names().isEmpty()) {
      chunker.next(1, delimiter);
    }
  }

  private CsvSample sample(@Nullable Character declared) throws IOException {
    Character known = declared;
    Matcher separatorLine = EXCEL_SEPARATOR.matcher(chunker.peek(1));
    if (separatorLine.matches()) {
      chunker.skip(1);
      known = declared == null ? separatorLine.group(1).charAt(0) : declared;
    }
    String text = chunker.peek(SAMPLE_LINES);
    if (text.isBlank()) {
      throw new TableException(name + " is empty");
    }
    if (text.chars().limit(1000).filter(c -> c < '\t').count() > 10) {
      throw new TableException(name + " is binary data, not a text table");
    }
    CsvSample sample = known == null ? CsvSample.splitBest(text) : CsvSample.split(text, known);
    if (sample.rows().isEmpty()) {
      throw new TableException(name + ", line " + chunker.line() + " is not valid CSV");
    }
    return sample;
  }

  @Override
  public List<String> names() {
    return header.names();
  }

  @Override
  public int columnCount() {
    return header.width();
  }

  @Override
  public List<String> notes() {
    return notes;
  }

  @Override
  public @Nullable Chunk next(Selection selection, int maxRows) throws IOException {
    TextChunker.Text text = chunker.next(maxRows, delimiter);
    return text == null
        ? null
        : () -> new CsvDecoder(name, header, numbers, selection, text).decode(delimiter);
  }

  @Override
  public OptionalDouble progress() throws IOException {
    return chunker.progress.get();
  }

  @Override
  public void close() throws IOException {
    chunker.close();
  }
}
