/// What the writers of all formats share.
@NullMarked
package dev.cordwood.table.write;

import org.jspecify.annotations.NullMarked;
