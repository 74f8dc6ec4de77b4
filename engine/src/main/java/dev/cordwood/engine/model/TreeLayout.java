package dev.cordwood.engine.model;

import dev.cordwood.kernels.layout.PackedNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;

/// Reads one tree from its root and decides where each node goes. A tree that fits one block lies
/// breadth-first; a larger one is cut into blocks that are joined by continuation nodes.
final class TreeLayout {
  /// One packed node: `node` with its link, or a continuation to the block that holds `node`.
  static final class Slot {
    final Node node;
    boolean continues;
    int link;
    private final int position;
    private final boolean hasRoom;

    private Slot(Node node, int position, boolean hasRoom) {
      this.node = node;
      this.position = position;
      this.hasRoom = hasRoom;
    }
  }

  private static final int USUAL_NODES = 512;

  private final List<Node> nodes = new ArrayList<>();
  private final int[] lefts;
  private final int[] sizes;

  /// Nodes that the root does not reach are never asked for.
  TreeLayout(int idCount, int root, IntFunction<Node> source) {
    Limits.check(idCount, Limits.MAX_TREE_NODES, "nodes in one tree");
    BitSet seen = new BitSet();
    int[] leftPositions = new int[Math.clamp(idCount, 1, USUAL_NODES)];
    nodes.add(fetch(root, idCount, seen, source));
    for (int at = 0; at < nodes.size(); at++) {
      if (at == leftPositions.length) {
        leftPositions = Arrays.copyOf(leftPositions, 2 * at);
      }
      if (nodes.get(at).body() instanceof Node.Split split) {
        leftPositions[at] = nodes.size();
        nodes.add(fetch(split.left(), idCount, seen, source));
        nodes.add(fetch(split.right(), idCount, seen, source));
      }
    }
    lefts = Arrays.copyOf(leftPositions, nodes.size());
    sizes = new int[lefts.length];
    for (int at = lefts.length - 1; at >= 0; at--) {
      sizes[at] = lefts[at] == 0 ? 1 : 1 + sizes[lefts[at]] + sizes[lefts[at] + 1];
      Node node = nodes.get(at);
      if (lefts[at] != 0 && Float.isNaN(node.cover())) {
        float cover = nodes.get(lefts[at]).cover() + nodes.get(lefts[at] + 1).cover();
        nodes.set(at, new Node(node.body(), node.sourceId(), cover, node.gain()));
      }
    }
  }

  List<Slot> slots() {
    List<Slot> slots = new ArrayList<>(lefts.length);
    addBlock(0, slots);
    for (int i = 0; i < slots.size(); i++) {
      Slot slot = slots.get(i);
      if (slot.continues) {
        slot.link = slots.size();
        addBlock(slot.position, slots);
      }
    }
    return slots;
  }

  /// Takes in whole subtrees while they fit, and splits only those that no block could hold.
  private void addBlock(int root, List<Slot> slots) {
    int start = slots.size();
    int free = PackedNode.BLOCK_NODES - 1;
    slots.add(new Slot(nodes.get(root), root, false));
    for (int i = start; i < slots.size(); i++) {
      Slot slot = slots.get(i);
      int size = sizes[slot.position];
      boolean whole = slot.hasRoom || size - 1 <= free;
      if (!whole && (size <= PackedNode.BLOCK_NODES || free < 2)) {
        slot.continues = true;
      } else if (size > 1) {
        if (!slot.hasRoom) {
          free -= whole ? size - 1 : 2;
        }
        int left = lefts[slot.position];
        slot.link = PackedNode.children(slots.size() - start, slots.size() - start + 1);
        slots.add(new Slot(nodes.get(left), left, whole));
        slots.add(new Slot(nodes.get(left + 1), left + 1, whole));
      }
    }
  }

  private static Node fetch(int id, int idCount, BitSet seen, IntFunction<Node> source) {
    if (id < 0 || id >= idCount) {
      throw Refusal.damaged("child " + id + " is out of range for a tree of " + idCount + " nodes");
    }
    if (seen.get(id)) {
      throw Refusal.damaged("node " + id + " is reached twice, by a cycle or a shared child");
    }
    seen.set(id);
    try {
      return source.apply(id);
    } catch (Refusal refusal) {
      throw refusal.in("node " + id);
    }
  }
}
