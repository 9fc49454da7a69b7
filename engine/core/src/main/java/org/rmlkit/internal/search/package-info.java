/** The search for modes: cheap probes and loose solves, and a catalogue of what they found. */
package org.rmlkit.internal.search;
