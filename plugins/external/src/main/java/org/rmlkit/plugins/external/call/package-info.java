/** One call of the model: what is asked, who carries it out, and why it may give nothing. */
package org.rmlkit.plugins.external.call;
