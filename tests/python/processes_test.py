"""Nothing that a solve does reaches the interpreter."""

import multiprocessing
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import pytest

import eddy2d
from wire_case import PROGRAM, PROJECT, agrees, impedance, wire

ENDLESS = wire(sweep={"f": {"from": 1e6, "to": 1e9, "points": 15}, "amperes": list(range(1, 100))}, accuracy={"tolerance": 1e-9})


def solve_at(frequency: float) -> eddy2d.Results:
    return eddy2d.solve(wire(), f=frequency, fields=False)


def children_of(process: int) -> list[int]:
    return [int(child) for task in Path(f"/proc/{process}/task").iterdir() for child in (task / "children").read_text().split()]


def has_ended(process: int) -> bool:
    try:
        return Path(f"/proc/{process}/stat").read_text().split()[2] == "Z"
    except OSError:
        return True


def eventually(condition: Callable[[], Any]) -> Any:
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return found


@pytest.mark.parametrize("script, keys", [("", "accuracy.tolerence = 1"), ("Exit;\n", ""), ("Foo(;\n" * 40, ""),
                                          ("Point(1) = {1 % 0, 0, 0};\n", "")],
                         ids=["a key", "exit", "many errors", "a crash"])
def test_bad_input_raises_with_the_message_of_the_command_line(script: str, keys: str, tmp_path: Path) -> None:
    (tmp_path / "odd.geo").write_text(script)
    (tmp_path / "main.geo").write_text(f'Include "odd.geo";\nInclude "{PROJECT}/meshes/rectangle.geo";\n')
    case = tmp_path / "case.toml"
    case.write_text("mesh = { file = 'main.geo', unit = 'm' }\nproblem = { formulation = 'planar', analysis = 'static' }\n"
                    "regions.body.material = 'air'\n" + keys)
    command = subprocess.run([PROGRAM, "check", case], capture_output=True, text=True)
    with pytest.raises(eddy2d.BadInput) as raised:
        eddy2d.solve(case)
    assert command.returncode == 2 and command.stderr.endswith(f"error: {raised.value}\n")
    assert agrees(solve_at(1e3)["wire.impedance"], impedance(1e3))


@pytest.mark.parametrize("case, keywords, message", [
    (wire(accuracy={"tolerence": 1}), {}, "^<dict>: accuracy.tolerence: unknown key"),
    (wire(title=None), {}, "^<dict>: title: a case cannot hold None"),
    (wire(), {"ampere": 2}, "did you mean 'amperes'"),
    (wire(), {"f": [1, 2]}, "use the case's sweep"),
    (wire(), {"threads": 0}, "whole number"),
    (wire(parameters={"f": 1, "threads": 3, "amperes": "threads"}), {"threads": 1}, "both an option"),
    ("missing.toml", {}, "there is no file 'missing.toml'")])
def test_slips_are_refused(case: Any, keywords: dict[str, Any], message: str) -> None:
    with pytest.raises(eddy2d.BadInput, match=message):
        eddy2d.solve(case, **keywords)


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_a_solve_ends_with_ctrl_c_or_with_its_caller(ending: int, tmp_path: Path) -> None:
    script = ("import signal, eddy2d, processes_test as test\n"
              "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
              "try: eddy2d.solve(test.ENDLESS)\n"
              "except KeyboardInterrupt: print(test.solve_at(1e3).converged)")
    with subprocess.Popen([sys.executable, "-c", script], cwd=Path(__file__).parent, env=os.environ | {"TMPDIR": str(tmp_path)},
                          stdout=subprocess.PIPE, text=True) as caller:
        try:
            server, = eventually(lambda: children_of(caller.pid))
            solver, = eventually(lambda: children_of(server))
            caller.send_signal(ending)
            assert caller.communicate(timeout=60)[0] == ("True\n" if ending == signal.SIGINT else "")
        finally:
            caller.kill()
    eventually(lambda: has_ended(server) and has_ended(solver))
    assert not list(tmp_path.iterdir())


def test_many_solves_share_one_server_and_leak_nothing() -> None:
    def holdings() -> list[tuple[int, int, int]]:
        return [(process, len(os.listdir(f"/proc/{process}/fd")), int(Path(f"/proc/{process}/statm").read_text().split()[1]))
                for process in [os.getpid(), *children_of(os.getpid())]]
    for _ in range(3):
        solve_at(50)
    before = holdings()
    for _ in range(25):
        solve_at(50)
    for (process, files, pages), later in zip(before, holdings(), strict=True):
        assert later[:2] == (process, files) and later[2] < pages + 100


@pytest.mark.parametrize("method", ["fork", "spawn", "threads"])
def test_solves_run_side_by_side(method: str) -> None:
    solve_at(50)
    frequencies = [1e3, 3e3, 1e4, 3e4]
    pool: Any = ThreadPoolExecutor(2) if method == "threads" else multiprocessing.get_context(method).Pool(2)
    with pool:
        for frequency, results in zip(frequencies, pool.map(solve_at, frequencies), strict=True):
            assert agrees(results["wire.impedance"], impedance(frequency))
    assert solve_at(50).converged
