package org.rmlkit.plugins.umbridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;

/** A UM-Bridge server for ([a, b], [c]) → ([ab], [a + c², bc]), whose replies can be scripted. */
final class LoopbackServer implements AutoCloseable {
  static {
    System.setProperty("sun.net.httpserver.nodelay", "true");
  }

  /** The replies to questions, which a test may replace. */
  final Map<String, String> answers =
      new ConcurrentHashMap<>(
          Map.of(
              "/Info", "{\"protocolVersion\": 1.0, \"models\": [\"forward\"]}",
              "/ModelInfo",
                  "{\"support\": {\"Evaluate\": true, \"Gradient\": true, \"ApplyJacobian\": true}}",
              "/InputSizes", "{\"inputSizes\": [2, 1]}",
              "/OutputSizes", "{\"outputSizes\": [1, 2]}"));

  /** The bodies of the model calls so far. */
  final List<Map<?, ?>> calls = new CopyOnWriteArrayList<>();

  final Map<String, Map<?, ?>> lastQuestions = new ConcurrentHashMap<>();
  final Set<Integer> clientPorts = ConcurrentHashMap.newKeySet();
  final CountDownLatch stalled = new CountDownLatch(1);

  private final Queue<HttpHandler> script = new ArrayDeque<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private HttpServer server;
  private int port;

  LoopbackServer() throws IOException {
    start();
  }

  String url() {
    return "http://127.0.0.1:" + port;
  }

  /** Starts the server, on the same port as before. */
  void start() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
    port = server.getAddress().getPort();
    server.createContext("/", this::handle);
    server.setExecutor(threads);
    server.start();
  }

  void stop() {
    server.stop(0);
  }

  /** Handles the next model call in this way. */
  synchronized void next(HttpHandler handler) {
    script.add(handler);
  }

  void nextReply(int status, String body) {
    next(exchange -> send(exchange, status, body));
  }

  void nextError(int status, String type) {
    nextReply(status, "{\"error\": {\"type\": \"" + type + "\", \"message\": \"at a = 2\"}}");
  }

  /** Fails the next call as the C++ server does, with the reason in a header and no body. */
  void nextThrows(String what) {
    next(
        exchange -> {
          exchange.getResponseHeaders().add("EXCEPTION_WHAT", what);
          exchange.sendResponseHeaders(500, -1);
          exchange.close();
        });
  }

  /** Sends the next call's headers, and then nothing. */
  void nextStalls() {
    next(
        exchange -> {
          exchange.sendResponseHeaders(200, 100);
          exchange.getResponseBody().flush();
          stalled.countDown();
        });
  }

  @Override
  public void close() {
    stop();
    threads.shutdownNow();
  }

  private synchronized HttpHandler scripted() {
    return script.poll();
  }

  private void handle(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath();
    Map<?, ?> request =
        Json.readObject(new String(exchange.getRequestBody().readAllBytes(), UTF_8))
            .orElse(Collections.emptyMap());
    if (answers.containsKey(path)) {
      lastQuestions.put(path, request);
      send(exchange, 200, answers.get(path));
    } else if (!request.containsKey("input")) {
      send(exchange, 404, "404: Not Found");
    } else {
      calls.add(request);
      clientPorts.add(exchange.getRemoteAddress().getPort());
      HttpHandler handler = scripted();
      if (handler == null) {
        send(exchange, 200, Json.write(Map.of("output", compute(path, request))));
      } else {
        handler.handle(exchange);
      }
    }
  }

  private static Object compute(String path, Map<?, ?> request) {
    List<?> input = (List<?>) request.get("input");
    double a = numbers(input.get(0))[0];
    double b = numbers(input.get(0))[1];
    double c = numbers(input.get(1))[0];
    if (path.equals("/Evaluate")) {
      return List.of(new double[] {a * b}, new double[] {a + c * c, b * c});
    }
    double[][][][] blocks = {{{{b, a}}, {{0}}}, {{{1, 0}, {0, c}}, {{2 * c}, {b}}}};
    double[][] block = blocks[index(request, "outWrt")][index(request, "inWrt")];
    boolean transposed = path.equals("/Gradient");
    double[] factor = numbers(request.get(transposed ? "sens" : "vec"));
    return IntStream.range(0, transposed ? block[0].length : block.length)
        .mapToDouble(
            i ->
                IntStream.range(0, factor.length)
                    .mapToDouble(j -> factor[j] * (transposed ? block[j][i] : block[i][j]))
                    .sum())
        .toArray();
  }

  private static int index(Map<?, ?> request, String key) {
    return ((Number) request.get(key)).intValue();
  }

  private static double[] numbers(Object list) {
    return Json.numbers(list).orElseThrow();
  }

  private static void send(HttpExchange exchange, int status, String body) throws IOException {
    byte[] bytes = body.getBytes(UTF_8);
    exchange.sendResponseHeaders(status, bytes.length);
    exchange.getResponseBody().write(bytes);
    exchange.close();
  }
}
