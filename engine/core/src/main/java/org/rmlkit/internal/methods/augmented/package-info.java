/** The paper's Algorithm 2. */
package org.rmlkit.internal.methods.augmented;
