package dev.cordwood.guards;

import static org.assertj.core.api.Assertions.assertThat;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.config.Options;
import japicmp.filter.JavadocLikePackageFilter;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.model.JApiConstructor;
import japicmp.output.stdout.StdoutOutputGenerator;
import java.io.File;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import javassist.CtClass;
import javassist.Modifier;
import javassist.NotFoundException;

/// What a compiled checkout promises: the public and protected members of the packages that its
/// modules export to all.
///
/// @param modules the module that exports each package
record Api(List<Path> jars, Map<String, String> modules) {
  /// Spark's connector has no module descriptor, and its other packages are internal.
  private static final String SPARK = "dev.cordwood.spark";

  /// Packs the classes into `scratch`, as japicmp reads only jars.
  static Api of(Checkout checkout, Path scratch) throws IOException {
    Api api = new Api(new ArrayList<>(), new TreeMap<>());
    for (Path classes : checkout.folders("target/classes")) {
      Path descriptor = classes.resolve("module-info.class");
      if (Files.exists(descriptor)) {
        ModuleDescriptor module =
            ModuleDescriptor.read(ByteBuffer.wrap(Files.readAllBytes(descriptor)));
        module.exports().stream()
            .filter(export -> !export.isQualified())
            .forEach(export -> api.modules.put(export.source(), module.name()));
      } else if (Files.isDirectory(classes.resolve(SPARK.replace('.', '/')))) {
        api.modules.put(SPARK, "the Spark connector");
      } else {
        continue;
      }
      api.jars.add(pack(classes, Files.createTempFile(scratch, null, ".jar")));
    }
    assertThat(api.modules).as("the packages that %s exports", checkout.root()).isNotEmpty();
    return api;
  }

  /// Whatever in `later` would break a program's binary or its source.
  List<String> breaksIn(Api later) {
    List<String> breaks = new ArrayList<>();
    modules.forEach(
        (name, module) -> {
          if (!module.equals(later.modules.get(name))) {
            breaks.add(module + " no longer exports " + name);
          }
        });
    List<JApiClass> types =
        new JarArchiveComparator(optionsFor(later)).compare(archives(), later.archives());
    // japicmp takes the loss of even a package-private constructor for a break.
    types.forEach(type -> type.getConstructors().removeIf(Api::wasHidden));
    List<JApiClass> broken =
        types.stream()
            .filter(type -> type.getOldClass().filter(Api::isVisible).isPresent())
            .filter(type -> !type.isBinaryCompatible() || !type.isSourceCompatible())
            .toList();
    if (!broken.isEmpty()) {
      Options report = Options.newDefault();
      report.setOutputOnlyModifications(true);
      breaks.add(new StdoutOutputGenerator(report, new ArrayList<>(broken)).generate());
    }
    return breaks;
  }

  /// A type inside an interface is public, but no program can name it if that interface is not.
  private static boolean isVisible(CtClass type) {
    try {
      CtClass outer = type.getDeclaringClass();
      return isOpen(type.getModifiers()) && (outer == null || isVisible(outer));
    } catch (NotFoundException failure) {
      throw new IllegalStateException(failure);
    }
  }

  private static boolean wasHidden(JApiConstructor constructor) {
    return constructor.getOldConstructor().filter(old -> !isOpen(old.getModifiers())).isPresent();
  }

  private static boolean isOpen(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private JarArchiveComparatorOptions optionsFor(Api later) {
    JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
    options.setAccessModifier(AccessModifier.PROTECTED);
    options.setClassPathMode(JarArchiveComparatorOptions.ClassPathMode.TWO_SEPARATE_CLASSPATHS);
    options.setOldClassPath(classPath());
    options.setNewClassPath(later.classPath());
    for (String name : modules.keySet()) {
      options.getFilters().getIncludes().add(new JavadocLikePackageFilter(name, true));
    }
    return options;
  }

  private List<JApiCmpArchive> archives() {
    return jars.stream().map(jar -> new JApiCmpArchive(jar.toFile(), "n.a.")).toList();
  }

  private List<String> classPath() {
    String libraries = System.getProperty("java.class.path");
    return Stream.concat(
            jars.stream().map(Path::toString), Stream.of(libraries.split(File.pathSeparator, -1)))
        .toList();
  }

  private static Path pack(Path classes, Path jar) {
    String[] call = {"--create", "--no-compress", "--file=" + jar, "-C", classes.toString(), "dev"};
    assertThat(ToolProvider.findFirst("jar").orElseThrow().run(System.out, System.err, call))
        .isZero();
    return jar;
  }
}
