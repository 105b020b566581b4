"""A round copper wire in an ideal coaxial return, and its solution in Bessel functions."""

import os
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import jv

PROJECT = Path(__file__).parents[2]
PROGRAM = os.environ.get("EDDY2D_PROGRAM", str(PROJECT / "build/eddy2d"))
MU0 = 4e-7 * np.pi
SIGMA = 5.8e7
RADIUS, RETURN_RADIUS = 1e-3, 1e-2


def wire(**tables: Any) -> dict[str, Any]:
    return {"parameters": {"f": 1e4, "amperes": 1},
            "mesh": {"file": PROJECT / "meshes/two-circles.geo", "unit": "mm"},
            "problem": {"formulation": "planar", "analysis": "harmonic", "frequency": "f"},
            "regions": {"inner": {"material": "copper"}, "outer": {"material": "air"}},
            "windings": {"wire": {"kind": "solid", "go": ["inner"], "current": "amperes"}},
            "boundaries": {"rim": {"type": "flux_parallel"}}} | tables


def ramp(times: Any) -> dict[str, Any]:
    """The wire as one stranded turn, whose current in amperes is the time in seconds."""
    return wire(problem={"formulation": "planar", "analysis": "transient", "output_times": times}, parameters={},
                windings={"wire": {"kind": "stranded", "turns": 1, "go": ["inner"], "current": "t"}})


def current_density(frequency: Any, r: Any) -> Any:
    """For 1 A."""
    k = np.sqrt(-2j * np.pi * frequency * MU0 * SIGMA)
    return k * jv(0, k * r) / (2 * np.pi * RADIUS * jv(1, k * RADIUS))


def impedance(frequency: Any) -> Any:
    return current_density(frequency, RADIUS) / SIGMA + 1j * frequency * MU0 * np.log(RETURN_RADIUS / RADIUS)


def agrees(result: Any, exact: Any, tolerance: float = 1e-3) -> bool:
    """Whether it is within its error bar, and that within the tolerance."""
    return bool(np.all(abs(result.value - exact) <= result.error + 1e-12 * abs(exact))
                and np.all(result.error <= 1.01 * tolerance * abs(exact)))
