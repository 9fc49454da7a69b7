package org.rmlkit.internal.study;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Assessment;
import org.rmlkit.internal.answer.RunTally;
import org.rmlkit.internal.diagnostics.Circumstances;
import org.rmlkit.internal.diagnostics.Circumstances.Ending;
import org.rmlkit.internal.diagnostics.CollapseRule;
import org.rmlkit.internal.diagnostics.SeamModes;
import org.rmlkit.internal.diagnostics.VerdictRules;
import org.rmlkit.internal.forecast.Explainer;
import org.rmlkit.internal.methods.Method;
import org.rmlkit.internal.methods.Remarks;
import org.rmlkit.internal.methods.Restarting;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.methods.registry.Methods;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.runs.ModelRuns;
import org.rmlkit.internal.runs.ledger.Ledger;
import org.rmlkit.internal.search.SearchFindings;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;
import org.rmlkit.spi.ForwardModel;

/** One study: it drives a sampler round by round, and has the result judged. */
public final class Calibration {
  /** Interim answers take no more than one part in this many of the time. */
  private static final int TIME_PER_INTERIM = 20;

  /** A study that is quicker than this needs none. */
  private static final double SECONDS_BETWEEN_INTERIMS = 2;

  /** With fewer effective draws, a sampler may not yet have left the peak at which it began. */
  private static final double ESS_TO_SEE_COLLAPSE = 5;

  private final ProblemDefinition problem;
  private final ModelRuns runs;
  private final Target target;
  private final List<String> setupWarnings;
  private final Optional<Ledger> ledger;
  private final StudyListener listener;
  private final ProgressTicker ticker;
  private double nextInterim = SECONDS_BETWEEN_INTERIMS;
  private long runsAtLastLook;

  private Calibration(
      ProblemDefinition problem,
      List<String> setupWarnings,
      ModelRuns runs,
      Optional<Ledger> ledger,
      StudyListener listener,
      ProgressTicker ticker) {
    this.problem = problem;
    this.setupWarnings = setupWarnings;
    this.runs = runs;
    this.ledger = ledger;
    this.listener = listener;
    target = new Target(problem, runs);
    this.ticker = ticker;
  }

  /**
   * Samples a problem's posterior.
   *
   * @throws org.rmlkit.spi.InvalidInputException if the method cannot take the problem
   * @throws org.rmlkit.internal.runs.StudyFailedException if the model lets the study down
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static Answer run(ProblemDefinition problem, StudyOptions options) {
    return run(problem, options, Methods.BUNDLED);
  }

  /** Samples the posterior of a problem that may name any of the given methods. */
  public static Answer run(ProblemDefinition problem, StudyOptions options, Methods methods) {
    Method method = methods.suitableFor(problem);
    List<String> setupWarnings =
        Stream.concat(
                methods.ignoredSettings(problem.sampler()).stream(),
                problem.observations().warnings().stream())
            .toList();
    StudyListener listener = options.listener();
    int unfitted =
        problem.observations().names().size() - problem.observations().fittedRows().length;
    if (unfitted > 0) {
      listener.message(
          "Rows without a value, which are predicted but not fitted: " + unfitted + ".");
    }
    try (ForwardModel model = problem.model().open(options.folder(), listener::message);
        RunReuse reuse = RunReuse.open(problem, model, options);
        ModelRuns runs = problem.runsOf(model, options.jobs(), reuse.ledger());
        ProgressTicker ticker = new ProgressTicker(runs, listener)) {
      Calibration study =
          new Calibration(problem, setupWarnings, runs, reuse.ledger(), listener, ticker);
      reuse.announce(study.target);
      return study.sample(method);
    }
  }

  private Answer sample(Method method) {
    EarlyWords early = new EarlyWords(problem, target, listener::message);
    setupWarnings.forEach(early::say);
    method.caution(problem).ifPresent(early::say);
    Optional<Point> working = target.start(method.needsDerivatives());
    if (working.isEmpty()) {
      Sample.Body none = Sample.Body.empty(problem.prior().entryCount());
      SearchFindings search = SearchFindings.unlisted(0, 0);
      return answer(new Sample(method, Map.of(), none, search), Ending.OUT_OF_BUDGET);
    }
    early.afterStart(working.get());
    Sampler sampler = new Restarting(() -> method.start(target, problem.sampler(), working.get()));
    Goal goal = problem.sampler().goal();
    Rounds rounds = new Rounds(sampler, runs, ledger, goal);
    for (Ledger.Round round = rounds.next(); round != null; round = rounds.next()) {
      if (!rounds.isReplaying()) {
        Optional<String> news = sampler.notice().filter(early::isNews);
        // News may send the user to the report, which must then show the draws that there are.
        offerInterim(sampler, news.isPresent() && sampler.ess() > 0);
        news.ifPresent(early::tell);
      }
      if (round.retries()) {
        List<Point> recovered = target.retryIncomplete();
        if (!recovered.isEmpty()) {
          sampler.recover(recovered);
        }
      } else {
        sampler.advance(round.goal());
      }
      early.afterRound();
      ticker.update(sampler.ess(), sampler.runsLeft(goal), goal);
      if (hasCollapsed(sampler)) {
        break;
      }
    }
    ledger.ifPresent(Ledger::recordEnd);
    boolean cutShort = target.isExhausted() && !sampler.isFinished(goal);
    return answer(sampler.sample(), cutShort ? Ending.OUT_OF_BUDGET : Ending.FINISHED);
  }

  /** Making a sample takes time, so the draws are looked at only when the runs have doubled. */
  private boolean hasCollapsed(Sampler sampler) {
    if (CollapseRule.ofRuns(target).isPresent()) {
      return true;
    }
    if (sampler.ess() < ESS_TO_SEE_COLLAPSE
        || target.modelRuns() < 2 * runsAtLastLook
        || !CollapseRule.isSuspected(target)) {
      return false;
    }
    runsAtLastLook = target.modelRuns();
    return CollapseRule.of(target, sampler.sample().body().draws(), /* isFinal= */ false)
        .isPresent();
  }

  private void offerInterim(Sampler sampler, boolean isUrgent) {
    double before = ticker.seconds();
    if (isUrgent || before >= nextInterim) {
      listener.interim(answer(sampler.sample(), Ending.STILL_RUNNING));
      double after = ticker.seconds();
      nextInterim = after + Math.max(SECONDS_BETWEEN_INTERIMS, TIME_PER_INTERIM * (after - before));
    }
  }

  private Answer answer(Sample sample, Ending ending) {
    Sample.Body body = sample.body();
    RunTally tally =
        problem.inputs().areAll() ? runs.tally() : runs.tally(problem.prior()::toPhysical);

    Assessment assessment =
        VerdictRules.assess(
            problem,
            target,
            sample.with(new Remarks(List.of(), setupWarnings, List.of())),
            new Circumstances(tally, ending, ledger.isPresent()));
    return new Answer(
        sample.method().key(),
        sample.methodReason(),
        new TreeMap<>(sample.tuning()),
        assessment,
        body.chains().stream().mapToDouble(Sample.ChainHealth::acceptance).findFirst(),
        body.weights().map(Sample.WeightHealth::logEvidence).orElse(OptionalDouble.empty()),
        body.draws(),
        body.proposals(),
        body.outputs().predictions(),
        SeamModes.join(problem.prior(), sample.search().modes(), body.draws().rows()),
        tally,
        ticker.seconds(),
        sample.remarks().exhibits(),
        DataFits.of(problem, target.likelihood(), body.draws(), body.outputs()),
        Explainer.explain(
            target, problem.observations(), body.draws(), body.outputs(), assessment.ess()));
  }
}
