package dev.cordwood.server.invocations;

import static dev.cordwood.server.limits.RequestFailure.bad;
import static dev.cordwood.table.cells.Words.count;

import dev.cordwood.server.input.InputRows;
import dev.cordwood.server.input.JsonInput;
import dev.cordwood.server.limits.RequestFailure;
import dev.cordwood.server.protocol.Incoming;
import dev.cordwood.server.protocol.Parameters;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;

/// Reads the JSON forms of an invocation.
final class JsonBody {
  private static final Set<String> OUTPUTS = Set.of("outputs", "output");

  private JsonBody() {}

  static InputRows read(JsonInput json, Parameters parameters, Incoming request) {
    BooleanSupplier takesOne = () -> request.signature().features().size() == 1;
    InputRows rows = null;
    for (String field; (field = json.nextField()) != null; ) {
      switch (field) {
        case "params" -> readParameters(json, parameters);
        case "dataframe_records", "dataframe_split", "instances", "inputs" -> {
          if (rows != null) {
            throw notOneForm();
          }
          rows =
              field.equals("dataframe_split")
                  ? split(json, takesOne)
                  : rowsOrColumns(json, field, takesOne);
        }
        default -> json.skip();
      }
    }
    if (rows == null) {
      throw notOneForm();
    }
    return rows;
  }

  /// Sets a parameter of the query or of `params`.
  static void set(Parameters parameters, String name, String value) {
    if (OUTPUTS.contains(name)) {
      for (String output : value.split(",", -1)) {
        parameters.addOutput(Parameters.outputNamed(output.strip()));
      }
    } else {
      parameters.set(name, value);
    }
  }

  private static void readParameters(JsonInput json, Parameters parameters) {
    json.requireObject("'params'");
    for (String name; (name = json.nextField()) != null; ) {
      if (OUTPUTS.contains(name) || Parameters.NAMES.contains(name)) {
        for (String value : json.isList() ? json.texts(name) : List.of(json.text(name))) {
          set(parameters, name, value);
        }
      } else {
        json.skip();
      }
    }
  }

  private static InputRows rowsOrColumns(JsonInput json, String field, BooleanSupplier takesOne) {
    return json.isObject() ? json.rows.columns(field) : json.rows.list(field, takesOne);
  }

  private static InputRows split(JsonInput json, BooleanSupplier takesOne) {
    json.requireObject("dataframe_split");
    List<String> columns = List.of();
    InputRows data = null;
    for (String field; (field = json.nextField()) != null; ) {
      switch (field) {
        case "columns" -> columns = json.texts("dataframe_split's 'columns'");
        case "data" -> data = json.rows.list("dataframe_split's 'data'", takesOne);
        default -> json.skip();
      }
    }
    if (!(data instanceof InputRows.Grid grid)) {
      throw bad("dataframe_split needs 'data', a list of lists");
    }
    if (!columns.isEmpty() && grid.rowCount() > 0 && grid.width() != columns.size()) {
      throw bad(
          "dataframe_split: row 0 has %s, but 'columns' has %d"
              .formatted(count(grid.width(), "value"), columns.size()));
    }
    return grid.named(columns);
  }

  private static RequestFailure notOneForm() {
    return bad(
        "the body must have exactly one of the fields "
            + "dataframe_records, dataframe_split, instances and inputs, as in "
            + "{\"dataframe_records\": [{\"FEATURE\": VALUE}]}");
  }
}
