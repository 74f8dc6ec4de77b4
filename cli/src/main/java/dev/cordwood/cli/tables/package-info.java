/// Reads users' tables for the commands: gives columns their jobs, and shapes tables of results.
@NullMarked
package dev.cordwood.cli.tables;

import org.jspecify.annotations.NullMarked;
