package dev.cordwood.table.read;

import dev.cordwood.table.cells.MissingWords;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The values of a `TableOptions`, which changes only copies. Null is found from the content.
public final class ReadSettings {
  public @Nullable Charset encoding;
  public @Nullable Character delimiter;
  public @Nullable Character decimalMark;
  public @Nullable Boolean header;
  public boolean quoting = true;
  public int skipLines;
  public int sparseWidth;
  public double absentValue;
  public boolean oneBased;
  public List<String> expectedNames = List.of();
  public MissingWords missingWords = MissingWords.USUAL;

  public ReadSettings copy() {
    ReadSettings copy = new ReadSettings();
    copy.encoding = encoding;
    copy.delimiter = delimiter;
    copy.decimalMark = decimalMark;
    copy.header = header;
    copy.quoting = quoting;
    copy.skipLines = skipLines;
    copy.sparseWidth = sparseWidth;
    copy.absentValue = absentValue;
    copy.oneBased = oneBased;
    copy.expectedNames = expectedNames;
    copy.missingWords = missingWords;
    return copy;
  }
}
