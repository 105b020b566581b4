"""Cases in, and arrays, tables and fields out."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.special import jn_zeros

import eddy2d
from wire_case import MU0, PROJECT, RADIUS, SIGMA, agrees, current_density, impedance, ramp, wire


def test_a_file_with_keywords_gives_numbers() -> None:
    results = eddy2d.solve(PROJECT / "benchmarks/skin-effect/round-wire.toml", frequency=np.float32(2e4), tolerance=1e-4)
    resistance = results["wire.resistance"]
    assert agrees(resistance, impedance(2e4).real, 1e-4) and resistance.unit == "ohm"
    assert isinstance(resistance.value, float) and isinstance(results["wire.impedance"].value, complex)
    assert results.converged and results.parameters["frequency"] == 2e4 and "wire.resistance" in repr(results)
    with pytest.raises(KeyError, match="did you mean 'wire.resistance'"):
        results["wire.resistence"]


@pytest.mark.parametrize("threads", [1, 2])
def test_a_sweep_gives_arrays_a_table_and_the_fields_of_each_point(threads: int) -> None:
    frequencies = np.geomspace(1e3, 1e5, 3)
    results = eddy2d.solve(wire(sweep={"f": frequencies}), threads=threads)
    assert agrees(results["wire.impedance"], impedance(frequencies))
    table = results.to_pandas()
    assert list(table["f"]) == list(frequencies) and table.attrs["units"]["wire.impedance"] == "ohm"
    assert list(table["wire.impedance error"]) == list(results["wire.impedance"].error)
    for point, frequency in enumerate(frequencies):
        assert results.fields(point).sample("J", 0.9e-3, 0)[2] == pytest.approx(current_density(frequency, 0.9e-3), rel=0.02)


def test_a_transient_keeps_the_fields_that_are_asked_for() -> None:
    times = np.arange(1.0, 41)
    results = eddy2d.solve(ramp(times))
    assert np.array_equal(results.to_pandas()["time"], times) and agrees(results["wire.current"], times)
    assert results.fields().sample("J", 0, 0)[2] == pytest.approx(40 / (np.pi * RADIUS**2))
    with pytest.raises(LookupError, match="fields=True"):
        [results.fields(point) for point in range(40)]
    all_kept = eddy2d.solve(ramp(times), fields=True)
    assert [all_kept.fields(point).sample("J", 0, 0)[2] for point in range(40)] == pytest.approx(times / (np.pi * RADIUS**2))


def test_each_decay_mode_has_its_fields() -> None:
    results = eddy2d.solve({"mesh": wire()["mesh"], "problem": {"formulation": "axial", "analysis": "modes", "modes": 2},
                            "regions": {"inner": {"material": "copper"}, "outer": {"material": "copper"}},
                            "boundaries": {"rim": {"type": "field"}}})
    assert agrees(results["mode1.time_constant"], MU0 * SIGMA * (1e-2 / jn_zeros(0, 1)[0])**2)
    x, y = [0, 5e-3, 0], [0, 0, 5e-3]
    slowest, second = (abs(results.fields(mode=mode).sample("H", x, y)[:, 2]) for mode in (1, 2))
    assert slowest[0] > slowest[1] and second[0] < 0.01 * max(second)


def test_a_dict_finds_its_files_from_the_current_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    for amperes in 2, 3:
        folder = tmp_path / f"données {amperes}"
        (folder / "own").mkdir(parents=True)
        monkeypatch.chdir(folder)
        Path("wire.geo").write_text((PROJECT / "meshes/two-circles.geo").read_text())
        Path("amperes.csv").write_text(f"0, 0\n1, {amperes}\n")
        Path("linear.csv").write_text(f"H (A/m), B (T)\n1e3, {2e3 * MU0}\n2e3, {4e3 * MU0}\n")
        Path("own/metals.toml").write_text("materials.mine.conductivity = 1e6")
        results = eddy2d.solve(ramp([1]) | {
            "mesh": {"file": "wire.geo", "unit": "mm"}, "material_folders": ["own"],
            "materials": {'a "soft" one': {"bh_curve": "linear.csv"}},
            "regions": {"inner": {"material": "mine"}, "outer": {"material": 'a "soft" one'}},
            "windings": {"wire": {"kind": "stranded", "turns": 1, "go": ["inner"], "current": {"table": Path("amperes.csv")}}}},
            results="wire.flux_linkage", fields=False)
        assert agrees(results["wire.flux_linkage"], amperes * MU0 / (2 * np.pi) * (2 * np.log(10) + 1 / 4))


@pytest.mark.parametrize("accuracy, closeness", [({"tolerance": 1e-6}, 1e-3), ({"adapt": False}, 0.05)])
def test_fields_are_sampled_anywhere(accuracy: dict[str, object], closeness: float, tmp_path: Path) -> None:
    geometry = tmp_path / "wire.geo"
    geometry.write_text((PROJECT / "meshes/two-circles.geo").read_text()
                        + "Mesh.ElementOrder = 2; MeshSize{1} = 0.15; MeshSize{2} = 1.5;\n")
    windings = {"wire": {"kind": "solid", "go": ["inner"], "current": 2j}}
    fields = eddy2d.solve(wire(accuracy=accuracy, windings=windings, parameters={"f": 1e4},
                               mesh={"file": geometry, "unit": "mm"})).fields()
    angle = np.linspace(0, 2 * np.pi, 37)
    r = np.linspace(0, 0.999 * RADIUS, 20)[:, None]
    assert fields.sample("J", r * np.cos(angle), r * np.sin(angle))[..., 2] == pytest.approx(
        2j * current_density(1e4, r) * np.ones_like(angle), rel=closeness)
    r = np.linspace(1.001e-3, 9.999e-3, 200)[:, None]
    b = fields.sample("B", r * np.cos(angle), r * np.sin(angle))
    assert b[..., 1] * np.cos(angle) - b[..., 0] * np.sin(angle) == pytest.approx(
        2j * MU0 / (2 * np.pi * r) * np.ones_like(angle), rel=closeness)
    assert np.isnan(fields.sample("loss_density", [0.0101, 1, np.nan], 0)).all() and fields.units["B"] == "T"


def test_a_line_is_a_table_and_a_plot_is_framed_on_the_device() -> None:
    results = eddy2d.solve(wire(lines={"out": {"from": [2e-3, 0], "to": [8e-3, 0], "points": 3}}))
    line = results.line("out")
    assert all(abs(line["b_y re (T)"] - MU0 / (2 * np.pi * line["x (m)"])) <= line["b_y error (T)"])
    axes = results.plot("B")
    assert axes.get_xlim() == pytest.approx((-RADIUS, RADIUS), rel=0.2)
    assert axes.figure.axes[1].get_ylabel() == "|B| (T)"
    assert axes.figure.axes[1].get_ylim() == pytest.approx((0, MU0 / (2 * np.pi * RADIUS)), rel=0.02)


def test_a_missed_tolerance_warns() -> None:
    with pytest.warns(eddy2d.SolverWarning, match="tolerance was not reached"):
        results = eddy2d.solve(wire(accuracy={"tolerance": 1e-10, "max_unknowns": 400}), fields=False)
    assert not results.converged and not results.to_pandas()["converged"][0]


def test_the_example_finds_a_peak_between_its_bounds(tmp_path: Path) -> None:
    """With four turns and a loose tolerance, to be quick."""
    devices = PROJECT / "benchmarks/devices"
    case = (devices / "pot-core.toml").read_text().replace("geometry/", f"{devices}/geometry/") + "tolerance = 0.02"
    (tmp_path / "pot-core.toml").write_text(case.replace("[parameters]", "[parameters]\nlayers = 1\nper_layer = 4"))
    lines = subprocess.run([sys.executable, PROJECT / "solver/python/examples/best_gap.py"], cwd=tmp_path, check=True,
                           capture_output=True, text=True).stdout.splitlines()
    qualities = [quality for _, quality in sorted((float(line.split()[1]), float(line.split()[-3])) for line in lines[:-1])]
    assert max(qualities) > max(qualities[0], qualities[-1])
    assert float(lines[-1].split()[-1][:-1]) == pytest.approx(max(qualities), abs=0.06)
