/// What the areas share: forks, JMH's defaults, tables and the environment.
@NullMarked
package dev.cordwood.bench.support;

import org.jspecify.annotations.NullMarked;
