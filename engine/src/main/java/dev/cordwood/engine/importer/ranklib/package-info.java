/// RankLib's LambdaMART, MART and random forests.
@NullMarked
package dev.cordwood.engine.importer.ranklib;

import org.jspecify.annotations.NullMarked;
