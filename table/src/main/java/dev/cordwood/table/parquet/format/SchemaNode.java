package dev.cordwood.table.parquet.format;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/// A field of a schema: a leaf, which has values, or a group of fields.
///
/// Nesting is stored as two levels beside each entry of a leaf. The definition level counts the
/// optional and repeated fields on its path that are present, and the repetition level says which
/// repeated one has started a new element, with 0 for a new row.
public final class SchemaNode {
  // The fields of SchemaElement.
  static final int TYPE = 1;
  static final int TYPE_LENGTH = 2;
  private static final int REPETITION = 3;
  private static final int NAME = 4;
  private static final int CHILD_COUNT = 5;
  static final int CONVERTED_TYPE = 6;
  static final int SCALE = 7;
  static final int PRECISION = 8;
  static final int LOGICAL_TYPE = 10;

  private static final int REQUIRED = 0;
  private static final int OPTIONAL = 1;
  private static final int REPEATED = 2;
  private static final int CONVERTED_TEXT = 0;
  private static final int CONVERTED_MAP = 1;
  private static final int CONVERTED_MAP_ENTRY = 2;
  private static final int CONVERTED_LIST = 3;
  private static final int LOGICAL_TEXT = 1;
  private static final int LOGICAL_MAP = 2;
  private static final int LOGICAL_LIST = 3;
  private static final int MAX_DEPTH = 100;

  private final ThriftStruct element;
  private final String name;
  private final @Nullable SchemaNode parent;
  private final int repetition;
  private final int definitionLevel;
  private final int repetitionLevel;
  private final int leafIndex;
  private final @Nullable ValueType type;
  private final List<SchemaNode> children = new ArrayList<>();
  private final List<SchemaNode> leaves = new ArrayList<>();

  private SchemaNode(
      Iterator<ThriftStruct> elements, @Nullable SchemaNode parent, int leafIndex, int depth) {
    if (!elements.hasNext() || depth > MAX_DEPTH) {
      throw ParquetFault.damaged("its schema is not a tree of at most " + MAX_DEPTH + " levels");
    }
    this.element = elements.next();
    this.name = element.text(NAME);
    this.parent = parent;
    this.leafIndex = leafIndex;
    this.repetition = parent == null ? REQUIRED : element.intOr(REPETITION, REQUIRED);
    this.definitionLevel =
        (parent == null ? 0 : parent.definitionLevel) + (repetition == REQUIRED ? 0 : 1);
    this.repetitionLevel = (parent == null ? 0 : parent.repetitionLevel) + (isRepeated() ? 1 : 0);
    int childCount = element.intOr(CHILD_COUNT, 0);
    this.type = childCount <= 0 && parent != null ? ValueType.of(element) : null;
    if (type != null) {
      leaves.add(this);
    }
    for (int i = 0; i < childCount; i++) {
      SchemaNode child = new SchemaNode(elements, this, leafIndex + leaves.size(), depth + 1);
      children.add(child);
      leaves.addAll(child.leaves);
    }
  }

  /// The root of a schema, whose elements are in depth-first order.
  public static SchemaNode tree(List<ThriftStruct> elements) {
    Iterator<ThriftStruct> each = elements.iterator();
    SchemaNode root = new SchemaNode(each, null, 0, 0);
    if (each.hasNext()) {
      throw ParquetFault.damaged("its schema has fields outside its root");
    }
    return root;
  }

  public static ThriftStruct rootElement(int fieldCount) {
    return new ThriftStruct().with(NAME, "schema").with(CHILD_COUNT, fieldCount);
  }

  public static ThriftStruct leafElement(String name, PhysicalType type, boolean isOptional) {
    return new ThriftStruct()
        .with(TYPE, type.id())
        .with(REPETITION, isOptional ? OPTIONAL : REQUIRED)
        .with(NAME, name);
  }

  public static ThriftStruct textElement(String name) {
    return leafElement(name, PhysicalType.BYTE_ARRAY, true)
        .with(CONVERTED_TYPE, CONVERTED_TEXT)
        .with(LOGICAL_TYPE, new ThriftStruct().with(LOGICAL_TEXT, new ThriftStruct()));
  }

  /// The elements of this field as a top-level one of another file. It is nullable there, as a
  /// struct around it, or another part of its table, may be.
  public List<ThriftStruct> copyAs(String newName) {
    List<ThriftStruct> elements = new ArrayList<>();
    addElements(elements);
    elements.set(
        0, element.copy().with(NAME, newName).with(REPETITION, isRepeated() ? REPEATED : OPTIONAL));
    return elements;
  }

  /// A leaf as the one nullable column of a schema.
  public SchemaNode alone() {
    return tree(List.of(rootElement(1), element.copy().with(REPETITION, OPTIONAL)))
        .children
        .getFirst();
  }

  public String name() {
    return name;
  }

  /// The names from the top-level field down to this one.
  public List<String> path() {
    List<String> path = new ArrayList<>();
    for (SchemaNode node = this; node.parent != null; node = node.parent) {
      path.addFirst(node.name);
    }
    return path;
  }

  public List<SchemaNode> children() {
    return children;
  }

  public List<SchemaNode> leaves() {
    return leaves;
  }

  /// The place of its first leaf among all of the file's.
  public int leafIndex() {
    return leafIndex;
  }

  public boolean isLeaf() {
    return type != null;
  }

  /// Whether it has one value in each row, or null.
  public boolean isFlat() {
    return isLeaf() && repetitionLevel == 0;
  }

  public boolean isRepeated() {
    return repetition == REPEATED;
  }

  /// The type of a leaf.
  public ValueType type() {
    return requireNonNull(type);
  }

  /// The level from which it is present.
  public int definitionLevel() {
    return definitionLevel;
  }

  public int repetitionLevel() {
    return repetitionLevel;
  }

  /// Whether it is a list or a map, and so only wraps one repeated field.
  public boolean isCollection() {
    int converted = element.intOr(CONVERTED_TYPE, -1);
    return children.size() == 1
        && children.getFirst().isRepeated()
        && (isList()
            || converted == CONVERTED_MAP
            || converted == CONVERTED_MAP_ENTRY
            || element.struct(LOGICAL_TYPE).has(LOGICAL_MAP));
  }

  /// What a collection holds. Today a list's repeated field wraps the element. In the older
  /// two-level form, and in a map, it is the element itself.
  public SchemaNode element() {
    SchemaNode repeated = children.getFirst();
    boolean wraps =
        isList()
            && repeated.children.size() == 1
            && !repeated.children.getFirst().isRepeated()
            && !repeated.name.equals("array")
            && !repeated.name.equals(name + "_tuple");
    return wraps ? repeated.children.getFirst() : repeated;
  }

  /// Equal for two fields exactly when the entries of one's [#copyAs] suit the other's.
  public String describe() {
    if (isCollection()) {
      return (isRepeated() ? "repeated " : "") + "list<" + element().describeInside() + ">";
    }
    StringJoiner fields = new StringJoiner(", ", "struct<", ">");
    for (SchemaNode child : children) {
      fields.add(child.name + ": " + child.describeInside());
    }
    return (isRepeated() ? "repeated " : "") + (isLeaf() ? type().describe() : fields.toString());
  }

  private String describeInside() {
    return repetition == REQUIRED ? describe() + " not null" : describe();
  }

  private boolean isList() {
    return element.intOr(CONVERTED_TYPE, -1) == CONVERTED_LIST
        || element.struct(LOGICAL_TYPE).has(LOGICAL_LIST);
  }

  private void addElements(List<ThriftStruct> elements) {
    elements.add(element);
    for (SchemaNode child : children) {
      child.addElements(elements);
    }
  }
}
