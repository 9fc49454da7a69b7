/** The method {@code emulated-rml}: draws from a stand-in for the model, tested on fresh runs. */
package org.rmlkit.internal.methods.emulated;
