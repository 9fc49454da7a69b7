/** The user's program, and running it on this machine, once for each call or as a worker. */
package org.rmlkit.plugins.external.simulator;
