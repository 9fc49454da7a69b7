/** The file formats that simulators read and write. Nothing here starts a program. */
package org.rmlkit.plugins.external.format;
