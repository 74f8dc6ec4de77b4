package dev.cordwood.cli.score;

import dev.cordwood.data.support.OutputFile;
import dev.cordwood.kernels.cpu.rank.RankWarmUp;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableException;
import dev.cordwood.table.TableOptions;
import dev.cordwood.table.read.OpenTable;
import java.nio.file.Path;
import java.util.List;

/// What a large job can do on another thread while its model is read: have the first vector code
/// compiled, and open the table once, which loads the reader and its native codec.
final class HeadStart implements Runnable {
  private static final long LARGE_FILE_BYTES = 4 << 20;

  private final Path data;

  private HeadStart(Path data) {
    this.data = data;
  }

  static void take(Path data) {
    if ((data.toFile().length() >= LARGE_FILE_BYTES || data.toFile().isDirectory())
        && Runtime.getRuntime().availableProcessors() > 1) {
      Thread thread = new Thread(new HeadStart(data), "cordwood-head-start");
      thread.setDaemon(true);
      thread.start();
    }
  }

  @Override
  public void run() {
    RankWarmUp.run();
    if (OutputFile.endsIn(data, ".parquet")) {
      try (Table table = Table.open(data, TableOptions.detect())) {
        var unused = OpenTable.of(table).peekLabels(List.of(0));
      } catch (TableException unreadable) {
        // The job will say so, if it concerns a column that it uses.
      }
    }
  }
}
