/** What {@code rmlkit check} tries, with few model runs. */
package org.rmlkit.internal.check;
