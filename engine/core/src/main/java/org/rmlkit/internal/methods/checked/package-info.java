/** Metropolized RML whose moves are checked by a solve back. */
package org.rmlkit.internal.methods.checked;
