/// The tree model of Solr's learning to rank.
@NullMarked
package dev.cordwood.engine.importer.solr;

import org.jspecify.annotations.NullMarked;
