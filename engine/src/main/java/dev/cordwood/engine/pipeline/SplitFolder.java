package dev.cordwood.engine.pipeline;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.ExpressionGraph;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.model.Node;
import dev.cordwood.kernels.layout.Precision;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/// Rewrites a split of an expression as a split of the column that it comes from, which sends every
/// possible value the same way.
///
/// A column of labels is tried label by label, and gives a category set. A column of numbers is cut
/// into [MonotonePieces], and gives a threshold, or a set if single numbers stand out. Whatever NaN
/// turns into decides the missing side.
///
/// Where that fails, the split is folded as far back as it can be, and the expression there becomes
/// a derived column. So a scaler after PCA is still folded, onto the principal component.
final class SplitFolder {
  /// Deeper expressions are computed for each row, since proofs grow with the square of the depth.
  private static final int MAX_DEPTH = 64;

  private static final int MAX_REMEMBERED = 1 << 16;

  /// The children of a folded split that stand for the source's left and right.
  private static final int LEFT = 0;

  private static final int RIGHT = 1;

  private record Threshold(Expression tested, double value, boolean missingGoesLeft) {}

  private final InputColumns columns;
  private final Map<Expression, Expression> parents = new HashMap<>();
  private final NumberLine line;
  private final Budget budget = new Budget();
  private final Map<Expression, MonotonePieces> piecesByVariable = new HashMap<>();
  private final Map<Threshold, Node.Split> remembered = new HashMap<>();
  private final Map<Expression, Integer> derived = new LinkedHashMap<>();
  private final Set<Integer> unseenApart = new HashSet<>();

  SplitFolder(InputColumns columns, List<Ensemble> ensembles) {
    this.columns = columns;
    List<Expression> tested = ensembles.stream().flatMap(each -> each.features.stream()).toList();
    List<Expression> all = ExpressionGraph.closure(tested);
    all.forEach(this::findParent);
    boolean narrow =
        tested.stream().allMatch(each -> each.fitsFloat32() || holdsLabels(each))
            && all.stream().noneMatch(this::readsFloat64Input);
    this.line = new NumberLine(narrow ? Precision.FLOAT32 : Precision.FLOAT64);
  }

  /// The precision in which the folded splits must compare.
  Precision precision() {
    return line.precision();
  }

  /// The derived columns so far.
  List<Expression> derived() {
    return List.copyOf(derived.keySet());
  }

  /// The columns in which some split so far tells an unseen label from a missing one.
  Set<Integer> columnsWithUnseenApart() {
    return unseenApart;
  }

  Node.Split fold(Expression tested, Node.Split split) {
    Node.Split folded;
    if (split instanceof Node.NumericSplit numeric && !isColumn(tested)) {
      if (remembered.size() == MAX_REMEMBERED) {
        remembered.clear();
      }
      folded =
          remembered.computeIfAbsent(
              new Threshold(tested, numeric.threshold(), split.missingGoesLeft()),
              unused -> foldFarthest(tested, split));
    } else {
      folded = foldFarthest(tested, split);
    }
    return folded.left() == LEFT
        ? folded.withChildren(split.left(), split.right())
        : folded.withChildren(split.right(), split.left());
  }

  private Node.Split foldFarthest(Expression tested, Node.Split split) {
    SplitCondition test = new SplitCondition(split);
    if (isColumn(tested)) {
      return test.on(lineage(tested).getLast().index(), LEFT, RIGHT);
    }
    if (holdsLabels(tested)) {
      InputColumn column = columns.get(tested.index());
      noteUnseen(column, test.goesLeft(column.labelCount()), split.missingGoesLeft());
    }
    for (Expression variable : lineage(tested).reversed()) {
      if (!variable.equals(tested) && canBeColumn(variable) && !budget.isSpent()) {
        Node.Split folded =
            holdsLabels(variable)
                ? onLabels(columns.get(variable.index()), tested, test)
                : onNumbers(variable, tested, test);
        if (folded != null) {
          return folded;
        }
      }
    }
    return test.on(columnOf(tested), LEFT, RIGHT);
  }

  /// The set is of the labels that do not go the way of an unseen one.
  private Node.@Nullable Split onLabels(
      InputColumn column, Expression tested, SplitCondition test) {
    MonotonePieces function = piecesOf(column.value());
    boolean unseenGoesLeft = test.goesLeft(function.valueOf(tested, column.labelCount()));
    boolean missingGoesLeft = test.goesLeft(function.valueOf(tested, Double.NaN));
    DoubleStream.Builder members = DoubleStream.builder();
    for (int code = 0; code < column.labelCount(); code++) {
      if (budget.isSpent()) {
        return null;
      }
      if (test.goesLeft(function.valueOf(tested, code)) != unseenGoesLeft) {
        members.add(code);
      }
    }
    noteUnseen(column, unseenGoesLeft, missingGoesLeft);
    return ofSet(column.index(), members.build().toArray(), !unseenGoesLeft, missingGoesLeft);
  }

  private void noteUnseen(InputColumn column, boolean unseenGoesLeft, boolean missingGoesLeft) {
    if (unseenGoesLeft != missingGoesLeft) {
      unseenApart.add(column.index());
    }
  }

  private Node.@Nullable Split onNumbers(
      Expression variable, Expression tested, SplitCondition test) {
    MonotonePieces function = piecesOf(variable);
    Optional<NavigableSet<Long>> pieces = function.cutAt(tested, test.points(), test.isSet());
    // No split can tell the two zeros apart, as `1 / x` does.
    if (pieces.isEmpty()
        || test.goesLeft(function.valueOf(tested, -0.0))
            != test.goesLeft(function.valueOf(tested, 0.0))) {
      return null;
    }

    // The starts of runs of numbers that go one way. The ways alternate.
    List<Long> runs = new ArrayList<>(List.of(line.first()));
    boolean firstGoesLeft = test.goesLeft(function.valueOf(tested, Double.NEGATIVE_INFINITY));
    for (long start : pieces.get()) {
      boolean asFirst = test.goesLeft(function.valueOf(tested, line.at(start))) == firstGoesLeft;
      if (asFirst == (runs.size() % 2 == 0)) {
        runs.add(start);
      }
    }
    runs.add(line.last() + 1);

    boolean missingGoesLeft = test.goesLeft(function.valueOf(tested, Double.NaN));
    if (runs.size() <= 3) {
      return new Node.NumericSplit(
          columnOf(variable),
          line.at(runs.get(1) - 1),
          missingGoesLeft == firstGoesLeft,
          false,
          firstGoesLeft ? LEFT : RIGHT,
          firstGoesLeft ? RIGHT : LEFT);
    }
    double[] members = new double[(runs.size() - 1) / 2];
    Arrays.setAll(members, i -> onlyNumberOf(runs.get(2 * i + 1), runs.get(2 * i + 2)));
    return Arrays.stream(members).allMatch(Double::isFinite)
        ? ofSet(columnOf(variable), members, !firstGoesLeft, missingGoesLeft)
        : null;
  }

  private double onlyNumberOf(long start, long next) {
    return start + 1 == next ? line.at(start) : Double.NaN;
  }

  private Node.Split ofSet(
      int column, double[] members, boolean membersGoLeft, boolean missingGoesLeft) {
    // A member takes an eighth of the memory of a cut.
    budget.keep(members.length / 8);
    int ifMember = membersGoLeft ? LEFT : RIGHT;
    int others = membersGoLeft ? RIGHT : LEFT;
    boolean missingIsMember = missingGoesLeft == membersGoLeft;
    return members.length == 0
        ? new Node.NumericSplit(
            column, Double.POSITIVE_INFINITY, !missingIsMember, false, others, ifMember)
        : new Node.CategorySplit(column, members, missingIsMember, ifMember, others);
  }

  private MonotonePieces piecesOf(Expression variable) {
    return piecesByVariable.computeIfAbsent(
        variable, unused -> new MonotonePieces(variable, line, budget));
  }

  private int columnOf(Expression variable) {
    return variable.operation() == Operation.INPUT
        ? variable.index()
        : derived.computeIfAbsent(variable, unused -> columns.size() + derived.size());
  }

  /// Whether the expression is a column of numbers just as the kernels read it.
  private boolean isColumn(Expression expression) {
    boolean isKernelsCast =
        expression.operation() == Operation.CAST && precision() == Precision.FLOAT32;
    Expression read = isKernelsCast ? expression.operand(0) : expression;
    return read.operation() == Operation.INPUT && !holdsLabels(read);
  }

  private boolean canBeColumn(Expression variable) {
    return precision() == Precision.FLOAT64
        || variable.fitsFloat32()
        || variable.operation() == Operation.INPUT;
  }

  private boolean holdsLabels(Expression expression) {
    return expression.operation() == Operation.INPUT
        && columns.get(expression.index()).labelCount() > 0;
  }

  private boolean readsFloat64Input(Expression user) {
    return user.operation() != Operation.CAST
        && user.operands().stream()
            .anyMatch(each -> each.operation() == Operation.INPUT && !holdsLabels(each));
  }

  /// The expression, and then each other that it is a function of alone, nearest first.
  private List<Expression> lineage(Expression expression) {
    List<Expression> lineage = new ArrayList<>();
    for (Expression each = expression;
        each != null && lineage.size() < MAX_DEPTH;
        each = parents.get(each)) {
      lineage.add(each);
    }
    return lineage;
  }

  /// A parent is the nearest expression through which all paths from the inputs pass.
  private void findParent(Expression expression) {
    List<Expression> common = null;
    for (Expression operand : expression.operands()) {
      if (operand.isConstant()) {
        continue;
      }
      if (common == null) {
        common = lineage(operand);
      } else if (!common.isEmpty()) {
        common.retainAll(lineage(operand));
      }
    }
    if (common != null && !common.isEmpty()) {
      parents.put(expression, common.getFirst());
    }
  }
}
