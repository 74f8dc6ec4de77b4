package dev.cordwood.cli.train;

import dev.cordwood.cli.common.Choices;
import dev.cordwood.data.rows.WholeTable;
import dev.cordwood.trainer.support.JsonText;
import java.util.LinkedHashMap;
import java.util.Map;

/// The JSON report of a learner that is no forest. It starts as a forest's provenance does.
final class LearnerReport {
  private final String head;
  private final Map<String, Object> fields = new LinkedHashMap<>();

  /// `settings` is a JSON object.
  LearnerReport(TrainCommand.Learner learner, String settings, WholeTable rows) {
    this.head = "{\"trainer\":\"" + Choices.nameOf(learner) + "\",\"settings\":" + settings + ",";
    Map<String, Object> data = new LinkedHashMap<>();
    data.put("features", rows.schema().featureCount());
    data.put("rows", rows.rowCount());
    data.put("weighted", rows.labels().weights().length > 0);
    data.put("classes", rows.schema().classNames());
    fields.put("data", data);
  }

  void put(String name, Object value) {
    fields.put(name, value);
  }

  String json() {
    return head + JsonText.of(fields).substring(1);
  }
}
