/**
 * Scores runs: the prior's map, the likelihood and their derivatives. Nothing else works out the
 * posterior's log density.
 */
package org.rmlkit.internal.target;
