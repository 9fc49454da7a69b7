/** The list of methods: the only place outside its own folder that names a new one. */
package org.rmlkit.internal.methods.registry;
