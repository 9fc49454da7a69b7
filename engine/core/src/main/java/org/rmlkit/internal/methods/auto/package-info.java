/** The default method, which picks among the others. */
package org.rmlkit.internal.methods.auto;
