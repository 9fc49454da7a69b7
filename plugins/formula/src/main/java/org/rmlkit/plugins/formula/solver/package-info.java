/**
 * Integrates ordinary differential equations and their sensitivities. It knows nothing of formulas,
 * and is public only to the plugin that holds it.
 */
package org.rmlkit.plugins.formula.solver;
