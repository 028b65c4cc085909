"""Added resistance in wind and waves for a file of conditions."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.arrays import fill, values
from shipmon.constants import MS_PER_KN
from shipmon.errors import ShipmonError
from shipmon.ingest.conditions import read_conditions
from shipmon.models import corrections
from shipmon.models.wave_methods import WAVE_METHODS
from shipmon.particulars import Particulars, complete
from shipmon.physics.wind import true_from_relative
from shipmon.quality.derive import derive
from shipmon.quality.propulsion import speed_through_water_kn
from shipmon.settings.methods import MethodSettings
from shipmon.workspace.snapshot import VesselSnapshot


@dataclass(frozen=True)
class Resistance:
    """`rows` is the file's table with a column added for each method. `skipped` gives the reason by method."""

    rows: pd.DataFrame
    outside_range_pct: dict[str, float]
    skipped: dict[str, str]
    assumptions: list[str]
    warnings: list[str]


def added_resistance(
    ship: VesselSnapshot,
    content: bytes,
    file_name: str,
    method_ids: Sequence[str] = (),
    *,
    methods: MethodSettings | None = None,
    band: bool = False,
) -> Resistance:
    """By the methods named, or else by all that serve the ship. `methods` overrides the workspace's settings.

    The file's wind is used as given, absent wind is still air, and absent waves are calm water.
    """
    methods = methods or ship.settings.methods
    particulars, file = complete(ship.vessel), read_conditions(content, file_name)
    conditions, assumptions = _conditions(file.frame, particulars, file_name)
    lacks = (
        {} if method_ids else {method: spec.missing_requirement(particulars) for method, spec in WAVE_METHODS.items()}
    )
    skipped = {method: why for method, why in lacks.items() if why}
    chosen = [method for method in dict.fromkeys(method_ids or WAVE_METHODS) if method not in skipped]

    newton = {"wind": corrections.wind_newton(conditions, particulars)}
    newton |= {method: corrections.wave_newton(method, conditions, particulars, methods) for method in chosen}
    if band:
        newton["mittendorf_low"], newton["mittendorf_high"] = corrections.mittendorf_band_newton(
            conditions, particulars, methods
        )
    # Adding 0 turns the −0.0 that rounding leaves into 0.0.
    rows = file.rows.assign(**{f"{name}_newton": np.round(force, 3) + 0.0 for name, force in newton.items()})

    outside = {method: corrections.outside_range(method, conditions, particulars) for method in chosen}
    warnings = [
        f"{WAVE_METHODS[method].label}: {flags.sum():,} of {len(flags):,} rows are outside its range "
        f"({WAVE_METHODS[method].range})."
        for method, flags in outside.items()
        if flags.any()
    ]
    keys = [key for method in chosen for key in WAVE_METHODS[method].keys]
    keys += corrections.wind_keys(particulars) if "wind_rel_speed_ms" in conditions else []
    keys += ["design_draft_m"] if np.isnan(values(conditions, "draft_mean_m")).any() else []
    return Resistance(
        rows=rows,
        outside_range_pct={method: 100 * flags.sum() / max(len(flags), 1) for method, flags in outside.items()},
        skipped=skipped,
        assumptions=assumptions + particulars.assumptions(keys),
        warnings=[*file.warnings, *warnings],
    )


def _conditions(frame: pd.DataFrame, particulars: Particulars, file_name: str) -> tuple[pd.DataFrame, list[str]]:
    speed_kn = fill(values(frame, "sog_kn"), speed_through_water_kn(frame, []))
    if np.isnan(speed_kn).any():
        where = "" if np.isnan(speed_kn).all() else f" in data row {np.isnan(speed_kn).argmax() + 1}"
        raise ShipmonError(f"{file_name} has no speed{where}. Give stw_kn or sog_kn in every row.")
    # With the true wind beside it, relative wind is not taken for an anemometer's and corrected for height.
    true_ms, true_deg = true_from_relative(
        values(frame, "wind_rel_speed_ms"), values(frame, "wind_rel_angle_deg"), speed_kn * MS_PER_KN
    )
    weather = frame.drop(columns=[name for name in frame if "fuel" in name or name in ("power_kw", "torque_knm")])
    derived = derive(
        weather.assign(
            wind_true_speed_ms=fill(true_ms, values(frame, "wind_true_speed_ms")),
            wind_true_rel_angle_deg=fill(true_deg, values(frame, "wind_true_rel_angle_deg")),
        ),
        particulars,
        sea_from_wind=False,
    )
    conditions, assumptions = derived.frame, derived.assumptions
    sea_m = fill(values(conditions, "wave_height_m"), values(conditions, "swell_height_m"))
    for given, what, stand_in in (
        (values(conditions, "wind_rel_speed_ms"), "wind", "still air"),
        (sea_m, "wave height", "calm water"),
        (values(conditions, "draft_mean_m"), "draft", "the design draft"),
    ):
        if missing := np.isnan(given).sum():
            assumptions.append(f"No {what} is given in {missing:,} of {len(given):,} rows, so {stand_in} is assumed.")
    return conditions, assumptions
