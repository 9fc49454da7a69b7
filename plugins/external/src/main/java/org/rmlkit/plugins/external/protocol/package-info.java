/** How x reaches a program that runs once, and how its results come back. */
package org.rmlkit.plugins.external.protocol;
