"""Resistance of a submarine's bare hull, ahead and sideways: Saghi, Parunov and Mikulić (2022).

The hull is a cylinder with a hemisphere at each end. The equations take x = cylinder length over diameter and
y = log10(V·D/ν), and give the coefficient on the wetted surface. Corrections to the printed form: two signs in Eq. 17,
and the constant 9.578 of Eq. 18 belongs inside its tanh.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from shipmon.errors import ShipmonError
from shipmon.estimators.ranges import Range, range_warnings, require_possible
from shipmon.physics.basics import SEA_WATER_KG_M3

VISCOSITY_M2_S = 1e-6
SLENDERNESS = Range("Cylinder length over diameter", 5.86, 10.25)
REYNOLDS = {"ahead": (0.25 * 2.44e6, 1.5 * 2.9e6), "sideways": (0.05 * 2.44e6, 0.5 * 2.9e6)}
"""From the paper's thinnest hull at its lowest speed to its thickest at the highest."""
DEFAULT_EQUATION = {"ahead": 19, "sideways": 22}


def _equation_17(x: float, y: float) -> float:
    square = 0.0031 * x**2 + 0.096 * x * y + 0.125 * y**2
    return 5.372 - 0.34 * x - 1.625 * y + square - 0.0000534 * x**3 - 0.0002102 * x**2 * y - 0.007171 * x * y**2


def _equation_18(x: float, y: float) -> float:
    return 0.0971 + 0.0827 * math.tanh(-0.146 * x - 1.584 * y + 9.578)


def _equation_19(x: float, y: float) -> float:
    return (
        0.112 + 0.0547 * math.tanh(-0.161 * x + 1.971 * y - 13.066) + 0.047 * math.tanh(-0.119 * x - 2.004 * y + 12.325)
    )


def _equation_20(x: float, y: float) -> float:
    square = 0.083091 * x**2 + 1.46633 * x * y + 16.000585 * y**2
    cube = 0.0133027 * x**2 * y + 0.101747 * x * y**2 + 0.815011 * y**3
    return 232.71 - 5.211889 * x - 105.35826 * y + square - cube


def _equation_21(x: float, y: float) -> float:
    return 1.772 + 1.513 * math.tanh(-0.093 * x - 1.92 * y + 10.361)


def _equation_22(x: float, y: float) -> float:
    first = 1.22 * math.tanh(-0.1093 * x - 2.278 * y + 12.466)
    return 1.516 + first + 0.0374 * math.tanh(-0.534 * x - 3.695 * y + 26.177)


@dataclass(frozen=True)
class Equation:
    """`error_pct` is the paper's greatest error against its own CFD inside the range (Table 3)."""

    direction: str
    form: str
    error_pct: float
    coefficient: Callable[[float, float], float]
    caution: str | None = None


EQUATIONS: dict[int, Equation] = {
    17: Equation("ahead", "polynomial", 9, _equation_17),
    18: Equation("ahead", "one neuron", 18, _equation_18),
    19: Equation("ahead", "two neurons", 5, _equation_19),
    20: Equation(
        "sideways",
        "polynomial",
        6,
        _equation_20,
        "Equation 20 as printed reads 0.07 to 0.2 below Equations 21 and 22, which is up to three quarters of the "
        "value at high speed. No correction is known.",
    ),
    21: Equation("sideways", "one neuron", 9, _equation_21),
    22: Equation("sideways", "two neurons", 3, _equation_22),
}


@dataclass(frozen=True)
class SubmarineEstimate:
    """`power_kw` is force times speed, before any propulsion loss."""

    equation: int
    direction: str
    speed_ms: float
    reynolds_number: float
    wetted_surface_m2: float
    coefficient: float
    resistance_newton: float
    power_kw: float
    error_pct: float
    warnings: tuple[str, ...]


def speed_range(direction: str, diameter_m: float) -> Range:
    """The speeds at which a hull of this diameter has the Reynolds numbers that the paper covers."""
    low, high = (reynolds * VISCOSITY_M2_S / diameter_m for reynolds in REYNOLDS[direction])
    return Range(f"Speed {direction}", low, high, "m/s")


def estimate_submarine(length_m: float, diameter_m: float, speed_ms: float, equation: int = 19) -> SubmarineEstimate:
    """Resistance R = ½·ρ·S·V²·C, with C from one of Eqs. 17 to 22 of Saghi, Parunov and Mikulić (2022).

    `length_m` is the cylinder's, without the ends. The equation's number sets the direction of motion.
    """
    if equation not in EQUATIONS:
        raise ShipmonError(f"There is no equation {equation}: 17 to 19 are for motion ahead, 20 to 22 sideways.")
    fit = EQUATIONS[equation]
    require_possible(
        (Range("Cylinder length", 0.1, 300, "m"), length_m),
        (Range("Diameter", 0.05, 30, "m"), diameter_m),
        (Range(f"Speed {fit.direction}", 0.001, 30, "m/s"), speed_ms),
    )
    slenderness, reynolds = length_m / diameter_m, speed_ms * diameter_m / VISCOSITY_M2_S
    warnings = range_warnings((SLENDERNESS, slenderness), (speed_range(fit.direction, diameter_m), speed_ms))
    warnings += [fit.caution] if fit.caution else []
    coefficient = max(0.0, fit.coefficient(slenderness, math.log10(reynolds)))
    if coefficient == 0:
        warnings.append(f"Equation {equation} gives no positive resistance here; 0 is shown, and is not an estimate.")
    surface_m2 = math.pi * diameter_m * (length_m + diameter_m)
    newton = 0.5 * SEA_WATER_KG_M3 * surface_m2 * speed_ms**2 * coefficient
    return SubmarineEstimate(
        equation=equation,
        direction=fit.direction,
        speed_ms=speed_ms,
        reynolds_number=reynolds,
        wetted_surface_m2=surface_m2,
        coefficient=coefficient,
        resistance_newton=newton,
        power_kw=newton * speed_ms / 1000,
        error_pct=fit.error_pct,
        warnings=tuple(warnings),
    )
