/** Threads, retries, and holding a plugin's model to the SPI. */
package org.rmlkit.internal.runs.execution;
