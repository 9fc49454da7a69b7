package org.rmlkit.plugins.external.process;

import java.util.List;

/**
 * One program to start in a run's folder.
 *
 * @param label the command as the user wrote it, for messages
 * @param words the program and its arguments
 */
public record Command(String label, List<String> words) {}
