/** Plain RML, without weights or a test. */
package org.rmlkit.internal.methods.plain;
