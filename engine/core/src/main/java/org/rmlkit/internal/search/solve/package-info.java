/** One randomized least-squares solve: minimise ½|z − z₀|² + ½|r(z) − e|². */
package org.rmlkit.internal.search.solve;
