package dev.cordwood.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LinksTest {
  @ParameterizedTest
  @MethodSource("dev.cordwood.manual.Pages#all")
  void everyLinkAndAnchorResolves(Path page) throws IOException {
    assertThat(Links.brokenIn(page)).as("the broken links of %s", page).isEmpty();
  }

  @Test
  void theReadmeListsEveryPageOfTheManual() throws IOException {
    Path readme = Pages.CHECKOUT.resolve("README.md");
    List<Path> listed = Links.in(readme).stream().map(link -> Links.fileOf(readme, link)).toList();
    assertThat(Pages.all())
        .filteredOn(page -> page.startsWith(Pages.CHECKOUT.resolve("docs")))
        .isNotEmpty()
        .isSubsetOf(listed);
  }

  @Test
  void onlyLinksToMissingFilesAndHeadingsAreBroken(@TempDir Path folder) throws IOException {
    Files.writeString(
        folder.resolve("other.md"),
        """
        # `evaluate DATA --target`, Spark's way
        ## Limits
        ## Limits
        ```sh
        # comment
        ```
        """);
    Path page =
        Files.writeString(
            Files.createDirectory(folder.resolve("deeper")).resolve("page.md"),
            """
            # Top
            [a](#top), [`b`](../other.md), [c
            d](../other.md#evaluate-data---target-sparks-way), [e](../other.md#limits-1),
            [f](https://example.invalid/none), `calls[0](x)`
            ```text
            [g](in-a-block.md)
            ```
            [h](other.md), ![i](none.svg), [j](#limits), [k](../other.md#limits-2),
            [l](../other.md#comment)
            """);
    assertThat(Links.brokenIn(page))
        .containsExactly(
            "other.md", "none.svg", "#limits", "../other.md#limits-2", "../other.md#comment");
  }
}
