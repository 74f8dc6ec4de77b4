package dev.cordwood.manual;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.testkit.ChildJvm;
import dev.cordwood.testkit.Depth;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.lang.module.ModuleDescriptor;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/// Compiles an [Example] as plain Java 21, and runs it in a JVM of its own, so that it gets no
/// option but those that its page names.
final class ExampleRunner {
  private static final String CLASS_PATH = System.getProperty("java.class.path");
  private static final int LIMIT_MINUTES = 5;
  private static final List<String> JAVAC_OPTIONS = List.of("-proc:none", "--release", "21");
  private static final String JDK_IMPORTS =
      """
      import java.io.*; import java.nio.*; import java.nio.charset.*; import java.nio.file.*;
      import java.time.*; import java.util.*; import java.util.concurrent.*;
      import java.util.concurrent.atomic.*; import java.util.function.*; import java.util.stream.*;
      """;
  private static final JavaCompiler JAVAC = ToolProvider.getSystemJavaCompiler();

  /// Shared, so that the class path's hundreds of jars are opened once.
  private static final StandardJavaFileManager FILES =
      JAVAC.getStandardFileManager(null, null, null);

  private ExampleRunner() {}

  /// `folder` is the example's working folder.
  static void run(Example example, Path folder) throws IOException, InterruptedException {
    compile(example, folder);
    if ((example.given() + example.code()).contains("org.apache.spark")) {
      // Starting Spark takes as long as twenty other examples.
      Depth.assumeFull();
    }
    List<String> command = new ArrayList<>();
    command.add("--add-modules=jdk.incubator.vector");
    command.addAll(example.jvmOptions());
    command.addAll(List.of("-cp", folder + File.pathSeparator + CLASS_PATH, "ManualExample"));
    Path out = folder.resolve("example.out");
    Path err = folder.resolve("example.err");
    Process process =
        ChildJvm.java(command)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      assertThat(process.waitFor(LIMIT_MINUTES, TimeUnit.MINUTES)).as("%s ends", example).isTrue();
    } finally {
      process.destroyForcibly();
    }
    assertThat(process.exitValue()).as("%s runs:%n%s", example, Files.readString(err)).isZero();
    example
        .output()
        .ifPresent(output -> assertThat(out).as("%s prints", example).hasContent(output));
  }

  private static void compile(Example example, Path folder) throws IOException {
    List<String> lines = (example.given() + "\n" + example.code()).lines().toList();
    String source =
        "%s\n%s\nclass ManualExample { public static void main(String[] args) throws Exception {\n%s\n}}"
            .formatted(
                JDK_IMPORTS + publicImports(),
                lines.stream().filter(ExampleRunner::isImport).collect(joining("\n")),
                lines.stream().filter(line -> !isImport(line)).collect(joining("\n")));
    Path file = Files.writeString(folder.resolve("ManualExample.java"), source);
    StringWriter messages = new StringWriter();
    boolean compiled =
        JAVAC
            .getTask(messages, FILES, null, JAVAC_OPTIONS, null, FILES.getJavaFileObjects(file))
            .call();
    assertThat(compiled).as("%s compiles:%n%s", example, messages).isTrue();
  }

  private static boolean isImport(String line) {
    return line.strip().startsWith("import ");
  }

  /// Every package that a Cordwood module on the class path exports to all.
  private static String publicImports() throws IOException {
    StringBuilder imports = new StringBuilder();
    for (URL url : Collections.list(ClassLoader.getSystemResources("module-info.class"))) {
      try (InputStream in = url.openStream()) {
        ModuleDescriptor.read(in).exports().stream()
            .filter(export -> !export.isQualified() && export.source().startsWith("dev.cordwood."))
            .forEach(export -> imports.append("import ").append(export.source()).append(".*;\n"));
      }
    }
    return imports.toString();
  }
}
