"""A process that loads the solver once, and forks for each solve.

Gmsh exits or crashes on some scripts, and it, MPI and BLAS keep global state. So the solver shares no process with
the caller, nor one solve with the next. Each line of standard input is a pickled job, in hexadecimal, and the answer
is a line with the exit status that the command line would have.
"""

import os
import pickle
import select
import shutil
import signal
import sys
from typing import TYPE_CHECKING, Any, NoReturn

if TYPE_CHECKING:
    from . import _core
else:
    sys.path.append(os.path.dirname(__file__))  # without the package, which would load NumPy
    import _core

SOLVED, FAILED, BAD_INPUT = 0, 1, 2


def run(job: dict[str, Any]) -> NoReturn:
    status, message = FAILED, ""
    try:
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        messages = os.open(os.path.join(job["folder"], b"messages.txt"), os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o600)
        os.dup2(messages, 1)
        os.dup2(messages, 2)
        os.chdir(job.pop("current_folder"))
        _core.run(**job)
        status = SOLVED
    except _core.InputError as error:
        status, message = BAD_INPUT, str(error)
    except MemoryError:
        message = "out of memory; lower max_unknowns or loosen the tolerance"
    except BaseException as error:
        message = str(error)
    finally:
        if message:
            print(f"error: {message}", file=sys.stderr, flush=True)
        os._exit(status)


def end_with_caller(child: int, folder: bytes) -> NoReturn:
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    os.killpg(os.getpid(), signal.SIGTERM)
    os.waitpid(child, 0)
    shutil.rmtree(folder, ignore_errors=True)
    os._exit(FAILED)


def serve() -> None:
    # The caller may have passed on that they are ignored.
    for number in signal.SIGTERM, signal.SIGCHLD:
        signal.signal(number, signal.SIG_DFL)
    for line in sys.stdin:
        job = pickle.loads(bytes.fromhex(line))
        has_ended, held_by_child = os.pipe()
        child = os.fork()
        if child == 0:
            run(job)
        os.close(held_by_child)
        if has_ended not in select.select([has_ended, sys.stdin.fileno()], [], [])[0]:
            end_with_caller(child, job["folder"])
        os.close(has_ended)
        print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)


if __name__ == "__main__":
    serve()
    os._exit(SOLVED)
