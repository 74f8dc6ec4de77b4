package dev.cordwood.engine.importer.pmml;

import dev.cordwood.engine.importer.pmml.fields.DataType;
import dev.cordwood.engine.importer.pmml.fields.Element;
import dev.cordwood.engine.importer.pmml.fields.PmmlLimits;
import dev.cordwood.engine.importer.pmml.fields.Predicates;
import dev.cordwood.engine.importer.pmml.fields.Scope;
import dev.cordwood.engine.importer.pmml.fields.XmlCursor;
import dev.cordwood.engine.model.Limits;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/// Reads the `Node`s of one tree, without recursion.
final class NodeReader {
  /// A node whose end is still to come.
  private static final class Open {
    final Element element;
    final SourceNode node;
    final List<Element> distributions = new ArrayList<>();
    boolean hasPredicate;

    Open(Element element, SourceNode node) {
      this.element = element;
      this.node = node;
    }
  }

  private final XmlCursor xml;
  private final Predicates predicates;
  private final ModelKind kind;
  private final Map<String, Integer> classes = new LinkedHashMap<>();
  private int count;
  private long classValues;

  NodeReader(Scope scope, ModelKind kind) {
    this.xml = scope.document.xml;
    this.predicates = new Predicates(scope);
    this.kind = kind;
  }

  SourceNode read(Element root) {
    Deque<Open> path = new ArrayDeque<>();
    Open current = open(root);
    while (true) {
      Element child = xml.next();
      if (child == null) {
        close(current);
        if (path.isEmpty()) {
          return current.node;
        }
        adopt(path.getFirst(), current);
        current = path.pop();
      } else if (child.is("Node")) {
        path.push(current);
        current = open(child);
      } else if (child.is("ScoreDistribution")) {
        Limits.check(current.distributions.size() + 1L, PmmlLimits.MAX_CLASSES, "or more classes");
        current.distributions.add(child);
        xml.skip();
      } else if (child.is("Partition")) {
        xml.skip();
      } else if (Predicates.isPredicate(child) && !current.hasPredicate) {
        current.node.condition = predicates.read(xml.whole(child));
        current.hasPredicate = true;
      } else {
        throw child.unsupportedElement();
      }
    }
  }

  /// In the order of their positions.
  List<String> classes() {
    return List.copyOf(classes.keySet());
  }

  private Open open(Element element) {
    Limits.check(count + 1L, PmmlLimits.MAX_TREE_NODES, "or more nodes in one tree");
    return new Open(element, new SourceNode(count++));
  }

  private static void adopt(Open parent, Open child) {
    SourceNode node = parent.node;
    if (node.children.isEmpty()) {
      node.children = new ArrayList<>(2);
    }
    String id = child.element.optional("id");
    if (node.defaultChild == SourceNode.NO_CHILD
        && id != null
        && id.equals(parent.element.optional("defaultChild"))) {
      node.defaultChild = node.children.size();
    }
    node.children.add(child.node);
  }

  private void close(Open open) {
    Element element = open.element;
    SourceNode node = open.node;
    if (!open.hasPredicate) {
      throw element.damaged("it has no predicate");
    }
    node.cover = (float) element.number("recordCount", Double.NaN);
    if (kind.classifies() && !open.distributions.isEmpty()) {
      distribute(node, open.distributions);
    }
    if (element.has("score")) {
      node.score =
          kind.classifies()
              ? positionOf(element.required("score"))
              : element.number("score", kind.arithmetic());
    }
  }

  /// Without a `score`, the first of the likeliest classes is predicted.
  private void distribute(SourceNode node, List<Element> distributions) {
    boolean areGiven = distributions.stream().allMatch(each -> each.has("probability"));
    String attribute = areGiven ? "probability" : "recordCount";
    double records = 0;
    for (Element each : distributions) {
      positionOf(each.required("value"));
      records += each.number("recordCount", Double.NaN);
    }
    classValues += classes.size();
    Limits.check(
        classValues, PmmlLimits.MAX_TREE_PROBABILITIES, "or more probabilities in one tree");
    float[] probabilities = new float[classes.size()];
    double largest = 0;
    for (Element each : distributions) {
      int position = positionOf(each.required("value"));
      double share = each.number(attribute, DataType.DOUBLE) / (areGiven ? 1 : records);
      probabilities[position] = (float) share;
      if (share > largest) {
        largest = share;
        node.score = position;
      }
    }
    node.probabilities = areGiven || records > 0 ? probabilities : null;
    node.cover = Float.isNaN(node.cover) ? (float) records : node.cover;
  }

  private int positionOf(String written) {
    int position = classes.computeIfAbsent(kind.className(written), unused -> classes.size());
    Limits.check(classes.size(), PmmlLimits.MAX_CLASSES, "or more classes");
    return position;
  }
}
