/// `inspect`, `pack`, `export` and `soup`, which describe, convert and average models.
@NullMarked
package dev.cordwood.cli.model;

import org.jspecify.annotations.NullMarked;
