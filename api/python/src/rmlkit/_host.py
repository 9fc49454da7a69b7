"""Runs the program, and meanwhile answers its relays with a function of this process."""

import contextlib
import functools
import json
import os
import queue
import secrets
import socket
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import IO

from ._program import RmlkitError
from ._relay import ADDRESS_VARIABLE
from ._worker import Model, Worker

# On Windows, Ctrl-C gets through only between waits.
_SECONDS_PER_WAIT = 0.2
# The program gives a model 20 s to stop.
_SECONDS_TO_STOP = 30


class Host:
    """With one job the function runs in the calling thread, as in a script without rmlkit."""

    def __init__(self, function: Model, jobs: int, echo: bool, integer_columns: set[str]) -> None:
        self._function = function
        self._integer_columns = integer_columns
        self._runs_in_caller = jobs == 1
        self._echo = echo
        self._secret = secrets.token_hex(16)
        self._chores: queue.SimpleQueue[Callable[[], None]] = queue.SimpleQueue()
        self._workers: list[Worker] = []
        self._log: list[str] = []
        self._has_ended = False

    def run(self, command: Sequence[str]) -> None:
        with socket.create_server(("127.0.0.1", 0)) as server:
            address = f"{server.getsockname()[1]} {self._secret}"
            # In a session of its own, Ctrl-C reaches it only through us, and fails no model run.
            with subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                env={**os.environ, ADDRESS_VARIABLE: address},
                start_new_session=True,
            ) as program:
                try:
                    _in_background(self._accept, server)
                    _in_background(self._follow, program.stdout)
                    self._do_chores()
                except BaseException:
                    _stop(program)
                    raise
        if program.returncode != 0:
            faults = (worker.first_fault for worker in self._workers if worker.first_fault)
            raise RmlkitError(self._complaint()) from next(faults, None)

    def _do_chores(self) -> None:
        while not self._has_ended:
            try:
                chore = self._chores.get(timeout=_SECONDS_PER_WAIT)
            except queue.Empty:
                continue
            chore()

    def _follow(self, output: IO[bytes]) -> None:
        with contextlib.suppress(ValueError):  # An interrupt closes the pipe.
            for line in output:
                self._chores.put(functools.partial(self._show, line.decode(errors="replace")))
        self._chores.put(self._end)

    def _show(self, line: str) -> None:
        self._log.append(line)
        if self._echo:
            print(line, end="", file=sys.stderr, flush=True)

    def _end(self) -> None:
        self._has_ended = True

    def _complaint(self) -> str:
        starts = [i for i, line in enumerate(self._log) if line.startswith("rmlkit: ")]
        text = "".join(self._log[starts[-1] if starts else 0 :])
        return text.removeprefix("rmlkit: ").strip() or "The program ended without a word."

    def _accept(self, server: socket.socket) -> None:
        server.settimeout(_SECONDS_PER_WAIT)
        while server.fileno() >= 0:
            with contextlib.suppress(OSError):
                _in_background(self._converse, server.accept()[0])

    def _converse(self, relay: socket.socket) -> None:
        with relay, relay.makefile("rb") as lines, contextlib.suppress(OSError):
            greeting = self._secret.encode() + b"\n"
            if not secrets.compare_digest(lines.readline(len(greeting)), greeting):
                return
            relay.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            observations = Path(os.fsdecode(lines.readline().removesuffix(b"\n")))
            described = json.loads(observations.read_bytes())
            worker = Worker(self._function, described, self._integer_columns)
            self._workers.append(worker)
            for request in lines:
                reply = functools.partial(_reply, worker, request, relay)
                if self._runs_in_caller:
                    self._chores.put(reply)
                else:
                    reply()


def _reply(worker: Worker, request: bytes, relay: socket.socket) -> None:
    answer = worker.answer(json.loads(request))
    with contextlib.suppress(OSError):  # The program reports a relay that it has lost.
        relay.sendall(answer.encode())


def _in_background(work: Callable[..., None], argument: object) -> None:
    threading.Thread(target=work, args=(argument,), daemon=True).start()


def _stop(program: "subprocess.Popen[bytes]") -> None:
    program.terminate()
    try:
        program.wait(_SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        program.kill()
