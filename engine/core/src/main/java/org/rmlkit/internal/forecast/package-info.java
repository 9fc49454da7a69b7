/**
 * What the runs already made say of a forecast's uncertainty: its size before the data, the
 * parameters behind it, and what each group of data took from it. Nothing here runs the model.
 */
package org.rmlkit.internal.forecast;
