/** The map from independent standard normals z to the parameters x. */
package org.rmlkit.internal.problem.prior;
