package dev.cordwood.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.spark.submit.Application;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// The packaged jar, with nothing beside it but Spark.
@Tag("packaged-jar")
class SubmitTest {
  @TempDir Path folder;

  @Test
  void allItsClassesAreUnderCordwoodsName() throws IOException {
    try (JarFile jar = new JarFile(SparkJvm.JAR)) {
      assertThat(jar.stream().map(JarEntry::getName).filter(name -> name.endsWith(".class")))
          .anyMatch(name -> name.startsWith("dev/cordwood/shaded/"))
          .allMatch(name -> name.startsWith("dev/cordwood/"));
    }
  }

  @Test
  void sparkSubmitRunsAJobWithIt() throws IOException, InterruptedException {
    String printed =
        SparkJvm.run(
            folder,
            List.of(),
            List.of(
                "org.apache.spark.deploy.SparkSubmit",
                "--jars=" + SparkJvm.JAR,
                "--class=" + Application.class.getName(),
                SparkJvm.jarOf(Application.class, folder.resolve("application.jar")).toString(),
                SparkJvm.CHURN.toString(),
                folder.resolve("saved").toString()));
    assertThat(printed)
        .contains("accuracy 1.0, leaving " + SparkJvm.leaving() + ", operator true")
        .doesNotContain("Cordwood cannot");
  }
}
