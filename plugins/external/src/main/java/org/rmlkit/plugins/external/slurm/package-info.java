/** Running the program as tasks of Slurm job arrays. */
package org.rmlkit.plugins.external.slurm;
