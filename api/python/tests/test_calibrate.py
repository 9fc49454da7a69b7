"""The installed package against the real program."""

import json
import os
import signal
import subprocess
import sys
import threading
import time

import numpy as np
import pytest
import rmlkit

NORMAL = {"type": "normal", "mean": 0, "sd": 1}
T = np.array([1.0, 2.0, 3.0])
Y = np.array([0.6, 0.9, 1.6])
SD = 0.2
ROWS = [{"value": value, "sd": SD, "t": time} for time, value in zip(T, Y, strict=True)]
PRECISION = 1 + T @ T / SD**2
MEAN = T @ Y / SD**2 / PRECISION
# The normal quantile for a false-alarm rate of 1e-6, on two sides.
STANDARD_ERRORS = 4.9


def assert_closed_form(result):
    assert result.verdict == "trusted"
    scores = (result.draws["a"] - MEAN) * PRECISION**0.5
    assert abs(scores.mean()) < STANDARD_ERRORS / result.ess**0.5
    assert abs(scores.var() - 1) < STANDARD_ERRORS * (2 / result.ess) ** 0.5


def test_a_closure_gives_the_closed_form_in_the_calling_thread(capsys):
    threads = set()

    def model(a):
        threads.add(threading.current_thread())
        return a * T

    result = rmlkit.calibrate(model, priors={"a": NORMAL}, observations=ROWS, ess=1000)
    assert_closed_form(result)
    assert threads == {threading.current_thread()}
    assert "Verdict: trusted" in capsys.readouterr().err
    assert result.to_arviz().posterior["a"].size == result.draws["a"].size
    np.testing.assert_array_equal(rmlkit.load(result.folder).draws["a"], result.draws["a"])


def test_columns_reach_the_function_and_forecasts_pair_with_draws():
    columns = {
        "name": ["#1", "b, c", "d", "=late"],
        "t": np.append(T, 10),
        "value": np.append(Y, np.nan),
        "sd": SD,
    }
    result = rmlkit.calibrate(
        lambda a, t: a * t, {"a": NORMAL}, columns, ess=300, emulate=False, jobs=2, progress=False
    )
    assert_closed_form(result)
    np.testing.assert_allclose(result.forecasts["=late"], 10 * result.draws["a"])


def test_a_column_keeps_its_type_of_number():
    def model(a, well, t):
        assert t.dtype == float
        return np.array([a, 2 * a, 3 * a])[well]

    columns = {"well": np.arange(3), "t": T, "value": Y, "sd": SD}
    rows = [{**row, "well": well} for well, row in enumerate(ROWS)]
    for observations in (columns, rows):
        assert_closed_form(
            rmlkit.calibrate(model, {"a": NORMAL}, observations, ess=300, emulate=False)
        )


@pytest.mark.parametrize("inside_errors", [False, True])
def test_errors_in_memory_can_be_correlated(inside_errors):
    noise = {"sd": SD, "correlation": {"along": "t", "length": 5}}
    result = rmlkit.calibrate(
        lambda a: a,
        {"a": NORMAL},
        {"t": T, "value": Y, **({} if inside_errors else noise)},
        errors={"type": "normal", **noise} if inside_errors else None,
        ess=1000,
        emulate=False,
    )
    covariance = SD**2 * np.exp(-abs(T[:, None] - T) / 5)
    precision = 1 + np.linalg.inv(covariance).sum()
    assert abs(result.draws["a"].var() * precision - 1) < STANDARD_ERRORS * (2 / result.ess) ** 0.5
    with pytest.raises(ValueError, match="that of the priors"):
        rmlkit.calibrate(lambda a: a, {"a": NORMAL}, ROWS, correlation=noise["correlation"])


def test_arrays_and_unknown_noise():
    result = rmlkit.calibrate(
        lambda w, t: w[0] + w[1] * t,
        {"w": {**NORMAL, "size": 2}, "noise": {"type": "lognormal", "median": 0.2, "sigma": 0.3}},
        {"t": T, "value": Y},
        errors={"type": "normal", "sd": "noise"},
        ess=100,
    )
    np.testing.assert_array_equal(result.draws["w"][:, 1], result.draws["w[1]"])
    assert result.draws["noise"].min() > 0


def test_an_exception_comes_back_with_its_traceback():
    def broken(a):
        return {}["no such well"]

    with pytest.raises(rmlkit.RmlkitError, match="KeyError: 'no such well'") as caught:
        rmlkit.calibrate(broken, {"a": NORMAL}, ROWS, progress=False)
    assert "in broken" in str(caught.value)
    assert isinstance(caught.value.__cause__, KeyError)


@pytest.mark.parametrize(
    ("model", "prior", "words"),
    [
        (lambda b: b * T, NORMAL, "takes 'b', which is none of the parameters"),
        (lambda a: None, NORMAL, "must return a real number"),
        (lambda a: a * T, {**NORMAL, "type": "nromal"}, "Did you mean 'normal'"),
    ],
)
def test_a_wrong_problem_names_the_cause(model, prior, words):
    with pytest.raises(rmlkit.RmlkitError, match=words):
        rmlkit.calibrate(model, {"a": prior}, ROWS, progress=False)


def test_a_missing_program_is_explained(monkeypatch, tmp_path):
    monkeypatch.setenv("RMLKIT", str(tmp_path / "absent"))
    with pytest.raises(rmlkit.RmlkitError, match="RMLKIT"):
        rmlkit.calibrate(lambda a: a * T, {"a": NORMAL}, ROWS)


def test_an_answer_that_is_not_trusted_warns():
    with pytest.warns(UserWarning, match="approximate"):
        rmlkit.calibrate(lambda a: a * T, {"a": NORMAL}, ROWS, method="rml", ess=60)


def test_runs_are_kept_only_while_the_function_gives_the_same(tmp_path):
    calls = []

    def study(factor):
        calls.clear()

        def model(a):
            calls.append(a)
            return factor * a * T

        return rmlkit.calibrate(model, {"a": NORMAL}, ROWS, ess=200, emulate=False, out=tmp_path)

    study(-1)
    first = study(1)
    assert_closed_form(first)
    paid = len(calls)
    np.testing.assert_array_equal(study(1).draws["a"], first.draws["a"])
    assert len(calls) < paid / 10


def test_ctrl_c_stops_the_program_and_keeps_the_runs(tmp_path):
    script = """
import sys, time, rmlkit
def model(a):
    print("run", flush=True)
    time.sleep(0.05)
    return a
rmlkit.calibrate(model, {"a": {"type": "normal", "mean": 0, "sd": 1}}, {"value": 1, "sd": 1},
                 out=sys.argv[1], emulate=False)
"""
    with subprocess.Popen(
        [sys.executable, "-c", script, tmp_path],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        # A shell's background job would pass on that it ignores Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # noqa: PLW1509
    ) as caller:
        for _ in range(5):
            assert caller.stdout.readline() == "run\n"
        caller.send_signal(signal.SIGINT)
        complaint = caller.communicate(timeout=60)[1]
    assert "KeyboardInterrupt" in complaint
    assert f"out={str(tmp_path)!r}" in complaint
    ledger = (tmp_path / "runs.jsonl").read_text()
    runs = [json.loads(line) for line in ledger.splitlines() if '"at"' in line]
    assert len(runs) >= 4
    assert not any("failed" in run for run in runs)
    time.sleep(0.5)
    assert (tmp_path / "runs.jsonl").read_text() == ledger


@pytest.mark.parametrize("protocol", ["worker", "files"])
def test_serve_makes_a_function_a_model(tmp_path, protocol):
    (tmp_path / "model.py").write_text(
        "import rmlkit\nrmlkit.serve(lambda a, t: print('chatter', end='') or a * t)\n"
    )
    model = {"type": "external", "protocol": protocol, "command": [sys.executable, "model.py"]}
    problem = {"parameters": [{"name": "a", "prior": NORMAL}], "observations": ROWS, "model": model}
    (tmp_path / "problem.json").write_text(json.dumps(problem))

    def evaluate(*options):
        command = [os.environ["RMLKIT"], "eval", "problem.json", "--at", "a=2", *options]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)

    assert "covariates: true" in evaluate().stderr
    printed = evaluate("--set", "model.covariates=true").stdout
    assert printed.split() == ["name,value", "obs1,2.0", "obs2,4.0", "obs3,6.0"]
