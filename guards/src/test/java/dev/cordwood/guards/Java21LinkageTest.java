package dev.cordwood.guards;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.testkit.ChildJvm;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@EnabledForJreRange(minVersion = 25, disabledReason = "it compiles calls that Java 21 lacks")
class Java21LinkageTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Object o = Gatherers.windowFixed(2); | java.util.stream.Gatherers,
          void f(Gatherer<?, ?, ?>[] onlyNamed) {} | java.util.stream.Gatherer,
          @jdk.jfr.Throttle class E {} | jdk.jfr.Throttle,
          Object o = Arena.global().allocateFrom("a"); | java.lang.foreign.Arena.allocateFrom(
          Object o = Arena.global().allocate(ValueLayout.JAVA_INT, 2); \
              | java.lang.foreign.Arena.allocate(Ljava.lang.foreign.MemoryLayout;J)
          Object o = VectorOperators.ULT; | jdk.incubator.vector.VectorOperators.ULT:
          Object f(IntVector v) { return v.selectFrom(v, v); } \
              | jdk.incubator.vector.IntVector.selectFrom(
          java.util.function.IntBinaryOperator f = Math::powExact; | java.lang.Math.powExact(II)I
          abstract class R extends java.io.Reader {} \
              Object f(R r) throws Exception { return r.readAllLines(); } | Sample$R.readAllLines()
          """)
  void whatJava21LacksIsNamedWithItsUser(String members, String lacking) throws IOException {
    assertThat(faultsOf("21", members))
        .anySatisfy(fault -> assertThat(fault).startsWith("Sample").contains(" uses " + lacking));
  }

  @Test
  void whatJava21HasPasses() throws IOException {
    String members =
        """
        long wide = 1L << 40;
        String literal = "Ljava/util/stream/Gatherers;";
        Object inherited = Arena.global().allocate(ValueLayout.JAVA_INT);
        Object ofAnArray = new int[0].clone();
        Object permute(IntVector v) { return v.selectFrom(v); }
        int polymorphic(java.lang.invoke.VarHandle h) { return (int) h.get(this, 1); }
        """;
    assertThat(faultsOf("21", members)).isEmpty();
  }

  @Test
  void aLaterClassFileFailsTheProgram() throws Exception {
    compile("22", "");
    Process program = ChildJvm.of(List.of(), Java21Linkage.class, folder).start();
    assertThat(program.getErrorStream())
        .hasContent("Sample has the class file version 66.0, and Java 21 reads up to 65.0");
    assertThat(program.waitFor()).isOne();
  }

  @Test
  void everyModuleThatGivesUpTheReleaseOptionRunsTheProgram() throws IOException {
    for (Path module : Checkout.THIS.folders("")) {
      String pom = Files.readString(module.resolve("pom.xml"));
      if (pom.contains("<maven.compiler.release")) {
        assertThat(pom).as("%s", module).contains("<artifactId>exec-maven-plugin</artifactId>");
      }
    }
  }

  private Set<String> faultsOf(String release, String members) throws IOException {
    compile(release, members);
    return Java21Linkage.faultsIn(List.of(folder));
  }

  private void compile(String release, String members) throws IOException {
    Path source = folder.resolve("Sample.java");
    Files.writeString(
        source,
        "import java.lang.foreign.*; import java.util.stream.*; import jdk.incubator.vector.*;"
            + (" class Sample {" + members + "}"));
    StringWriter log = new StringWriter();
    PrintWriter out = new PrintWriter(log);
    String[] arguments = {
      "-source",
      release,
      "-target",
      release,
      "--add-modules=jdk.incubator.vector",
      source.toString()
    };
    int status = ToolProvider.findFirst("javac").orElseThrow().run(out, out, arguments);
    assertThat(status).as("javac's status, after %s", log).isZero();
  }
}
