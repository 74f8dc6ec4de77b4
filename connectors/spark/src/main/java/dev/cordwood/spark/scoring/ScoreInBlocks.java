package dev.cordwood.spark.scoring;

import static dev.cordwood.spark.rows.Seqs.seq;

import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeSet;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.jspecify.annotations.Nullable;
import scala.collection.immutable.IndexedSeq;
import scala.collection.immutable.Seq;

/// The logical operator: its child's rows, each with the results of some calls appended.
@SuppressWarnings("serial") // Spark's sequences and plans are serializable.
public final class ScoreInBlocks extends LogicalPlan implements CaseClass, Serializable {
  private static final long serialVersionUID = 1;

  final AppendedColumns additions;
  final LogicalPlan child;

  public ScoreInBlocks(Seq<ScoreCall> calls, Seq<Attribute> results, LogicalPlan child) {
    this.additions = new AppendedColumns(calls, results);
    this.child = child;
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
  public Seq<LogicalPlan> children() {
    return seq(List.of(child));
  }

  @Override
  public LogicalPlan withNewChildrenInternal(IndexedSeq<LogicalPlan> children) {
    return new ScoreInBlocks(additions.calls(), additions.results(), children.head());
  }

  @Override
  public List<Object> fields() {
    return List.of(additions.calls(), additions.results(), child);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ScoreInBlocks plan && fields().equals(plan.fields());
  }

  @Override
  public int hashCode() {
    return fields().hashCode();
  }
}
