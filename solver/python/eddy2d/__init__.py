"""Two-dimensional eddy currents, with an error bar on every result.

    results = eddy2d.solve("inductor.toml", gap=0.3)
    r = results["coil.resistance"]    # r.value, r.error, r.unit
"""

from .errors import BadInput, SolverFailure, SolverWarning
from .fields import Fields
from .results import Result, Results
from .solving import solve

__all__ = ["BadInput", "Fields", "Result", "Results", "SolverFailure", "SolverWarning", "solve"]
