package dev.cordwood.kernels.cpu.plan;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;

import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.cpu.program.Program;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;

/// Which program takes a call's rows, for each number of them up to a block. A call may be cut into
/// pieces, so that 70 rows are a strip of 64 and six lone rows.
final class Schedule {
  /// Programs are cheapest at the multiples of this.
  private static final int VECTOR_ROWS = VectorSupport.ENABLED ? VectorSupport.BYTES : Long.SIZE;

  /// The cycles that every program for lone rows spends on starting and ending one.
  private static final double ROW_OVERHEAD = 100;

  /// A program that could take part, and the cycles that it takes for a number of rows.
  record Offer(Program program, IntToDoubleFunction cost) {
    static Offer byRow(Program program, double rowCost) {
      return new Offer(program, rowCount -> rowCount * (rowCost + ROW_OVERHEAD));
    }
  }

  /// The start of a call. The rows that it leaves are scheduled as a call of their own.
  record Piece(Program program, int rowCount) {}

  /// By the rows of the call, less one.
  private final Piece[] firstPieces;

  private Schedule(Piece[] firstPieces) {
    this.firstPieces = firstPieces;
  }

  static Schedule of(Program forAll) {
    return of(forAll, BLOCK_ROWS, forAll);
  }

  /// A call of at least `minRows` rows, and any full block, goes to `forMany`; never a lone row.
  static Schedule of(Program forFew, double minRows, Program forMany) {
    double from = Math.clamp(minRows, 2, BLOCK_ROWS);
    Piece[] pieces = new Piece[BLOCK_ROWS];
    for (int count = 1; count <= BLOCK_ROWS; count++) {
      pieces[count - 1] = new Piece(count < from ? forFew : forMany, count);
    }
    return new Schedule(pieces);
  }

  /// The cheapest way for each number of rows. The first offer is for lone rows: it takes every
  /// call of one, and wins a tie.
  static Schedule cheapest(List<Offer> offers) {
    Piece[] pieces = new Piece[BLOCK_ROWS];
    double[] costs = new double[BLOCK_ROWS + 1];
    for (int count = 1; count <= BLOCK_ROWS; count++) {
      pieces[count - 1] = new Piece(offers.getFirst().program, count);
      costs[count] = offers.getFirst().cost.applyAsDouble(count);
      for (Offer offer : offers.subList(1, count == 1 ? 1 : offers.size())) {
        for (int taken : new int[] {count, count - count % VECTOR_ROWS}) {
          double cost = offer.cost.applyAsDouble(taken) + costs[count - taken];
          if (taken > 0 && cost < costs[count]) {
            costs[count] = cost;
            pieces[count - 1] = new Piece(offer.program, taken);
          }
        }
      }
    }
    return new Schedule(pieces);
  }

  Piece firstPiece(int rowCount) {
    return firstPieces[rowCount - 1];
  }

  /// For each program its largest piece, or one row for the program of lone rows. A full block's
  /// program comes first and that of lone rows next, since those matter to most callers.
  List<Piece> typicalPieces() {
    List<Piece> pieces = new ArrayList<>();
    Piece lone = firstPiece(1);
    for (int count = BLOCK_ROWS; count > 1; count--) {
      Program program = firstPiece(count).program;
      if (!program.equals(lone.program)
          && pieces.stream().noneMatch(piece -> piece.program.equals(program))) {
        pieces.add(firstPiece(count));
      }
    }
    pieces.add(Math.min(1, pieces.size()), lone);
    return pieces;
  }

  /// Replaces each program, given the rows of its [typical piece][#typicalPieces], in that order.
  Schedule map(BiFunction<Program, Integer, Program> replacer) {
    IdentityHashMap<Program, Program> replacements = new IdentityHashMap<>();
    for (Piece piece : typicalPieces()) {
      replacements.put(piece.program, replacer.apply(piece.program, piece.rowCount));
    }
    Piece[] pieces = new Piece[BLOCK_ROWS];
    for (int i = 0; i < pieces.length; i++) {
      Program program = firstPieces[i].program;
      pieces[i] = new Piece(replacements.getOrDefault(program, program), firstPieces[i].rowCount);
    }
    return new Schedule(pieces);
  }
}
