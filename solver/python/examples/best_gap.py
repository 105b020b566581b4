"""Finds the air gap at which a pot-core inductor with 40 solid turns has its greatest quality factor, at 10 kHz.

A narrow gap gives more inductance, but leaves more of the flux's energy in the lossy core. A wide one spills flux into
the turns. Get the case with `eddy2d examples devices/pot-core`, and pass its path.
"""

import sys
from math import exp, log

from scipy.optimize import minimize_scalar

import eddy2d

FREQUENCY = 1e4
NARROWEST, WIDEST = 0.01, 1.0  # mm


def quality(case: str, gap: float) -> float:
    results = eddy2d.solve(case, gap=gap, f=FREQUENCY, fields=False)
    impedance = results["coil.impedance"].value
    resistance, inductance = results["coil.resistance"], results["coil.inductance"]
    q: float = impedance.imag / impedance.real
    error = q * (resistance.error / resistance.value + inductance.error / inductance.value)
    print(f"gap {gap:.4f} mm: {1e3 * inductance.value:.3f} mH, Q = {q:.2f} ± {error:.2f}")
    return q


if __name__ == "__main__":
    case = sys.argv[1] if len(sys.argv) > 1 else "pot-core.toml"
    # Q is flat at its peak, so its error bar leaves the best gap uncertain by several per cent anyway.
    best = minimize_scalar(lambda x: -quality(case, exp(x)), bounds=(log(NARROWEST), log(WIDEST)), method="bounded",
                           options={"xatol": 0.1})
    print(f"The best gap is {exp(best.x):.2g} mm, with Q = {-best.fun:.1f}.")
