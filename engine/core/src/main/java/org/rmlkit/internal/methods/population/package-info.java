/** The fallback where solves fail: a population of prior draws, cooled into the posterior. */
package org.rmlkit.internal.methods.population;
