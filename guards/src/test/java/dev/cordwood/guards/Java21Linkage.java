package dev.cordwood.guards;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReference;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/// Fails if the class files in the given folders would not link on Java 21.
///
/// `javac --release 21` cannot do this for a module that uses `java.lang.foreign`, which it refuses
/// as a preview. So such a module compiles against the building JDK, and the build then runs this
/// file as a program, with the module's class path. It resolves each class, field and method in the
/// constant pools against Java 21's signatures, which every later JDK keeps in `lib/ct.sym`.
public final class Java21Linkage {
  private static final int CLASS_FILE_VERSION = 65;

  /// An entry's first folder has a base-36 digit for each release that it describes; L is 21.
  private static final Pattern SIGNATURES = Pattern.compile("[0-9A-Z]*L[0-9A-Z]*/[^/]+/(.+)\\.sig");

  private static final Pattern NAMED_CLASS = Pattern.compile("L([a-z]+/[\\w/$]+)[;<]");

  /// A kernel that reads this flag may use the two-vector `selectFrom`, since it is false on 21.
  private static final Reference HAS_TWO_VECTOR_SELECT =
      new Reference("dev/cordwood/kernels/cpu/VectorPlatform", "PAIRS:Z");

  private static final String TWO_VECTOR_SELECT =
      "selectFrom(Ljdk/incubator/vector/Vector;Ljdk/incubator/vector/Vector;)";

  private final ZipFile symbols;
  private final Map<String, ZipEntry> java21 = new HashMap<>();
  private final Set<String> jdkPackages = new HashSet<>();
  private final Map<String, Optional<ClassFile>> known = new HashMap<>();

  private Java21Linkage(ZipFile symbols) {
    this.symbols = symbols;
    for (ZipEntry entry : Collections.list(symbols.entries())) {
      Matcher name = SIGNATURES.matcher(entry.getName());
      if (name.matches()) {
        java21.put(name.group(1), entry);
      }
    }
    if (!java21.containsKey("java/lang/Object")) {
      throw new IllegalStateException(symbols.getName() + " lacks Java 21; build with JDK 25");
    }
    for (ModuleReference module : ModuleFinder.ofSystem().findAll()) {
      jdkPackages.addAll(module.descriptor().packages());
    }
  }

  public static void main(String[] folders) throws IOException {
    Set<String> faults = faultsIn(Stream.of(folders).map(Path::of).toList());
    if (!faults.isEmpty()) {
      faults.forEach(System.err::println);
      System.exit(1);
    }
  }

  /// One line for each class and each thing of its that Java 21 could not link.
  static Set<String> faultsIn(List<Path> folders) throws IOException {
    Path symbolFile = Path.of(System.getProperty("java.home"), "lib", "ct.sym");
    try (ZipFile symbols = new ZipFile(symbolFile.toFile())) {
      Java21Linkage linkage = new Java21Linkage(symbols);
      List<ClassFile> classes = new ArrayList<>();
      for (Path file : classFiles(folders)) {
        ClassFile read = new ClassFile(Files.readAllBytes(file));
        linkage.known.put(read.name, Optional.of(read));
        classes.add(read);
      }
      Set<String> faults = new TreeSet<>();
      for (ClassFile checked : classes) {
        for (String fault : linkage.faultsOf(checked)) {
          faults.add((checked.name + " " + fault).replace('/', '.'));
        }
      }
      return faults;
    }
  }

  /// A module without main code, or without tests, has no folder for them.
  private static List<Path> classFiles(List<Path> folders) throws IOException {
    List<Path> all = new ArrayList<>();
    for (Path folder : folders) {
      if (Files.exists(folder)) {
        try (Stream<Path> files = Files.walk(folder)) {
          files.filter(file -> file.toString().endsWith(".class")).forEach(all::add);
        }
      }
    }
    return all;
  }

  private List<String> faultsOf(ClassFile checked) throws IOException {
    List<String> faults = new ArrayList<>();
    if (checked.major > CLASS_FILE_VERSION || checked.minor != 0) {
      faults.add(
          "has the class file version %d.%d, and Java 21 reads up to %d.0"
              .formatted(checked.major, checked.minor, CLASS_FILE_VERSION));
    }
    for (String type : checked.namedClasses()) {
      if (isJdkClass(type) && !java21.containsKey(type)) {
        faults.add("uses " + type + ", which Java 21 lacks");
      }
    }
    List<Reference> references = checked.references();
    for (Reference used : references) {
      boolean guarded =
          used.member.startsWith(TWO_VECTOR_SELECT) && references.contains(HAS_TWO_VECTOR_SELECT);
      if (!guarded && !resolves(used.owner, used.member)) {
        faults.add("uses " + used.owner + "." + used.member + ", which Java 21 lacks");
      }
    }
    return faults;
  }

  /// A class that cannot be found passes: if it is the JDK's it has been reported by name.
  private boolean resolves(String owner, String member) throws IOException {
    Optional<ClassFile> found = find(owner.startsWith("[") ? "java/lang/Object" : owner);
    if (found.isEmpty() || found.get().declares(member)) {
      return true;
    }
    if (!member.startsWith("<init>")) {
      for (String supertype : found.get().supertypes) {
        if (resolves(supertype, member)) {
          return true;
        }
      }
    }
    return false;
  }

  private Optional<ClassFile> find(String name) throws IOException {
    if (!known.containsKey(name)) {
      try (InputStream in = open(name)) {
        known.put(
            name, in == null ? Optional.empty() : Optional.of(new ClassFile(in.readAllBytes())));
      }
    }
    return known.get(name);
  }

  private InputStream open(String name) throws IOException {
    if (!isJdkClass(name)) {
      return ClassLoader.getSystemResourceAsStream(name + ".class");
    }
    return java21.containsKey(name) ? symbols.getInputStream(java21.get(name)) : null;
  }

  private boolean isJdkClass(String name) {
    int end = Math.max(0, name.lastIndexOf('/'));
    return jdkPackages.contains(name.substring(0, end).replace('/', '.'));
  }

  /// A member is its name and descriptor, as in `length()I` or `MAX_VALUE:I`.
  private record Reference(String owner, String member) {}

  /// What linking needs of a class file; see chapter 4 of the JVM specification.
  private static final class ClassFile {
    private static final int UTF8 = 1;
    private static final int INTEGER = 3;
    private static final int FLOAT = 4;
    private static final int LONG = 5;
    private static final int DOUBLE = 6;
    private static final int CLASS = 7;
    private static final int STRING = 8;
    private static final int FIELD = 9;
    private static final int METHOD = 10;
    private static final int INTERFACE_METHOD = 11;
    private static final int NAME_AND_TYPE = 12;
    private static final int METHOD_HANDLE = 15;
    private static final int DYNAMIC = 17;
    private static final int INVOKE_DYNAMIC = 18;

    final int minor;
    final int major;
    final String name;
    final List<String> supertypes = new ArrayList<>();

    private final int[] tags;
    private final int[] first;
    private final int[] second;
    private final String[] texts;
    private final Set<String> members = new HashSet<>();

    /// The methods of method and variable handles that take any descriptor.
    private final Set<String> polymorphic = new HashSet<>();

    ClassFile(byte[] bytes) throws IOException {
      DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes));
      in.skipNBytes(Integer.BYTES);
      minor = in.readUnsignedShort();
      major = in.readUnsignedShort();
      tags = new int[in.readUnsignedShort()];
      first = new int[tags.length];
      second = new int[tags.length];
      texts = new String[tags.length];
      for (int i = 1; i < tags.length; i += tags[i] == LONG || tags[i] == DOUBLE ? 2 : 1) {
        readConstant(in, i);
      }
      in.skipNBytes(Short.BYTES);
      name = className(in.readUnsignedShort());
      int superclass = in.readUnsignedShort();
      if (superclass != 0) {
        supertypes.add(className(superclass));
      }
      for (int left = in.readUnsignedShort(); left > 0; left--) {
        supertypes.add(className(in.readUnsignedShort()));
      }
      readMembers(in); // Fields,
      readMembers(in); // and then methods.
    }

    boolean declares(String member) {
      return members.contains(member)
          || polymorphic.contains(member.substring(0, Math.max(0, member.indexOf('('))));
    }

    /// Those in descriptors, signatures and annotations too, but not those in string literals.
    Set<String> namedClasses() {
      String[] symbolic = texts.clone();
      Set<String> names = new HashSet<>();
      for (int i = 1; i < tags.length; i++) {
        if (tags[i] == STRING) {
          symbolic[first[i]] = null;
        } else if (tags[i] == CLASS) {
          names.add(className(i));
        }
      }
      for (String text : symbolic) {
        if (text != null) {
          NAMED_CLASS.matcher(text).results().forEach(match -> names.add(match.group(1)));
        }
      }
      return names;
    }

    List<Reference> references() {
      List<Reference> all = new ArrayList<>();
      for (int i = 1; i < tags.length; i++) {
        if (tags[i] == FIELD || tags[i] == METHOD || tags[i] == INTERFACE_METHOD) {
          int nameAndType = second[i];
          all.add(
              new Reference(className(first[i]), member(first[nameAndType], second[nameAndType])));
        }
      }
      return all;
    }

    private void readConstant(DataInputStream in, int i) throws IOException {
      tags[i] = in.readUnsignedByte();
      switch (tags[i]) {
        case UTF8 -> texts[i] = in.readUTF();
        case INTEGER, FLOAT, DYNAMIC, INVOKE_DYNAMIC -> in.skipNBytes(Integer.BYTES);
        case LONG, DOUBLE -> in.skipNBytes(Long.BYTES);
        case METHOD_HANDLE -> in.skipNBytes(Byte.BYTES + Short.BYTES);
        case FIELD, METHOD, INTERFACE_METHOD, NAME_AND_TYPE -> {
          first[i] = in.readUnsignedShort();
          second[i] = in.readUnsignedShort();
        }
        default -> first[i] = in.readUnsignedShort();
      }
    }

    private void readMembers(DataInputStream in) throws IOException {
      boolean isHandle = name.matches("java/lang/invoke/(Method|Var)Handle");
      for (int left = in.readUnsignedShort(); left > 0; left--) {
        int flags = in.readUnsignedShort();
        int memberName = in.readUnsignedShort();
        members.add(member(memberName, in.readUnsignedShort()));
        if (isHandle && Modifier.isNative(flags)) {
          polymorphic.add(texts[memberName]);
        }
        for (int attributes = in.readUnsignedShort(); attributes > 0; attributes--) {
          in.skipNBytes(Short.BYTES);
          in.skipNBytes(in.readInt());
        }
      }
    }

    private String className(int constant) {
      return texts[first[constant]];
    }

    private String member(int memberName, int descriptor) {
      return texts[memberName] + (texts[descriptor].startsWith("(") ? "" : ":") + texts[descriptor];
    }
  }
}
