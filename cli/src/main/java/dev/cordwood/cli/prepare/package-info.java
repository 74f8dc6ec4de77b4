/// `sort`, `terms` and `artscene`, which make tables for the other commands.
@NullMarked
package dev.cordwood.cli.prepare;

import org.jspecify.annotations.NullMarked;
