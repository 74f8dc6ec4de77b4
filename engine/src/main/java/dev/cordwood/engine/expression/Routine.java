package dev.cordwood.engine.expression;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/// [Expression]s compiled for a small register machine. It is immutable, and the caller brings the
/// memory.
///
/// A register holds one value for each of `count` rows, so the cost of decoding an instruction is
/// shared by all of them. Register `r` of row `i` is cell `r * count + i`. The caller fills the
/// first registers with the [#arguments], and finds each result in its [#resultRegister].
public final class Routine {
  private final List<Expression> arguments = new ArrayList<>();
  private final Instruction[] instructions;
  private final int[] resultRegisters;
  private final int registerCount;

  /// Takes inputs and margins as its arguments.
  public Routine(List<Expression> results) {
    this(results, each -> each.operands().isEmpty() && !each.isConstant());
  }

  /// `isArgument` must cut the results off from all inputs and margins.
  public Routine(List<Expression> results, Predicate<Expression> isArgument) {
    Map<Expression, Integer> registers = new HashMap<>();
    Map<Expression, Expression> lastUsers = new HashMap<>();
    List<Expression> computed = new ArrayList<>();
    for (Expression each : ExpressionGraph.closure(results, isArgument)) {
      if (isArgument.test(each)) {
        registers.put(each, arguments.size());
        arguments.add(each);
      } else {
        computed.add(each);
        each.operands().forEach(operand -> lastUsers.put(operand, each));
      }
    }
    results.forEach(lastUsers::remove);

    Deque<Integer> free = new ArrayDeque<>();
    int used = arguments.size();
    this.instructions = new Instruction[computed.size()];
    for (int i = 0; i < instructions.length; i++) {
      Expression each = computed.get(i);
      int target = free.isEmpty() ? used++ : free.pop();
      registers.put(each, target);
      instructions[i] = new Instruction(each, target, registersOf(each.operands(), registers));
      for (Expression operand : each.operands()) {
        if (lastUsers.remove(operand, each)) {
          free.push(requireNonNull(registers.get(operand)));
        }
      }
    }
    this.resultRegisters = registersOf(results, registers);
    this.registerCount = used;
  }

  /// The value of an expression that depends on no row.
  static double valueOf(Expression expression) {
    Routine routine = new Routine(List.of(expression));
    double[] cells = new double[routine.registerCount];
    routine.run(cells, 1);
    return cells[routine.resultRegister(0)];
  }

  /// What the first registers must hold, in order.
  public List<Expression> arguments() {
    return arguments;
  }

  public int registerCount() {
    return registerCount;
  }

  public int instructionCount() {
    return instructions.length;
  }

  public int resultCount() {
    return resultRegisters.length;
  }

  public int resultRegister(int result) {
    return resultRegisters[result];
  }

  /// Computes the results of `count` rows. It may overwrite the arguments.
  public void run(double[] cells, int count) {
    for (Instruction instruction : instructions) {
      instruction.run(cells, count);
    }
  }

  private static int[] registersOf(List<Expression> values, Map<Expression, Integer> registers) {
    int[] found = new int[values.size()];
    for (int i = 0; i < found.length; i++) {
      found[i] = requireNonNull(registers.get(values.get(i)));
    }
    return found;
  }
}
