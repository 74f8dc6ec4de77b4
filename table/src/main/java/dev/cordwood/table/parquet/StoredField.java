package dev.cordwood.table.parquet;

import dev.cordwood.table.parquet.format.Footer;
import dev.cordwood.table.parquet.format.SchemaNode;
import dev.cordwood.table.read.StoredCells;
import java.util.List;

/// The type of a Parquet column.
///
/// @param arrowPath the names that lead to it in the footer's Arrow schema; none for an element
record StoredField(SchemaNode field, Footer footer, List<String> arrowPath)
    implements StoredCells.Type {}
