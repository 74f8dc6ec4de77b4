package dev.cordwood.guards;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// What links on Java 21 and would still set it apart from later releases.
class EveryJavaTest {
  /// Each has, or is getting, an intrinsic that Java 21 lacks, and with it other last bits.
  private static final Set<String> VARYING_FUNCTIONS =
      Set.of("tanh", "sinh", "cosh", "cbrt", "asin", "acos", "atan", "atan2");

  private static JavaClasses classes;

  @BeforeAll
  static void readClasses() {
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    classes = new ClassFileImporter().importPackages("dev.cordwood");
  }

  @Test
  void functionsWhoseBitsVaryByReleaseComeFromStrictMath() {
    assertThat(classes.stream().flatMap(type -> type.getAccessesFromSelf().stream()))
        .filteredOn(call -> call.getTargetOwner().isEquivalentTo(Math.class))
        .isNotEmpty()
        .noneMatch(call -> VARYING_FUNCTIONS.contains(call.getName()));
  }

  /// A program that plain `javac` 21 compiles cannot name these types, so each use needs a twin.
  @Test
  void onlyTwoOverloadsOfTheApiNameAPreviewType(@TempDir Path scratch) throws IOException {
    Set<String> exported = Api.of(Checkout.THIS, scratch).modules().keySet();
    assertThat(
            classes.stream()
                .filter(type -> exported.contains(type.getPackageName()))
                .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(type -> type.getMembers().stream())
                .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                .filter(EveryJavaTest::namesAForeignType)
                .map(member -> member.getOwner().getSimpleName() + "." + member.getName()))
        .containsExactly("Scorer.predict", "Scorer.predict");
  }

  private static boolean namesAForeignType(JavaMember member) {
    return member.getAllInvolvedRawTypes().stream()
        .map(JavaClass::getPackageName)
        .anyMatch("java.lang.foreign"::equals);
  }
}
