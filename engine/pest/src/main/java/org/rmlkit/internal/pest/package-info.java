/** Turns a PEST control file into a problem, and draws into an ensemble for PESTPP-IES. */
package org.rmlkit.internal.pest;
