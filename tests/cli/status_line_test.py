"""Progress on a terminal, and in a log."""

import os
import pty
import subprocess
from pathlib import Path

from wire_case import PROGRAM, PROJECT

COMMAND = [PROGRAM, "run", str(PROJECT / "benchmarks/skin-effect/round-wire.toml"), "--tolerance", "1e-3", "--no-fields"]


def test_progress_is_one_line_that_is_wiped_on_a_terminal(tmp_path: Path) -> None:
    screen, terminal = pty.openpty()
    shown = b""
    with subprocess.Popen([*COMMAND, "--threads", "2"], cwd=tmp_path, stdout=subprocess.DEVNULL, stderr=terminal,
                          env=os.environ | {"TERM": "xterm"}) as program:
        os.close(terminal)
        with open(screen, "rb", buffering=0) as stream:
            try:
                while chunk := stream.read(4096):
                    shown += chunk
            except OSError:  # that is how a terminal ends
                pass
    *statuses, last = shown.decode().split("\x1b[K")
    assert program.returncode == 0 and last == "  results are in round-wire-results\r\n"
    assert all("\n" not in status and len(status.strip()) < 80 for status in statuses)
    assert all(any(f"| {done} of 6 points done" in status for status in statuses) for done in (0, 6))
    assert any("| pass 1" in status for status in statuses)


def test_progress_is_plain_in_a_log(tmp_path: Path) -> None:
    log = subprocess.run([*COMMAND, "--threads", "1"], cwd=tmp_path, capture_output=True, check=True).stderr
    assert b"\n  point 6 of 6" in log and b"\r" not in log and b"\x1b" not in log
