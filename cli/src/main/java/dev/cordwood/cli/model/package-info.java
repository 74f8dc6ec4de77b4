/// `inspect`, `pack` and `export`, which take a model and no table.
@NullMarked
package dev.cordwood.cli.model;

import org.jspecify.annotations.NullMarked;
