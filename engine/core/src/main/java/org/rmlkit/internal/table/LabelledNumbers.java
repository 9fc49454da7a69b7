package org.rmlkit.internal.table;

import java.util.List;

/**
 * A rectangle of numbers with at least one row.
 *
 * @param labels the names of the columns, or none if the file has no header
 */
public record LabelledNumbers(List<String> labels, double[][] rows) {}
