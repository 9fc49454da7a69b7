/** The data and their errors. */
package org.rmlkit.internal.problem.observations;
