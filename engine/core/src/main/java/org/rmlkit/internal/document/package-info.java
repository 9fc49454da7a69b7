/** YAML, JSON and Java trees with their places, and overrides of them. */
package org.rmlkit.internal.document;
