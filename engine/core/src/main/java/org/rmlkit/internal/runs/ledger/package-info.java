/** The record of an expensive model's runs. */
package org.rmlkit.internal.runs.ledger;
