"""From a case to its results."""

import numbers
import os
import re
import signal
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import SupportsFloat

import numpy as np

from . import _servers
from ._case_text import SOURCE, case_text
from .errors import BadInput, SolverFailure, SolverWarning
from .results import Results

Setting = SupportsFloat | str  # a number, or an expression

BAD_INPUT_STATUS = 2
MOST_THREADS = 1024  # as on the command line


def solve(case: str | os.PathLike[str] | Mapping[str, object], parameters: Mapping[str, Setting] | None = None, /, *,
          tolerance: float | None = None, results: str | Sequence[str] | None = None, fields: bool | None = None,
          threads: int | None = None, allow_commands: bool = False, **keywords: Setting) -> Results:
    """Solves a case: a path, or a dict shaped like a case file, whose paths start at the current folder.

    Keywords set parameters, as `--set` does; so does `parameters`, also for those named like an option.
    `tolerance`, `results`, `threads` (one by default) and `allow_commands` are as on the command line.
    `fields` is True to keep the fields of every point, and False for none and no pictures, which is faster. By default
    those that the report shows are kept: all, or some evenly spread if there are more than 32.

    Raises BadInput or SolverFailure. A missed tolerance only warns: see `Results.converged`.
    """
    given = {**(parameters or {}), **keywords}
    if threads is not None and not (isinstance(threads, numbers.Integral) and 1 <= int(threads) <= MOST_THREADS):
        raise BadInput(f"threads: give a whole number from 1 to {MOST_THREADS}")
    if tolerance is not None and np.asarray(tolerance).dtype.kind not in "iuf":
        raise BadInput("tolerance: give a number")
    with tempfile.TemporaryDirectory(prefix="eddy2d-", ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch)
        written = folder / "case.toml"
        if isinstance(case, Mapping):
            written.write_text(case_text(case), encoding="utf-8")
        status = _servers.run({
            "current_folder": os.getcwd(),
            "case_file": os.fsencode(written if isinstance(case, Mapping) else case),
            "folder": os.fsencode(folder),
            "parameters": [(name, _as_expression(name, value)) for name, value in given.items()],
            "tolerance": None if tolerance is None else float(tolerance),
            "results": [results] if isinstance(results, str) else [str(name) for name in results or []],
            "allow_commands": bool(allow_commands),
            "threads": int(threads or 1),
            "fields": None if fields is None else bool(fields)})

        def as_given(message: str) -> str:
            return re.sub(re.escape(str(written)) + r"(:\d+)?", SOURCE, message)

        if status != 0:
            raise _failure(status, as_given((folder / "messages.txt").read_text(errors="replace")))
        solved = Results(folder)
    options = {"tolerance": tolerance, "results": results, "fields": fields, "threads": threads}
    for name, option in options.items():
        if option is not None and name in solved.parameters and name not in given:
            raise BadInput(f"'{name}' is both an option of solve and a parameter of the case; "
                           f"give the parameter as in solve(case, {{'{name}': 1}})")
    solved.warnings[:] = map(as_given, solved.warnings)
    for message in solved.warnings:
        warnings.warn(message, SolverWarning, stacklevel=2)
    return solved


def _as_expression(name: str, value: object) -> str:
    if isinstance(value, str):
        return value
    number = np.asarray(value)
    if number.size != 1 or number.dtype.kind not in "biuf":
        raise BadInput(f"{name}: a parameter is one real number, or an expression; for several values, use the case's sweep")
    return repr(float(number.item()))


def _failure(status: int, messages: str) -> Exception:
    said, marker, cause = ("\n" + messages).rpartition("\nerror: ")
    if not marker:
        ending = f"was ended by {signal.Signals(-status).name}; was it out of memory?" if status < 0 else "failed"
        return SolverFailure(f"the solver {ending}\n{messages}".strip())
    error = BadInput(cause.strip()) if status == BAD_INPUT_STATUS else SolverFailure(cause.strip())
    for line in said.splitlines():
        if line.startswith(("note: ", "warning: ")):
            error.add_note(line)
    return error
