/** Draws plots as SVG, which needs no script and takes its colours from a style sheet. */
package org.rmlkit.internal.report.plot;
