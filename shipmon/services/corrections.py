"""What each wind and wave method gives for one ship in one chosen sea, all round the compass."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.constants import MS_PER_KN
from shipmon.errors import NotEnoughData
from shipmon.fuels import FUELS
from shipmon.models import corrections
from shipmon.models.wave_methods import WAVE_METHODS, missing_dimensions
from shipmon.particulars import Particulars, complete
from shipmon.particulars.builder import numbers
from shipmon.physics.propulsion import fuel_from_power_t_per_day
from shipmon.physics.wind_tables import WIND_TABLES
from shipmon.settings.methods import MethodSettings
from shipmon.workspace.snapshot import VesselSnapshot

_ANGLES_DEG = np.arange(0.0, 181)
_SURFACE_ANGLES_DEG, _SURFACE_PERIODS_S = np.arange(0.0, 181, 5), np.arange(4, 20.1, 0.5)
# Starting values for the page's inputs.
_BALLAST_OVER_DESIGN_DRAFT = 0.6
_USUAL_SPEED_KN = 13.0
_HEAD_WIND_MS = 8.0


@dataclass(frozen=True)
class CorrectionCase:
    """A ship at even keel. The waves are met at the laden draft, or with `in_ballast` at the ballast draft."""

    speed_kn: float
    laden_draft_m: float
    ballast_draft_m: float
    relative_wind_ms: float
    in_ballast: bool = False
    wave_height_m: float = 4.0
    peak_period_s: float = 10.0
    wave_angle_deg: float = 0.0


@dataclass(frozen=True)
class CorrectionComparison:
    """Forces are in kN and indexed by angle off the bow.

    `wind` has the columns `laden` and `ballast`; `waves` one for each method, and `low` and `high` for Mittendorf's
    band; `surface` is Mittendorf's, with a column for each peak period. `summary` holds at the case's wave angle.
    """

    case: CorrectionCase
    wind_method: str
    wind: pd.DataFrame | None
    waves: pd.DataFrame
    surface: pd.DataFrame
    summary: pd.DataFrame
    skipped: dict[str, str]
    assumptions: list[str]


def usual_case(ship: VesselSnapshot) -> CorrectionCase:
    """The ship at its design speed and draft, in the sea of DeKeyser et al.'s figures and a fresh breeze."""
    draft_m = numbers(_sized(ship).vessel, "design_draft_m")[0]
    speed_kn = ship.vessel.design_speed_kn or _USUAL_SPEED_KN
    return CorrectionCase(
        speed_kn=float(speed_kn),
        laden_draft_m=round(float(draft_m), 1),
        ballast_draft_m=round(_BALLAST_OVER_DESIGN_DRAFT * draft_m, 1),
        relative_wind_ms=round(speed_kn * MS_PER_KN + _HEAD_WIND_MS, 0),
    )


def compare_corrections(ship: VesselSnapshot, case: CorrectionCase, methods: MethodSettings) -> CorrectionComparison:
    particulars = _sized(ship)
    missing = {method: spec.missing_requirement(particulars) for method, spec in WAVE_METHODS.items()}
    usable = [method for method, why in missing.items() if not why]
    skipped = {WAVE_METHODS[method].label: why for method, why in missing.items() if why}
    if no_wind := corrections.missing_for_wind(particulars):
        skipped["Wind"] = no_wind

    seas = _seas(case, _ANGLES_DEG, case.peak_period_s)
    newton = {method: corrections.wave_newton(method, seas, particulars, methods) for method in usable}
    newton["low"], newton["high"] = corrections.mittendorf_band_newton(seas, particulars, methods)
    waves = pd.DataFrame(newton, index=_ANGLES_DEG) / 1000
    angles, periods = np.meshgrid(_SURFACE_ANGLES_DEG, _SURFACE_PERIODS_S, indexing="ij")
    surface = corrections.wave_newton("mittendorf", _seas(case, angles.ravel(), periods.ravel()), particulars, methods)

    keys = [*corrections.wind_keys(particulars), *(key for method in usable for key in WAVE_METHODS[method].keys)]
    keys += ["propulsive_efficiency", "mechanical_efficiency", "sfoc_g_per_kwh", "fuel_type"]
    table = WIND_TABLES.get(ship.vessel.wind_table or "")
    return CorrectionComparison(
        case=case,
        wind_method=f"ITTC's wind-tunnel set '{table}'" if table else "Fujiwara's formula",
        wind=None if no_wind else _wind(case, particulars),
        waves=waves,
        surface=pd.DataFrame(surface.reshape(angles.shape) / 1000, _SURFACE_ANGLES_DEG, _SURFACE_PERIODS_S),
        summary=_summary(case, usable, particulars, methods),
        skipped=skipped,
        assumptions=[
            *particulars.assumptions(keys),
            *(f"{WAVE_METHODS[method].label} holds for {WAVE_METHODS[method].range}." for method in usable),
            "Hull form is that of the design draft at any loading, and the ship is at even keel.",
        ],
    )


def _sized(ship: VesselSnapshot) -> Particulars:
    particulars = complete(ship.vessel)
    if missing := missing_dimensions(particulars):
        raise NotEnoughData(f"The comparison cannot be made yet. {missing}")
    return particulars


def _seas(case: CorrectionCase, angles_deg: np.ndarray, periods_s: np.ndarray | float) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "wave_rel_angle_deg": angles_deg,
            "wave_peak_period_s": periods_s,
            "wave_height_m": case.wave_height_m,
            "stw_kn": case.speed_kn,
            "draft_mean_m": case.ballast_draft_m if case.in_ballast else case.laden_draft_m,
        }
    )


def _wind(case: CorrectionCase, particulars: Particulars) -> pd.DataFrame:
    winds = pd.DataFrame(
        {"wind_rel_angle_deg": _ANGLES_DEG, "wind_rel_speed_ms": case.relative_wind_ms, "sog_kn": case.speed_kn}
    )
    drafts_m = {"laden": case.laden_draft_m, "ballast": case.ballast_draft_m}
    newton = {name: corrections.wind_newton(winds.assign(draft_mean_m=m), particulars) for name, m in drafts_m.items()}
    return pd.DataFrame(newton, index=_ANGLES_DEG) / 1000


def _summary(
    case: CorrectionCase, usable: list[str], particulars: Particulars, methods: MethodSettings
) -> pd.DataFrame:
    sea = _seas(case, np.array([case.wave_angle_deg]), case.peak_period_s)
    newton = np.concatenate([corrections.wave_newton(method, sea, particulars, methods) for method in usable])
    power_kw = corrections.added_power_kw(newton, sea, particulars)
    sfoc, fuel = numbers(particulars.vessel, "sfoc_g_per_kwh", "fuel_type")
    return pd.DataFrame(
        {
            "kilonewton": newton / 1000,
            "power_kw": power_kw,
            "fuel_t_per_day": fuel_from_power_t_per_day(power_kw, sfoc, FUELS[fuel].lcv_mj_per_kg),
            "in_range": [not corrections.outside_range(method, sea, particulars)[0] for method in usable],
        },
        index=usable,
    )
