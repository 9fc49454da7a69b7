/** The runs' folders, and the user's files that go into them. */
package org.rmlkit.plugins.external.workspace;
