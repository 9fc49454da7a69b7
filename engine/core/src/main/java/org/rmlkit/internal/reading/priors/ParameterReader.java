package org.rmlkit.internal.reading.priors;

import static org.rmlkit.internal.table.Wording.count;
import static org.rmlkit.internal.table.Wording.quote;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rmlkit.internal.document.Limits;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.document.SettingsCheck;
import org.rmlkit.internal.field.FieldDefinition;
import org.rmlkit.internal.problem.prior.BlockMap;
import org.rmlkit.internal.problem.prior.BlockMap.Block;
import org.rmlkit.internal.problem.prior.FieldMap;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.problem.prior.Tied;
import org.rmlkit.internal.reading.Host;
import org.rmlkit.internal.reading.Keys;
import org.rmlkit.internal.reading.Names;
import org.rmlkit.spi.Parameter;
import org.rmlkit.spi.Transform;

/** Reads {@code parameters} and {@code correlation}. */
public final class ParameterReader {
  private final List<Node> items;
  private final EntryFinder entries = new EntryFinder();
  private final List<Block> blocks = new ArrayList<>();

  private ParameterReader(List<Node> items) {
    this.items = items;
  }

  public static Prior read(Node root, Host host) {
    Node list = root.get("parameters");
    if (list.items().isEmpty() || (list.isMapping() && !list.has("name"))) {
      throw list.invalid(
          "Expected a list of parameters. Write a line for each, such as"
              + " - {name: k, prior: {type: normal, mean: 0, sd: 1}}");
    }
    ParameterReader reader = new ParameterReader(list.items());
    list.items().forEach(reader::declare);
    List<Transform> transforms = reader.transforms(host);
    root.child("correlation")
        .ifPresent(
            correlation ->
                reader.blocks.addAll(
                    CorrelationReader.read(
                        correlation, reader.entries, transforms, reader.blocks, host)));
    return new Prior(
        reader.entries.parameters(), transforms, BlockMap.of(transforms, reader.blocks));
  }

  private void declare(Node item) {
    SettingsCheck.check(item, Keys.PARAMETER);
    String name = item.text("name");
    Names.fault(name)
        .ifPresent(
            fault -> {
              throw item.get("name").invalid(fault);
            });
    if (item.has("prior") == item.has("tied")) {
      throw item.invalid(
          item.has("prior")
              ? "A tied parameter has no prior of its own. Keep either 'prior' or 'tied'."
              : "The key 'prior' is missing. Add one, such as {type: normal, mean: 0, sd: 1}.");
    }
    List<Integer> shape = List.of();
    if (item.has("size")) {
      shape = List.of((int) item.get("size").asWhole(1, Limits.PARAMETER_ENTRIES));
    }
    if (item.has("field")) {
      if (item.has("size")) {
        throw item.get("size").invalid("A field's size follows from its cells. Delete 'size'.");
      }
      shape = fieldOf(item).shape();
    }
    if (entries.declare(name, shape).isEmpty()) {
      throw item.invalid(
          "The name " + quote(name) + " is a duplicate. Give each parameter a name of its own.");
    }
    if (entries.count() > Limits.PARAMETER_ENTRIES) {
      throw item.invalid(
          "The parameters are past the limit of "
              + count(Limits.PARAMETER_ENTRIES, "number")
              + " in all. Use fewer.");
    }
  }

  private static FieldDefinition fieldOf(Node item) {
    return FieldDefinition.read(item.get("field"), Limits.PARAMETER_ENTRIES);
  }

  private List<Transform> transforms(Host host) {
    List<Parameter> parameters = entries.parameters();
    Transform[] transforms = new Transform[entries.count()];
    for (int i = 0; i < items.size(); i++) {
      Parameter parameter = parameters.get(i);
      Node item = items.get(i);
      if (entries.indexed(parameter.name()).isPresent()) {
        throw item.invalid(
            "The name "
                + quote(parameter.name())
                + " is a duplicate of an entry of a parameter with a size. Choose another.");
      }
      if (item.has("prior")) {
        int start = parameter.offset();
        Transform transform = TransformReader.read(item.get("prior"), host);
        Arrays.fill(transforms, start, start + parameter.size(), transform);
        if (item.has("field") && !transform.isConstant()) {
          int[] cells = IntStream.range(start, start + parameter.size()).toArray();
          blocks.add(new Block(cells, new FieldMap(fieldOf(item).build())));
        }
      }
    }
    BitSet waiting = new BitSet();
    for (int i = 0; i < items.size(); i++) {
      tieChain(i, parameters, transforms, waiting);
    }
    return List.of(transforms);
  }

  /** Ties a parameter, after those that it follows. */
  private void tieChain(
      int first, List<Parameter> parameters, Transform[] transforms, BitSet waiting) {
    Deque<Integer> chain = new ArrayDeque<>();
    for (int i = first;
        transforms[parameters.get(i).offset()] == null;
        i = entries.ownerOf(leaderOf(i).offset())) {
      if (waiting.get(i)) {
        throw items
            .get(i)
            .get("tied")
            .invalid("The ties lead back to this parameter. Give one of them a prior.");
      }
      waiting.set(i);
      chain.push(i);
    }
    chain.forEach(i -> tie(parameters.get(i), leaderOf(i), items.get(i).get("tied"), transforms));
  }

  private Parameter leaderOf(int index) {
    Node to = items.get(index).get("tied").get("to");
    Parameter leader = entries.find(to.asText(), to);
    Optional<Node> field = items.get(index).child("field");
    Optional<Node> leadersField = items.get(entries.ownerOf(leader.offset())).child("field");
    if (field.isPresent() && !field.map(Node::asPlain).equals(leadersField.map(Node::asPlain))) {
      throw field
          .get()
          .invalid("A tied field follows another cell by cell. Give both the same 'field'.");
    }
    return leader;
  }

  private static void tie(Parameter follower, Parameter leader, Node tie, Transform[] transforms) {
    if (leader.size() != 1 && leader.size() != follower.size()) {
      throw tie.invalid(
          quote(leader.name())
              + " has the size "
              + leader.size()
              + ". Give this parameter the same"
              + " size, or tie it to one entry, such as "
              + quote(leader.name() + "[0]")
              + ".");
    }
    for (int i = 0; i < follower.size(); i++) {
      int entry = leader.offset() + (leader.size() == 1 ? 0 : i);
      double ratio = tie.number("ratio", 1);
      Tied tied =
          transforms[entry] instanceof Tied next
              ? new Tied(next.leader(), next.base(), ratio * next.ratio())
              : new Tied(entry, transforms[entry], ratio);
      if (tied.ratio() == 0 || Double.isInfinite(tied.ratio())) {
        throw tie.invalid(
            "The ratio comes to " + tied.ratio() + ". Give another, or use a 'fixed' prior.");
      }
      transforms[follower.offset() + i] = tied;
    }
  }
}
