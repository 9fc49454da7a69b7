package org.rmlkit.plugins.external;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.rmlkit.spi.Ability;
import org.rmlkit.spi.ForwardModel;

class WorkerTest extends ModelTestBase {
  private static final String REPLY = "echo '{\"values\": [1, 2]}'";

  private ForwardModel worker(String body, Object... more) {
    return shell(
        "while read -r line; do " + body + "; done",
        Stream.concat(Stream.of("protocol", "worker"), Stream.of(more)).toArray());
  }

  @Test
  void oneWorkerServesManyRequestsAndEndsWithTheModel() throws Exception {
    ForwardModel model =
        worker(
            "echo $$ > \"$BASE/pids\"; echo \"$line\" >> \"$BASE/seen\"; n=$((n + 1));"
                + " echo '{\"id\": '$n', \"values\": ['$n', 0], \"jacobian\": [[1, 2], [3, 4]], \"adjoint\": [5, 6], \"tangent\": [7, 8]}'",
            "jacobian",
            true,
            "adjoint",
            true,
            "tangent",
            true);
    double[] at = {0.5, 2};
    assertThat(model.abilities()).containsOnly(Ability.JACOBIAN, Ability.ADJOINT, Ability.TANGENT);
    assertThat(values(model.evaluate(at))).containsExactly(1, 0);
    assertThat(values(model.jacobian(at))).containsExactly(1, 2, 3, 4);
    assertThat(values(model.adjoint(at, new double[] {3, 4}))).containsExactly(5, 6);
    assertThat(values(model.tangent(at, new double[] {1, 0}))).containsExactly(7, 8);
    assertThat(read("seen"))
        .isEqualTo(
            """
            {"id": 1, "want": ["values"], "parameters": {"a": 0.5, "b": 2.0}}
            {"id": 2, "want": ["values", "jacobian"], "parameters": {"a": 0.5, "b": 2.0}}
            {"id": 3, "want": ["adjoint"], "parameters": {"a": 0.5, "b": 2.0}, "weights": [3.0, 4.0]}
            {"id": 4, "want": ["tangent"], "parameters": {"a": 0.5, "b": 2.0}, "direction": [1.0, 0.0]}
            """);
    model.close();
    awaitEndOfProcesses(1);
  }

  @Test
  void chatterIsSkipped() {
    ForwardModel model =
        worker(
            "echo solving; echo '{\"step\": 1}'; echo '{oops'; yes | head -c 100000; yes >&2 & kill $!; head -c 3000000 /dev/zero;"
                + REPLY
                + "; echo done");
    assertThat(values(run(model))).containsExactly(1, 2);
    assertThat(values(run(model))).containsExactly(1, 2);
  }

  @Test
  void anErrorFailsTheRunAndKeepsTheWorker() {
    ForwardModel model =
        worker("[ \"$n\" ] && " + REPLY + " || echo '{\"error\": \"diverged\"}'; n=1");
    assertThat(failure(run(model))).isEqualTo("the model reported: diverged");
    values(run(model));
  }

  @Test
  void aWorkerThatDiesIsReplacedThoughItsChildHoldsThePipe() throws Exception {
    ForwardModel model =
        worker(
            "case $line in *9.0*) sleep 600 & echo $! > \"$BASE/pids\"; echo bad x >&2; exit 4;; esac;"
                + REPLY);
    values(run(model));
    assertThat(failure(model.evaluate(new double[] {9, 9})))
        .contains("exited with status 4", "  bad x", "To repeat it");
    values(run(model));
    awaitEndOfProcesses(1);
  }

  @Test
  void aWorkerMayRetireBetweenRequests() {
    ForwardModel model = worker("printf '{\"values\": [1, 2]}'; exit");
    IntStream.range(0, 5).forEach(index -> values(run(model)));
    assertThat(failure(run(shell("true", "protocol", "worker"))))
        .contains("exited without answering");
  }

  @Test
  void aWorkerThatStopsAnsweringOrReadingTimesOut() throws Exception {
    context = context().withParameter("w", 50_000).withObservations(2);
    ForwardModel model =
        shell("echo $$ > \"$BASE/pids\"; exec sleep 600", "protocol", "worker", "timeout", 0.5);
    assertThat(incomplete(model.evaluate(new double[50_000]))).startsWith("timed out after 0.5 s");
    awaitEndOfProcesses(1);
  }

  @Test
  void answersThatMayBelongToOtherRequestsAreNeverTaken() {
    assertThat(incomplete(run(worker("echo '{\"id\": 77, \"values\": [1, 2]}'"))))
        .contains("another request's id");
    ForwardModel twice = worker("printf '{\"values\": [1, 2]}\\n{\"values\": [1, 2]}\\n'");
    values(run(twice));
    assertThatThrownBy(() -> run(twice)).hasMessageContaining("no request asked for");
  }

  @Test
  void aMalformedAnswerIsNotWaitedOnForEver() {
    assertThat(failure(run(worker("echo \"{'values': [1, 2]}\""))))
        .contains("not one line of JSON");
    assertThat(failure(run(worker("printf '{\\n  \"values\": [1, 2]\\n}\\n'"))))
        .contains("not one line of JSON");
  }

  @Test
  void theFirstLineOfAReasonHoldsTheExceptionOrTheObservation() throws Exception {
    write(
        "answer",
        "{\"error\": \"Traceback (most recent call last):\\n  File m.py\\n    1 / k\\nZeroDivisionError: division by zero\\n\"}\n");
    assertThat(failure(run(worker("cat answer"))))
        .startsWith("the model reported: ZeroDivisionError: division by zero\nTraceback");
    assertThat(failure(run(worker("echo '{\"values\": [1, NaN]}'"))))
        .contains("not a finite number for q\n");
  }

  @Test
  void aWorkerThatAsksGetsTheObservationsNamesAndCovariates() {
    context = context.withCovariate("t", "0.5", "").withCovariate("well", "A \"1\"", "B");
    String body = "cat \"${RMLKIT_OBSERVATIONS:-/dev/null}\" > \"$BASE/seen\";" + REPLY;
    values(run(worker(body, "covariates", true)));
    assertThat(read("seen"))
        .isEqualTo(
            "{\"names\": [\"p\", \"q\"], \"covariates\": {\"t\": [0.5, null], \"well\": [\"A \\\"1\\\"\", \"B\"]}}\n");
    values(run(worker(body, "covariates", List.of("T"))));
    assertThat(read("seen")).endsWith("{\"t\": [0.5, null]}}\n");
    values(run(worker(body)));
    assertThat(read("seen")).isEmpty();
    assertThatThrownBy(() -> worker(body, "covariates", List.of("depth")))
        .hasMessageContaining("no column 'depth'");
  }
}
