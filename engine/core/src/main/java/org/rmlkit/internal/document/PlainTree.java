package org.rmlkit.internal.document;

import java.lang.reflect.Array;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.Transform;

/** Builds nodes from Java maps, collections, arrays and single values. */
public final class PlainTree {
  private final Origin origin;
  private final TreeBuilder builder;

  private PlainTree(Origin origin) {
    this.origin = origin;
    this.builder = new TreeBuilder(origin);
  }

  public static Node of(Object plain, Origin origin) {
    return new PlainTree(origin).value(plain, 0);
  }

  private Node value(@Nullable Object plain, int depth) {
    builder.admit(0, depth);
    if (plain == null) {
      return Node.scalar(origin, 0, "", false);
    }
    if (plain instanceof ForwardModel || plain instanceof Transform) {
      return Node.ready(origin, plain);
    }
    if (plain instanceof Map<?, ?> map) {
      Node mapping = Node.mapping(origin, 0);
      map.forEach(
          (key, value) -> builder.put(mapping, String.valueOf(key), 0, value(value, depth + 1)));
      return mapping;
    }
    if (plain instanceof Collection<?> items) {
      return value(items.toArray(), depth);
    }
    if (plain.getClass().isArray()) {
      Node list = Node.list(origin, 0);
      for (int i = 0; i < Array.getLength(plain); i++) {
        list.add(value(Array.get(plain, i), depth + 1));
      }
      return list;
    }
    boolean isText = !(plain instanceof Number || plain instanceof Boolean);
    return Node.scalar(origin, 0, plain.toString(), isText);
  }
}
