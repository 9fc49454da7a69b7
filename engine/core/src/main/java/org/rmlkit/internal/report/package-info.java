/** Writes report.html, a section to a class. Each bounds its size and says what it leaves out. */
package org.rmlkit.internal.report;
