/// A PMML document's XML, its fields, and the expressions and predicates over them. It knows no
/// model.
@NullMarked
package dev.cordwood.engine.importer.pmml.fields;

import org.jspecify.annotations.NullMarked;
