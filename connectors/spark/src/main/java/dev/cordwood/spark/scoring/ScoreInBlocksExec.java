package dev.cordwood.spark.scoring;

import static dev.cordwood.spark.rows.Seqs.seq;

import java.io.Serializable;
import java.util.List;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeSet;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.plans.physical.Partitioning;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.metric.SQLMetric;
import org.apache.spark.sql.execution.metric.SQLMetrics;
import org.jspecify.annotations.Nullable;
import scala.collection.Iterator;
import scala.collection.immutable.IndexedSeq;
import scala.collection.immutable.Map;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;
import scala.reflect.ClassTag;
import scala.runtime.AbstractFunction1;

/// The physical form of [ScoreInBlocks]. Rows keep their partition and order.
@SuppressWarnings("serial") // Spark's sequences and maps are serializable.
public final class ScoreInBlocksExec extends SparkPlan implements CaseClass {
  private static final long serialVersionUID = 1;
  private static final String ROWS = "numOutputRows";
  private static final String BLOCKS = "numBlocks";

  private final AppendedColumns additions;
  private final SparkPlan child;
  private @Nullable Map<String, SQLMetric> metrics;

  public ScoreInBlocksExec(Seq<ScoreCall> calls, Seq<Attribute> results, SparkPlan child) {
    this.additions = new AppendedColumns(calls, results);
    this.child = child;
  }

  @Override
  public RDD<InternalRow> doExecute() {
    Task task = new Task(additions, child.output(), longMetric(ROWS), longMetric(BLOCKS));
    return child.execute().mapPartitions(task, true, ClassTag.apply(InternalRow.class));
  }

  @Override
  public synchronized Map<String, SQLMetric> metrics() {
    if (metrics == null) {
      metrics =
          new Map.Map2<>(
              ROWS,
              SQLMetrics.createMetric(sparkContext(), "number of output rows"),
              BLOCKS,
              SQLMetrics.createMetric(sparkContext(), "number of blocks"));
    }
    return metrics;
  }

  @Override
  public Partitioning outputPartitioning() {
    return child.outputPartitioning();
  }

  @Override
  public Seq<SortOrder> outputOrdering() {
    return child.outputOrdering();
  }

  @Override
  public Seq<Attribute> output() {
    return additions.after(child.output());
  }

  @Override
  public AttributeSet producedAttributes() {
    return additions.produced();
  }

  @Override
  public Seq<SparkPlan> children() {
    return seq(List.of(child));
  }

  @Override
  public SparkPlan withNewChildrenInternal(IndexedSeq<SparkPlan> children) {
    return new ScoreInBlocksExec(additions.calls(), additions.results(), children.head());
  }

  @Override
  public List<Object> fields() {
    return List.of(additions.calls(), additions.results(), child);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ScoreInBlocksExec plan && fields().equals(plan.fields());
  }

  @Override
  public int hashCode() {
    return fields().hashCode();
  }

  private static final class Task
      extends AbstractFunction1<Iterator<InternalRow>, Iterator<InternalRow>>
      implements Serializable {
    private static final long serialVersionUID = 1;

    private final AppendedColumns additions;
    private final Seq<Attribute> columns;
    private final SQLMetric rows;
    private final SQLMetric blocks;

    Task(AppendedColumns additions, Seq<Attribute> columns, SQLMetric rows, SQLMetric blocks) {
      this.additions = additions;
      this.columns = columns;
      this.rows = rows;
      this.blocks = blocks;
    }

    @Override
    public Iterator<InternalRow> apply(Iterator<InternalRow> input) {
      return CollectionConverters.asScala(
          new ScoredRows(
              input,
              columns,
              additions,
              count -> {
                rows.add((long) count);
                blocks.add(1L);
              }));
    }
  }
}
