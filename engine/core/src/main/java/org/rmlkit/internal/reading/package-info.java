/** From a document to a problem, and the JSON Schema that describes the document. */
package org.rmlkit.internal.reading;
