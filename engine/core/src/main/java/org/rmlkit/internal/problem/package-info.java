/** The problem as an immutable value: parameters, priors, observations, errors and settings. */
package org.rmlkit.internal.problem;
