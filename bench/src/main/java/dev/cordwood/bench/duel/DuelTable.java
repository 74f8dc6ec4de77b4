package dev.cordwood.bench.duel;

import static dev.cordwood.bench.support.MarkdownTable.number;

import dev.cordwood.bench.support.Forks;
import dev.cordwood.bench.support.MarkdownTable;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;

/// A table of duels. Each line shows the worst of its duels, and most have only one.
///
/// @param baseline the heading of the baseline's times
public record DuelTable(String title, String baseline, List<List<Duel>> lines) {
  /// One line for each duel.
  public static DuelTable of(String title, String baseline, List<Duel> duels) {
    return new DuelTable(title, baseline, duels.stream().map(List::of).toList());
  }

  public List<Duel> duels() {
    return lines.stream().flatMap(List::stream).toList();
  }

  /// Runs the duels that have not run yet. Those that cannot are named below the table.
  public String render(Duels run) {
    MarkdownTable table =
        new MarkdownTable(
            "Model",
            "Call",
            "Cordwood:",
            baseline + ":",
            "Speed-up:",
            "In each fork",
            "Bytes a call:");
    Set<String> notes = new LinkedHashSet<>();
    boolean isEmpty = true;
    for (List<Duel> line : lines) {
      List<Duel> absent = line.stream().filter(duel -> run.results(duel).isEmpty()).toList();
      absent.forEach(duel -> notes.add(run.absence(duel).orElseThrow()));
      if (absent.isEmpty()) {
        table.add(cells(line, run));
        isEmpty = false;
      }
    }
    StringJoiner text = new StringJoiner("\n").add("## " + title + "\n");
    if (!isEmpty) {
      text.add(table.toString());
    }
    notes.forEach(note -> text.add(note + ".\n"));
    return text.toString();
  }

  private static String[] cells(List<Duel> line, Duels run) {
    Duel worst =
        line.stream()
            .min(Comparator.comparingDouble(duel -> DuelResult.over(run.results(duel)).speedUp()))
            .orElseThrow();
    List<DuelResult> forks = run.results(worst);
    DuelResult result = DuelResult.over(forks);
    List<DuelResult> all = line.stream().flatMap(duel -> run.results(duel).stream()).toList();
    String ratio = result.speedUp() < 10 ? "%.2f" : "%.1f";
    return new String[] {
      worst.workload().title(),
      describe(worst.challenger().job()),
      number("%,.0f ns", result.nanos()),
      number("%,.0f ns", result.baselineNanos()),
      number(ratio + "x", result.speedUp()),
      Forks.each(forks.size(), ratio, fork -> forks.get(fork).speedUp()),
      number("%,.0f", Math.ceil(DuelResult.over(all).bytesPerCall()))
    };
  }

  private static String describe(Job job) {
    String rows = job.rows() == 1 ? "1 row" : String.format(Locale.ROOT, "%,d rows", job.rows());
    return rows
        + (job.complete() ? " without NaN" : "")
        + switch (job.call()) {
          case PREDICT, SHAP, INTERACTIONS -> "";
          case TWO_THREADS -> ", `threads(2)`";
          case TWO_CALLERS -> ", two callers";
          case AGRONA -> ", direct Agrona buffer";
          case CHRONICLE -> ", mapped Chronicle file";
        };
  }
}
