/** Starting programs and ending them with all that they started. */
package org.rmlkit.plugins.external.process;
