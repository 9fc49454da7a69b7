package org.rmlkit.internal.reading.priors;

import static org.rmlkit.internal.table.Wording.quote;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.problem.prior.GaussianTransform;
import org.rmlkit.internal.problem.prior.Link;
import org.rmlkit.internal.problem.prior.Tied;
import org.rmlkit.internal.reading.Host;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Parameter;
import org.rmlkit.spi.Transform;

/** Finds each entry's prior: as given, from an ensemble, tied to another's, or linked to others. */
final class EntryPriors {
  /** Stands for a linked entry's own distribution until that has been estimated. */
  private static final Transform PENDING = new GaussianTransform(0, 1, false);

  private final List<Node> items;
  private final EntryFinder entries;
  private final List<Parameter> parameters;
  private final EnsembleReader ensembles;
  private final Host host;
  private final List<Optional<OpenPrior>> openPriors;
  private final Transform[] transforms;
  private final double[] centre;
  private final List<Link> links = new ArrayList<>();
  private final Map<Integer, Link> linkOfEntry = new HashMap<>();

  EntryPriors(List<Node> items, EntryFinder entries, EnsembleReader ensembles, Host host) {
    this.items = items;
    this.entries = entries;
    this.ensembles = ensembles;
    this.host = host;
    parameters = entries.parameters();
    openPriors =
        items.stream()
            .map(item -> item.child("prior").flatMap(prior -> OpenPrior.read(prior, entries, host)))
            .toList();
    transforms = new Transform[entries.count()];
    centre = new double[entries.count()];
    ResolutionOrder.of(items.size(), this::needs, this::circle).forEach(this::resolve);
  }

  /** Returns a transform for each entry, of which those of linked entries mean nothing yet. */
  List<Transform> transforms() {
    return List.of(transforms);
  }

  List<Link> links() {
    return links;
  }

  /** Returns x at z = 0. */
  double[] centre() {
    return centre;
  }

  private List<Integer> needs(int index) {
    List<Parameter> named =
        items.get(index).has("tied")
            ? List.of(leaderOf(index))
            : openPriors.get(index).map(OpenPrior::parents).orElse(List.of());
    return named.stream().map(parameter -> entries.ownerOf(parameter.offset())).toList();
  }

  private InvalidInputException circle(List<Integer> indices) {
    Node first = items.get(indices.get(0));
    List<String> names = indices.stream().map(i -> quote(parameters.get(i).name())).toList();
    String chain = String.join(" -> ", names) + " -> " + names.get(0);
    return indices.stream().allMatch(i -> items.get(i).has("tied"))
        ? first
            .get("tied")
            .invalid(
                "The ties lead back to this parameter: " + chain + ". Give one of them a prior.")
        : first.invalid(
            "The priors depend on each other in a cycle: "
                + chain
                + ". Give one of them a prior that names none of the others.");
  }

  private void resolve(int index) {
    Parameter parameter = parameters.get(index);
    Node item = items.get(index);
    if (item.has("tied")) {
      tie(parameter, leaderOf(index), item.get("tied"));
    } else if (item.has("ensemble")) {
      List<Transform> read = ensembles.read(item.get("ensemble"), parameter);
      IntStream.range(0, read.size()).forEach(i -> set(parameter.offset() + i, 1, read.get(i)));
    } else if (openPriors.get(index).isPresent()) {
      link(parameter, openPriors.get(index).get());
    } else {
      set(parameter.offset(), parameter.size(), TransformReader.read(item.get("prior"), host));
    }
  }

  private void set(int first, int count, Transform transform) {
    Arrays.fill(transforms, first, first + count, transform);
    Arrays.fill(centre, first, first + count, transform.toPhysical(0));
  }

  /** A parent of this parameter's size gives each entry its own setting. */
  private void link(Parameter parameter, OpenPrior prior) {
    List<Parameter> parents = prior.parents();
    for (int j = 0; j < parents.size(); j++) {
      requireSize(parameter, parents.get(j), prior.place().get(prior.keys().get(j)), "name");
    }
    int sharing = parents.stream().allMatch(parent -> parent.size() == 1) ? parameter.size() : 1;
    for (int i = 0; i < parameter.size(); i += sharing) {
      int place = i;
      int first = parameter.offset() + i;
      int[] named = parents.stream().mapToInt(parent -> entryFor(place, parent)).toArray();
      double[] settings = Vectors.select(centre, named);
      if (i == 0) {
        // Zero passes for every kind of numeric key, so only the other keys can fail here.
        TransformReader.checkedType(prior.filledIn(new double[settings.length]), host);
      }
      Transform central = prior.with(settings);
      if (central == null) {
        throw prior.refusal(settings, "at the centre of the priors");
      }
      set(first, sharing, central);
      if (!Arrays.stream(named).allMatch(parent -> transforms[parent].isConstant())) {
        if (central.isConstant() && !central.isDiscrete()) {
          throw prior
              .place()
              .invalid("A fixed value cannot follow a parameter. Use 'tied' in place of 'prior'.");
        }
        add(new Link(first, first + sharing, named, prior));
        Arrays.fill(transforms, first, first + sharing, PENDING);
      }
    }
  }

  private void add(Link link) {
    links.add(link);
    IntStream.range(link.first(), link.end()).forEach(entry -> linkOfEntry.put(entry, link));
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

  private void tie(Parameter follower, Parameter leader, Node tie) {
    requireSize(follower, leader, tie, "tie it to");
    double ratio = tie.number("ratio", 1);
    for (int i = 0; i < follower.size(); i++) {
      int entry = entryFor(i, leader);
      Tied tied =
          transforms[entry] instanceof Tied next
              ? new Tied(next.leader(), next.base(), ratio * next.ratio())
              : new Tied(entry, transforms[entry], ratio);
      if (tied.ratio() == 0 || Double.isInfinite(tied.ratio())) {
        throw tie.invalid(
            "The ratio comes to " + tied.ratio() + ". Give another, or use a 'fixed' prior.");
      }
      transforms[follower.offset() + i] = tied;
      centre[follower.offset() + i] = ratio * centre[entry];
      Link leaders = linkOfEntry.get(tied.leader());
      if (leaders != null) {
        add(leaders.followedBy(follower.offset() + i, tied));
      }
    }
  }

  private static int entryFor(int place, Parameter named) {
    return named.offset() + (named.size() == 1 ? 0 : place);
  }

  private static void requireSize(Parameter parameter, Parameter named, Node place, String verb) {
    if (named.size() != 1 && named.size() != parameter.size()) {
      throw place.invalid(
          "%s has the size %s. Give this parameter the same size, or %s one entry, such as %s."
              .formatted(quote(named.name()), named.size(), verb, quote(named.name() + "[0]")));
    }
  }
}
