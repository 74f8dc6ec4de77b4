package dev.cordwood.server.metrics;

import dev.cordwood.server.limits.ReplyStatus;
import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;

/// Writes metrics in Prometheus' text format. The only label that is not a constant is the name of
/// a served model, so no client can add a time series.
public final class PrometheusText {
  public static final String MEDIA_TYPE = "text/plain; version=0.0.4; charset=utf-8";

  /// A model as it is now.
  public record Model(String name, long version, ModelMetrics metrics) {
    String label() {
      return "model=\""
          + name.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n")
          + "\"";
    }
  }

  private final StringBuilder text = new StringBuilder();

  /// `unmatched` has the requests that named no served model.
  public PrometheusText(List<Model> models, ModelMetrics unmatched) {
    String requests = family("requests_total", "counter", "Inference requests, by status.");
    models.forEach(model -> requests(requests, model));
    requests(requests, new Model("", 0, unmatched));
    String latency =
        family(
            "request_duration_seconds", "histogram", "From a request's first byte to its reply.");
    models.forEach(model -> histogram(latency, model));
    each(models, "model_version", "gauge", "The version that is live.", Model::version);
    each(models, "rows_total", "counter", "Rows scored.", model -> model.metrics.rows.sum());
    share(
        models,
        "values",
        "missing_values",
        "Feature values",
        metrics -> metrics.values,
        metrics -> metrics.missingValues);
    share(
        models,
        "labels",
        "unseen_labels",
        "Category labels",
        metrics -> metrics.labels,
        metrics -> metrics.unseenLabels);
  }

  /// Adds a metric of the whole server.
  public PrometheusText add(String name, String type, String help, long value) {
    String family = family(name, type, help);
    text.append(family).append(' ').append(value).append('\n');
    return this;
  }

  @Override
  public String toString() {
    return text.toString();
  }

  private void requests(String family, Model model) {
    model.metrics.requests.forEach(
        (status, count) -> {
          if (count.sum() > 0 || (status == ReplyStatus.OK && !model.name.isEmpty())) {
            sample(family, model.label() + ",code=\"" + status.code + "\"", count.sum());
          }
        });
  }

  private void histogram(String family, Model model) {
    long count = 0;
    String label = model.label();
    for (int bucket = 0; bucket < model.metrics.buckets.length; bucket++) {
      count += model.metrics.buckets[bucket].sum();
      sample(family + "_bucket", label + ",le=\"" + boundOf(bucket) + "\"", count);
    }
    sample(family + "_sum", label, model.metrics.nanos.sum() / 1e9);
    sample(family + "_count", label, count);
  }

  private static String boundOf(int bucket) {
    return bucket == ModelMetrics.BUCKET_MICROS.length
        ? "+Inf"
        : BigDecimal.valueOf(ModelMetrics.BUCKET_MICROS[bucket], 6)
            .stripTrailingZeros()
            .toPlainString();
  }

  private void share(
      List<Model> models,
      String whole,
      String part,
      String subject,
      Function<ModelMetrics, LongAdder> wholeOf,
      Function<ModelMetrics, LongAdder> partOf) {
    Function<Model, Long> all = model -> wholeOf.apply(model.metrics).sum();
    Function<Model, Long> some = model -> partOf.apply(model.metrics).sum();
    String which = subject + " that were " + part.substring(0, part.indexOf('_'));
    each(models, whole + "_total", "counter", subject + " scored.", all);
    each(models, part + "_total", "counter", which + ".", some);
    each(
        models,
        part + "_ratio",
        "gauge",
        which + ", as a share since the start.",
        model -> some.apply(model) / Math.max(1.0, all.apply(model)));
  }

  private void each(
      List<Model> models,
      String name,
      String type,
      String help,
      Function<Model, ? extends Number> value) {
    String family = family(name, type, help);
    models.forEach(model -> sample(family, model.label(), value.apply(model)));
  }

  private String family(String name, String type, String help) {
    String family = "cordwood_" + name;
    text.append("# HELP ").append(family).append(' ').append(help).append('\n');
    text.append("# TYPE ").append(family).append(' ').append(type).append('\n');
    return family;
  }

  private void sample(String name, String labels, Number value) {
    text.append(name).append('{').append(labels).append("} ").append(value).append('\n');
  }
}
