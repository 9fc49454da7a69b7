package org.rmlkit.internal.reading.priors;

import static org.rmlkit.internal.table.Wording.count;
import static org.rmlkit.internal.table.Wording.quote;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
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
import org.rmlkit.internal.problem.prior.GaussianMap;
import org.rmlkit.internal.problem.prior.Link;
import org.rmlkit.internal.problem.prior.Links;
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
    reader.refuseNamesOfEntries();
    return reader.prior(root.child("correlation"), host);
  }

  private Prior prior(Optional<Node> correlation, Host host) {
    EnsembleReader ensembles = new EnsembleReader(host);
    EntryPriors priors = new EntryPriors(items, entries, ensembles, host);
    Links links = new Links(priors.links());
    List<Block> blocks = fieldBlocks(priors.transforms());
    blocks.addAll(ensembles.blocks());
    if (correlation.isPresent()) {
      List<Block> correlated =
          CorrelationReader.read(correlation.get(), entries, priors.transforms(), blocks, host);
      correlated.forEach(block -> refuseCorrelatedParents(block, priors, links, correlation.get()));
      blocks.addAll(correlated);
    }
    GaussianMap map = BlockMap.of(priors.transforms(), blocks);
    Prior draft =
        new Prior(
            entries.parameters(), priors.transforms(), map, links, new BitSet(), Optional.empty());
    List<Transform> transforms = LinkSurvey.transformsOf(draft, entries, priors.centre());
    List<Parameter> parameters =
        entries.parameters().stream()
            .map(each -> withKind(each, transforms.get(each.offset())))
            .toList();
    BitSet periodic = periodicEntries(transforms);
    Prior prior = new Prior(parameters, transforms, map, links, periodic, Optional.empty());
    return new Prior(
        parameters, transforms, map, links, periodic, StartReader.read(items, entries, prior));
  }

  private void declare(Node item) {
    SettingsCheck.check(item, Keys.PARAMETER);
    String name = item.text("name");
    Names.fault(name)
        .ifPresent(
            fault -> {
              throw item.get("name").invalid(fault);
            });
    requireOnePrior(item);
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

  private static void requireOnePrior(Node item) {
    if (item.has("ensemble")) {
      for (String other : List.of("prior", "tied", "field")) {
        if (item.has(other)) {
          throw item.get(other)
              .invalid(
                  "The ensemble is the whole prior. Keep either 'ensemble' or "
                      + quote(other)
                      + ".");
        }
      }
    } else if (item.has("prior") == item.has("tied")) {
      throw item.invalid(
          item.has("prior")
              ? "A tied parameter has no prior of its own. Keep either 'prior' or 'tied'."
              : "The key 'prior' is missing. Add one, such as {type: normal, mean: 0, sd: 1}.");
    }
    if (item.has("tied") && item.has("start")) {
      throw item.get("start")
          .invalid("A tied parameter follows another. Give the 'start' to that one.");
    }
  }

  private void refuseNamesOfEntries() {
    for (Node item : items) {
      if (entries.indexed(item.text("name")).isPresent()) {
        throw item.invalid(
            "The name "
                + quote(item.text("name"))
                + " is a duplicate of an entry of a parameter with a size. Choose another.");
      }
    }
  }

  private List<Block> fieldBlocks(List<Transform> transforms) {
    List<Block> blocks = new ArrayList<>();
    for (Parameter parameter : entries.parameters()) {
      int first = parameter.offset();
      Node item = items.get(entries.ownerOf(first));
      if (item.has("field") && item.has("prior") && !transforms.get(first).isConstant()) {
        int[] cells = IntStream.range(first, first + parameter.size()).toArray();
        blocks.add(new Block(cells, new FieldMap(fieldOf(item).build())));
      }
    }
    return blocks;
  }

  /** A prior holds given its parents only if its own Gaussian variable is independent of theirs. */
  private void refuseCorrelatedParents(Block block, EntryPriors priors, Links links, Node place) {
    int[] sources = new int[entries.count()];
    Arrays.fill(sources, -1);
    Arrays.stream(block.entries()).forEach(entry -> sources[entry] = entry);
    for (Link link : links.inOrder()) {
      int source =
          Arrays.stream(link.parents())
              .map(
                  i -> sources[priors.transforms().get(i) instanceof Tied tied ? tied.leader() : i])
              .max()
              .orElse(-1);
      for (int entry = link.first(); source >= 0 && entry < link.end(); entry++) {
        if (sources[entry] == entry) {
          throw place.invalid(
              "The prior of %s already depends on %s, so the two take no correlation. Leave one out here."
                  .formatted(quote(entries.nameOf(entry)), quote(entries.nameOf(source))));
        }
        sources[entry] = source;
      }
    }
  }

  private static Parameter withKind(Parameter parameter, Transform transform) {
    if (!transform.labels().isEmpty()) {
      return parameter.withLabels(transform.labels());
    }
    return transform.isWholeNumber() ? parameter.asWholeNumber() : parameter;
  }

  /** An entry that is tied to a periodic one is periodic too, and a fixed one is not. */
  private BitSet periodicEntries(List<Transform> transforms) {
    BitSet periodic = new BitSet();
    for (int entry = 0; entry < transforms.size(); entry++) {
      Transform transform = transforms.get(entry);
      Node item =
          items.get(entries.ownerOf(transform instanceof Tied tied ? tied.leader() : entry));
      if (item.flag("periodic", false) && !transform.isConstant()) {
        if (transform.isDiscrete()
            || Double.isInfinite(transform.upperBound() - transform.lowerBound())) {
          throw item.get("periodic")
              .invalid(
                  "A periodic parameter needs a continuous prior whose 'min' and 'max' are numbers one"
                      + " period apart, as in {type: uniform, min: 0, max: 360}. Give it one.");
        }
        periodic.set(entry);
      }
    }
    return periodic;
  }
}
