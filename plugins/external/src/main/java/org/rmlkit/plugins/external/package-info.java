/**
 * The model type {@code external}. Each package uses only those before it: call, format, process,
 * workspace, protocol, simulator, slurm.
 */
package org.rmlkit.plugins.external;
