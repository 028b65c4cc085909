"""From a ship's records to the steady blocks that every model works on."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from shipmon.arrays import as_times, known, micros, quantile, values
from shipmon.fields import FIELDS
from shipmon.history import Adjustment
from shipmon.particulars import Particulars, complete
from shipmon.progress import Progress, silent
from shipmon.quality import reasons
from shipmon.quality.adjust import adjust, describe, excluded, possible
from shipmon.quality.align import align
from shipmon.quality.blocks import field_mean, mean_times
from shipmon.quality.derive import derive, mean_draft_m
from shipmon.quality.drift import log_error
from shipmon.quality.sampling import FAST, MINUTES, REPORT, SLOW, sampling
from shipmon.quality.screen import ScreenedRecords, screen
from shipmon.settings import SteadySettings
from shipmon.vessel import Vessel

_HELD_FOR_A_PASSAGE = ("draft_fore_m", "draft_aft_m", "draft_mean_m", "displacement_t")
_METHODS = {
    FAST: "Steady state follows ISO 19030-2: outliers and spread in ten-minute blocks, whose means the models use.",
    MINUTES: "Steady state is judged by the spread within ten-minute blocks and the change between them.",
    SLOW: "Steady state is judged by each record's change from its neighbours.",
    REPORT: "Reports are judged by their hours at sea speed, and weighted by their hours.",
}


@dataclass(frozen=True)
class SteadyState:
    """`blocks` are derived conditions with `time`, `hours` (their weight) and `count`; speed and power are above 0.

    `total`, `steady` and `removed` count records. `measured` names the fields that were really logged.
    """

    blocks: pd.DataFrame
    total: int
    steady: int
    removed: dict[str, int]
    assumptions: list[str]
    particulars: Particulars
    measured: tuple[str, ...]
    sampling_s: float
    drift_corrected: bool = False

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
    progress: Progress = silent,
) -> SteadyState:
    """Filter the records and average what is left. `correct_drift` first takes out clear drift of the speed log."""
    limits = limits or SteadySettings()
    particulars = particulars_for(vessel, records)
    assumptions = [f"Adjusted by a user: {describe(adjustment)}." for adjustment in adjustments]
    corrections = _drift_corrections(records, limits, adjustments, assumptions) if correct_drift else ()
    progress(0.2, "Finding steady records")
    screened = screen(records, particulars, limits, [*adjustments, *corrections])
    progress(0.7, "Averaging steady records")
    derived = derive(_block_means(screened, assumptions), particulars)
    assumptions += screened.assumptions + derived.assumptions + _what_is_lacking(derived.frame)
    hours = np.bincount(screened.sampling.pace, screened.sampling.hours, minlength=len(_METHODS))
    assumptions += [text for pace, text in _METHODS.items() if hours[pace] > 0.01 * hours.sum()]
    return SteadyState(
        blocks=derived.frame,
        total=len(records),
        steady=int(np.count_nonzero(screened.codes == reasons.STEADY)),
        removed=reasons.counts(screened.codes),
        assumptions=list(dict.fromkeys(assumptions)),
        particulars=particulars,
        measured=tuple(name for name in FIELDS if known(screened.records, name)),
        sampling_s=round(float(np.nan_to_num(quantile(screened.sampling.spacing_h))) * 3600, 1),
        drift_corrected=bool(corrections),
    )


def particulars_for(vessel: Vessel, records: pd.DataFrame) -> Particulars:
    """The particulars, with the deepest usual draft in the log to stand in for a design draft that is not stated."""
    draft_m, field = quantile(mean_draft_m(records), 0.9), FIELDS["draft_mean_m"]
    return complete(vessel, round(draft_m, 2) if field.low < draft_m < field.high else None)


def _drift_corrections(
    records: pd.DataFrame, limits: SteadySettings, adjustments: Sequence[Adjustment], assumptions: list[str]
) -> tuple[Adjustment, ...]:
    needed = [
        "time",
        "duration_h",
        "stw_kn",
        "sog_kn",
        "heading_deg",
        "course_deg",
        "current_speed_kn",
        "current_to_deg",
    ]
    records, _ = align(possible(adjust(records.filter(needed), adjustments)))
    at_sea = (values(records, "stw_kn") >= limits.min_speed_kn) & ~excluded(records, adjustments)
    error = log_error(records, sampling(records).hours, at_sea)
    if error is None or not error.drifts:
        return ()
    assumptions.append(f"The speed log {error.summary()}. Speed through water is corrected for that drift.")
    return error.corrections()


def _block_means(s: ScreenedRecords, assumptions: list[str]) -> pd.DataFrame:
    """The mean of each cell's steady records, a column at a time so that the records are never copied whole."""
    steady = s.codes == reasons.STEADY
    count = s.cells.sum(steady)
    kept = count > 0
    columns = {
        "time": as_times(mean_times(s.cells, micros(s.records), steady)[kept]),
        "hours": s.cells.sum(s.sampling.hours * steady)[kept],
        "count": count[kept].astype("int64"),
    }
    sources = {name: values(s.records, name) for name in FIELDS if name in s.records and name != "duration_h"}
    for name, x in {**sources, "stw_kn": s.speed_kn, "power_kw": s.power_kw}.items():
        columns[name] = field_mean(s.cells, name, x, steady)[kept]
        if name in _HELD_FOR_A_PASSAGE and np.isnan(columns[name]).any():
            passage = np.cumsum(~s.at_sea[s.cells.starts])
            held = pd.Series(s.cells.mean(x, s.codes != reasons.CODES["false_draft"])).groupby(passage).ffill()
            held = held.groupby(passage).bfill().to_numpy()[kept]
            if np.isnan(held).sum() < np.isnan(columns[name]).sum():
                assumptions.append("Where a record has no draft, it takes the last one logged on the same passage.")
            columns[name] = np.where(np.isnan(columns[name]), held, columns[name])
    blocks = pd.DataFrame(columns, copy=False)
    return blocks.drop(columns=[name for name in sources if len(blocks) and not known(blocks, name)])


def _what_is_lacking(blocks: pd.DataFrame) -> list[str]:
    notes = []
    for name, never, sometimes in (
        (
            "wind_true_speed_ms",
            "No wind is logged",
            "Wind is missing from {share} of steady records, and taken as calm",
        ),
        ("draft_mean_m", "No draft is logged", "Draft is missing from {share} of steady records"),
        ("depth_m", "No water depth is logged, so shallow water cannot be told from deep", None),
    ):
        share = float(np.isnan(values(blocks, name)).mean()) if len(blocks) else 0.0
        if share == 1:
            notes.append(f"{never}.")
        elif share >= 0.01 and sometimes:
            notes.append(sometimes.format(share=f"{100 * share:.0f} %") + ".")
    return notes
