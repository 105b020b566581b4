"""The caller's side of `_server.py`. There is a server for each thread that is solving, and idle ones are used again."""

import atexit
import os
import pickle
import signal
import subprocess
import sys
from pathlib import Path
from typing import Any

from .errors import SolverFailure

# Under mpirun, these would tell the solver that it is one of the ranks.
LAUNCHER_VARIABLES = ("OMPI_", "PMIX_", "ORTE_")


class Server:
    def __init__(self) -> None:
        environment = {name: value for name, value in os.environ.items() if not name.startswith(LAUNCHER_VARIABLES)}
        # The solver has threads of its own, and forking is safest without others.
        environment["OPENBLAS_NUM_THREADS"] = "1"
        # In a session of its own it gets no Ctrl-C, and it can be ended with all that it has forked.
        self._process = subprocess.Popen(
            [sys.executable, "-I", "-S", "-X", "utf8", Path(__file__).absolute().with_name("_server.py")], bufsize=0, cwd="/",
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, env=environment, start_new_session=True)
        assert self._process.stdin and self._process.stdout
        self._jobs, self._answers = self._process.stdin, self._process.stdout
        _all.add(self)

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def run(self, job: dict[str, Any]) -> int:
        unsent = pickle.dumps(job).hex().encode() + b"\n"
        try:
            while unsent:
                unsent = unsent[self._jobs.write(unsent):]
        except BrokenPipeError:
            pass  # its last words say why
        said = b""
        for line in self._answers:
            if line.strip().lstrip(b"-").isdigit():
                return int(line)
            said += line
        raise SolverFailure(f"the solver's process has ended. {said.decode(errors='replace')}".strip())

    def end(self) -> None:
        if self.is_alive():
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()
        self.forget()

    def forget(self) -> None:
        self._jobs.close()
        self._answers.close()
        self._process.poll()  # in a fork, this finds that it is no child
        _all.discard(self)


_all: set[Server] = set()
_idle: list[Server] = []


def _take() -> Server:
    while True:
        try:
            server = _idle.pop()
        except IndexError:
            return Server()
        if server.is_alive():
            return server
        server.forget()


def run(job: dict[str, Any]) -> int:
    """Returns the job's exit status, or minus the signal that ended it. Ctrl-C ends the job."""
    server = _take()
    try:
        status = server.run(job)
    except BaseException:
        server.end()
        raise
    _idle.append(server)
    return status


def _forget_all() -> None:
    _idle.clear()
    for server in list(_all):
        server.forget()


def _end_idle() -> None:
    while _idle:
        _idle.pop().end()


os.register_at_fork(after_in_child=_forget_all)
atexit.register(_end_idle)
