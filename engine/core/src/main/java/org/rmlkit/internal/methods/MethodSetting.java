package org.rmlkit.internal.methods;

import java.util.function.DoublePredicate;

/**
 * A number under {@code sampler} that belongs to one method.
 *
 * @param range says which values it {@code allows}, as in "Give a value above 0"
 */
public record MethodSetting(String key, String description, DoublePredicate allows, String range) {}
