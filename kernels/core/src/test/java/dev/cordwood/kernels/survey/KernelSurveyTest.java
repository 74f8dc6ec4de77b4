package dev.cordwood.kernels.survey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.kernels.cpu.plan.Kernels;
import dev.cordwood.testkit.ChildJvm;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/// `bin/check-arm` rests on the survey, so the survey must be able to fail.
@Tag("any-width")
class KernelSurveyTest {
  @Test
  void everyKernelHasACase() {
    assertThat(ScoringCases.all())
        .extracting(next -> next.name().split(" on ", -1)[0])
        .containsAll(Kernels.names());
  }

  @Test
  void aKernelThatBoxesItsVectorsFails() {
    List<String> withoutIntrinsics =
        List.of(
            "--add-modules=jdk.incubator.vector",
            "-Dcordwood.pinVectors=true",
            "-XX:+UnlockExperimentalVMOptions",
            "-XX:-EnableVectorSupport");
    assertThatThrownBy(
            () -> ChildJvm.run(withoutIntrinsics, KernelSurvey.class, "any", 10, "dense dot"))
        .hasMessageContaining("FAILED dense dot")
        .hasMessageContaining("bytes in a warm round");
  }
}
