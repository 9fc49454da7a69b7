/** A study that keeps its results in a folder, and the bookkeeping there. */
package org.rmlkit.internal.study.folder;
