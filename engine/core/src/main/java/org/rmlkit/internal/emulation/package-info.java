/** Cheap stand-ins for the model, each with its own error. */
package org.rmlkit.internal.emulation;
