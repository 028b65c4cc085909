"""From a ship's records to the steady blocks that every model works on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from shipmon.arrays import known, quantile, values
from shipmon.fields import FIELDS
from shipmon.fuels import FUELS, Fuel
from shipmon.history import Adjustment
from shipmon.particulars import Particulars, complete
from shipmon.quality import reasons
from shipmon.quality.adjust import adjust, describe, possible
from shipmon.quality.blocks import coarsen
from shipmon.quality.derive import Derived, derive, mean_draft_m
from shipmon.quality.drift import LogError, sampled_log_error
from shipmon.quality.propulsion import fuel_power_kw, generator_kw, main_fuel, metered_engine_kw
from shipmon.quality.reduction import ReducedRecords, reduce_records
from shipmon.quality.sampling import FAST, MINUTES, REPORT, SLOW
from shipmon.quality.screen import screen
from shipmon.settings import SteadySettings
from shipmon.vessel import Vessel

_METHODS = {
    FAST: "Steady state follows ISO 19030-2: outliers and spread in ten-minute blocks, whose means the models use. "
    "Blocks in which speed, power or heading is changing are left out too.",
    MINUTES: "Steady state is judged by the spread and change within ten-minute blocks, and the change between them.",
    SLOW: "Steady state is judged by each record's change from its neighbours.",
    REPORT: "Reports are judged by their hours at sea speed, and weighted by their hours under way.",
}


@dataclass(frozen=True)
class SteadyState:
    blocks: pd.DataFrame
    """Derived conditions with `time`, `hours` (their weight) and `count`. Speed and power are above 0, and power is
    the propeller's, without a shaft generator's. These columns are present only where they apply:

        power_from_fuel, stw_from_gps, sog_from_log   1 where that stands in for the missing field, else 0
        fuel_power_kw                                 the engine's power from its fuel alone, at the stated SFOC
        lcv_mj_per_kg                                 the calorific value of fuel that is logged by type
    """
    total: int
    steady: int
    removed: dict[str, int]
    """These three count records."""
    assumptions: list[str]
    particulars: Particulars
    measured: tuple[str, ...]
    """The fields that were logged or joined from a hindcast, and not derived."""
    sampling_s: float
    transient_blocks: pd.DataFrame
    """The blocks of a fast log that ISO 19030 validates, but that fail the tests of change."""
    drift_corrected: bool = False

    @cached_property
    def hourly(self) -> pd.DataFrame:
        """The blocks as means over up to an hour."""
        return coarsen(self.blocks, 1.0)

    @property
    def at_sea(self) -> int:
        """The number of records that are not in port."""
        return self.total - self.removed.get("port", 0)


def find_steady(
    records: pd.DataFrame,
    vessel: Vessel,
    limits: SteadySettings | None = None,
    adjustments: Sequence[Adjustment] = (),
    *,
    correct_drift: bool = False,
) -> SteadyState:
    """Filter the records and average what is left. `correct_drift` takes clear errors out of the speed log."""
    particulars = particulars_for(vessel, records)
    reduced = reduce_records(screen(records, particulars, limits or SteadySettings(), adjustments))
    return steady_blocks(reduced, vessel, adjustments, sampled_log_error(reduced) if correct_drift else None)


def steady_blocks(
    reduced: ReducedRecords,
    vessel: Vessel,
    adjustments: Sequence[Adjustment] = (),
    log_error: LogError | None = None,
    fuels: Mapping[str, Fuel] = FUELS,
) -> SteadyState:
    """Derive the blocks from the cells' means. `adjustments` are already in `reduced`, and are only listed here."""
    particulars, means = particulars_for(vessel, reduced.sample), reduced.means
    assumptions = [f"Adjusted by a user: {describe(adjustment)}." for adjustment in adjustments]
    if log_error and log_error.needs_correction:
        means = adjust(means, log_error.corrections())
        assumptions.append(f"The speed log {log_error.summary()}. Speed through water is corrected for that.")
    assumptions += reduced.assumptions
    if reduced.hindcast:
        assumptions += reduced.hindcast.overlay(possible(reduced.sample)).assumptions
    empty = [name for name in means if name in FIELDS and len(means) and not known(means, name)]
    derived = _derived(means.drop(columns=empty), particulars, fuels)
    transient, frame = means["transient"].to_numpy(), derived.frame.drop(columns="transient")
    driven = values(frame, "power_kw") > 0  # a shaft generator may leave the propeller nothing
    blocks = frame[driven & ~transient].reset_index(drop=True)
    assumptions += derived.assumptions + _what_is_lacking(blocks)
    hours = reduced.hours_by_pace
    assumptions += [text for pace, text in _METHODS.items() if hours[pace] > 0.01 * hours.sum()]
    counts = np.bincount(reduced.codes, minlength=len(reasons.CODES) + 1).tolist()
    return SteadyState(
        blocks=blocks,
        total=sum(counts),
        steady=counts[reasons.STEADY],
        removed={name: counts[code] for name, code in reasons.CODES.items() if counts[code]},
        assumptions=list(dict.fromkeys(assumptions)),
        particulars=particulars,
        measured=reduced.fields,
        sampling_s=round(float(np.nan_to_num(quantile(values(reduced.outcomes, "spacing_h")))) * 3600, 1),
        transient_blocks=frame[driven & transient].reset_index(drop=True),
        drift_corrected=bool(log_error and log_error.needs_correction),
    )


def particulars_for(vessel: Vessel, records: pd.DataFrame) -> Particulars:
    """The particulars, with the deepest usual draft in the log to stand in for a design draft that is not stated."""
    draft_m, field = quantile(mean_draft_m(records), 0.9), FIELDS["draft_mean_m"]
    return complete(vessel, round(draft_m, 2) if field.low < draft_m < field.high else None)


def _derived(means: pd.DataFrame, particulars: Particulars, fuels: Mapping[str, Fuel]) -> Derived:
    """`derive`, with power net of a shaft generator, and with the columns that say where each value came from."""
    assumptions: list[str] = []
    fuel_kw = fuel_power_kw(means, particulars, fuels)
    engine_kw = metered_engine_kw(means, fuel_kw, assumptions)
    derived = derive(means.assign(power_kw=engine_kw), particulars, fuels=fuels)
    columns = {"power_kw": values(derived.frame, "power_kw") - generator_kw(means)}
    if generator_kw(means).any():
        assumptions.append("Power is the propeller's: the engine's, less the shaft generator's as logged.")
    for name, source in (
        ("power_from_fuel", engine_kw),
        ("stw_from_gps", values(means, "stw_kn")),
        ("sog_from_log", values(means, "sog_kn")),
    ):
        if (missing := np.isnan(source)).any():
            columns[name] = missing.astype(float)
    if not np.isnan(fuel_kw).all():
        columns["fuel_power_kw"] = fuel_kw
    if isinstance(lcv_mj_per_kg := main_fuel(means, particulars, fuels)[1], np.ndarray):
        columns["lcv_mj_per_kg"] = lcv_mj_per_kg
    return Derived(derived.frame.assign(**columns), assumptions + derived.assumptions)


def _what_is_lacking(blocks: pd.DataFrame) -> list[str]:
    notes = []
    for name, never, sometimes in (
        ("wind_true_speed_ms", "No wind is logged", "Wind is missing from {share} of steady records"),
        ("draft_mean_m", "No draft is logged", "Draft is missing from {share} of steady records"),
        ("depth_m", "No water depth is logged, so shallow water cannot be told from deep", None),
    ):
        share = float(np.isnan(values(blocks, name)).mean()) if len(blocks) else 0.0
        if share == 1:
            notes.append(f"{never}.")
        elif share >= 0.01 and sometimes:
            notes.append(sometimes.format(share=f"{100 * share:.0f} %") + ".")
    return notes
