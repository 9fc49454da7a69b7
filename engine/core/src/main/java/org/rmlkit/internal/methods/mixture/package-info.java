/** Importance sampling from a mixture that starts at the modes found and adapts to the draws. */
package org.rmlkit.internal.methods.mixture;
