"""The worker that rmlkit starts for ``calibrate``: it hands each request to the caller's process.

It runs as a script, and so imports nothing of the package.
"""

import os
import socket
import sys

ADDRESS_VARIABLE = "RMLKIT_PYTHON_CALLER"


def relay() -> None:
    port, secret = os.environ[ADDRESS_VARIABLE].split()
    with socket.create_connection(("127.0.0.1", int(port))) as caller:
        caller.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        observations = os.path.abspath(os.environ["RMLKIT_OBSERVATIONS"])
        caller.sendall(secret.encode() + b"\n" + os.fsencode(observations) + b"\n")
        answers = caller.makefile("rb")
        for request in sys.stdin.buffer:
            caller.sendall(request)
            answer = answers.readline()
            if not answer:
                sys.exit("The Python process that holds the model has ended.")
            sys.stdout.buffer.write(answer)
            sys.stdout.buffer.flush()


if __name__ == "__main__":
    relay()
