package org.rmlkit.plugins.umbridge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.rmlkit.spi.Ability;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.Outcome;

/** A server's model. x is cut into its input vectors, and its output vectors are joined to g(x). */
final class UmBridgeModel implements ForwardModel {
  private static final String WRONG_SIZES = "The model's result has the wrong size.";

  /** The host groups failures by their first line, which so must hold no number of one run. */
  private static final Pattern NUMBER = Pattern.compile("(?<![\\w.])-?\\d[\\d.]*+([eE][+-]?\\d+)?");

  /** A derivative call, which covers one pair of an input vector and an output vector. */
  private enum Product {
    ADJOINT("Gradient", "sens", "outWrt", "inWrt"),
    TANGENT("ApplyJacobian", "vec", "inWrt", "outWrt");

    final String endpoint;
    final String factorKey;
    final String factorIndexKey;
    final String resultIndexKey;

    Product(String endpoint, String factorKey, String factorIndexKey, String resultIndexKey) {
      this.endpoint = endpoint;
      this.factorKey = factorKey;
      this.factorIndexKey = factorIndexKey;
      this.resultIndexKey = resultIndexKey;
    }
  }

  private final Connection connection;
  private final Handshake handshake;
  private final RemoteModel remote;
  private final Patience patience;
  private final int concurrency;
  private final ServerIdentity identity;

  UmBridgeModel(
      Connection connection,
      Handshake handshake,
      RemoteModel remote,
      Patience patience,
      int concurrency,
      ServerIdentity identity) {
    this.connection = connection;
    this.handshake = handshake;
    this.remote = remote;
    this.patience = patience;
    this.concurrency = concurrency;
    this.identity = identity;
  }

  @Override
  public Outcome evaluate(double[] parameters) {
    return call("Evaluate", requestAt(parameters), remote.outputs().sizes(), true);
  }

  @Override
  public Outcome adjoint(double[] parameters, double[] weights) {
    return multiply(Product.ADJOINT, parameters, remote.outputs().split(weights), remote.inputs());
  }

  @Override
  public Outcome tangent(double[] parameters, double[] direction) {
    return multiply(
        Product.TANGENT, parameters, remote.inputs().split(direction), remote.outputs());
  }

  @Override
  public Set<Ability> abilities() {
    return remote.abilities();
  }

  @Override
  public int maxConcurrency() {
    return concurrency;
  }

  @Override
  public int preferredConcurrency() {
    return concurrency;
  }

  @Override
  public Optional<String> fingerprint() {
    return Optional.of(identity.fingerprint());
  }

  @Override
  public Map<String, String> fingerprintParts() {
    return identity.parts();
  }

  /** It is the same, but the host then hashed it with the observations' names. */
  @Override
  public List<String> formerFingerprints() {
    return List.of(identity.fingerprint());
  }

  /** The server knows its outputs by position alone, so renaming a row changes nothing. */
  @Override
  public List<String> rowKeys() {
    return IntStream.range(0, (int) remote.outputs().total()).mapToObj(Integer::toString).toList();
  }

  @Override
  public void cancel() {
    connection.cancel();
  }

  @Override
  public void close() {
    connection.cancel();
  }

  private Map<String, Object> requestAt(double[] parameters) {
    Map<String, Object> request = remote.newRequest();
    request.put("input", remote.inputs().split(parameters));
    return request;
  }

  /** Sums the product over the blocks of the Jacobian, with no request for a factor of zeros. */
  private Outcome multiply(
      Product product, double[] parameters, List<double[]> factors, Blocks results) {
    Map<String, Object> request = requestAt(parameters);
    List<double[]> sums = results.sizes().stream().map(double[]::new).toList();
    for (int from = 0; from < factors.size(); from++) {
      if (Arrays.stream(factors.get(from)).allMatch(value -> value == 0)) {
        continue;
      }
      request.put(product.factorKey, factors.get(from));
      request.put(product.factorIndexKey, from);
      for (int to = 0; to < sums.size(); to++) {
        double[] sum = sums.get(to);
        request.put(product.resultIndexKey, to);
        Outcome outcome = call(product.endpoint, request, List.of(sum.length), false);
        if (!(outcome instanceof Outcome.Success term)) {
          return outcome;
        }
        Arrays.setAll(sum, i -> sum[i] + term.values()[i]);
      }
    }
    return Outcome.success(Blocks.join(sums));
  }

  private Outcome call(
      String endpoint, Map<String, Object> request, List<Integer> sizes, boolean nested) {
    Reply reply = connection.post(endpoint, request, patience);
    if (reply instanceof Reply.Answered answered) {
      return answered.body().get("output") instanceof List<?> output
          ? read(nested ? output : List.of(output), sizes)
          : Outcome.incomplete(
              "The server's reply holds no output.\n"
                  + Replies.excerpt(Json.write(answered.body())));
    }
    if (reply instanceof Reply.Missing missing) {
      return Outcome.incomplete((missing.kind() + "\n" + missing.detail()).strip());
    }
    if (reply instanceof Reply.Refused refused) {
      return afterRefusal(endpoint, refused);
    }
    Reply.Crashed crash = (Reply.Crashed) reply;
    String cause =
        crash.exception().isEmpty()
            ? "; see the server's log."
            : ": " + NUMBER.matcher(crash.exception()).replaceAll("#");
    return Outcome.failure("The model raised an error on the server" + cause + "\n" + crash.text());
  }

  private static Outcome read(List<?> output, List<Integer> sizes) {
    List<double[]> vectors = new ArrayList<>();
    for (Object item : output) {
      Optional<double[]> vector = Json.numbers(item);
      if (vector.isEmpty()) {
        return Outcome.failure(
            "The model's result is not made of lists of numbers.\n"
                + Replies.excerpt(Json.write(output)));
      }
      vectors.add(vector.get());
    }
    List<Integer> found = vectors.stream().map(vector -> vector.length).toList();
    return found.equals(sizes)
        ? Outcome.success(Blocks.join(vectors))
        : Outcome.failure(WRONG_SIZES + "\nIts vectors have " + found + " values, not " + sizes);
  }

  private Outcome afterRefusal(String endpoint, Reply.Refused refused) {
    String said = refused.type() + ": " + refused.message();
    return switch (refused.type()) {
      case "ModelNotFound", "UnsupportedFeature" ->
          throw handshake.fault("The server refused /" + endpoint + " (" + said + ").");
      case "InvalidInput" -> {
        // The sizes were agreed, so either the server was replaced or it rejects this x.
        RemoteModel now = handshake.describe(remote.config());
        if (!now.inputs().equals(remote.inputs()) || !now.outputs().equals(remote.outputs())) {
          throw handshake.fault("The model's sizes changed during the study (" + said + ").");
        }
        yield Outcome.failure("The server rejected the parameter values.\n" + said);
      }
      case "InvalidOutput" -> Outcome.failure(WRONG_SIZES + "\n" + said);
      default -> Outcome.failure("The server reported that the model failed.\n" + said);
    };
  }
}
