/** RML with approximate weights. */
package org.rmlkit.internal.methods.weighted;
