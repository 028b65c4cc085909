"""A ship's records as the models see them."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from shipmon.arrays import known
from shipmon.fields import FIELDS
from shipmon.models.base import ModelContext
from shipmon.progress import Progress, part, silent
from shipmon.quality import reasons
from shipmon.quality.drift import LogError, sampled_log_error
from shipmon.quality.overview import Overview, overview
from shipmon.quality.reduction import ReducedRecords, concatenate, reduce_records
from shipmon.quality.screen import prepare, screen
from shipmon.quality.steady import SteadyState, particulars_for, steady_blocks
from shipmon.services.record_periods import RecordPeriod, cached_by_period, record_periods
from shipmon.workspace.hindcast import hindcast_of
from shipmon.workspace.snapshot import VesselSnapshot

USES = ("steady", "fuels")
"""The settings that the filter and the checks depend on."""


def steady_state(ship: VesselSnapshot, *, correct_drift: bool = False, progress: Progress = silent) -> SteadyState:
    """The steady blocks, with what was removed and assumed. `correct_drift` takes clear errors out of the speed log.

    If there are none, the result is the same object with and without it.
    """
    error = speed_log_error(ship, progress=progress) if correct_drift else None
    if error and not error.needs_correction:
        error = None

    def compute() -> SteadyState:
        reduced = reduced_records(ship, progress=part(progress, 0.0, 0.8))
        progress(0.8, "Deriving wind, waves and power")
        steady = steady_blocks(reduced, ship.vessel, ship.adjustments, error, ship.settings.fuels.table())
        on_import = [text for entry in ship.imports for text in entry.report.get("assumptions", ())]
        return replace(steady, assumptions=list(dict.fromkeys(on_import + steady.assumptions)))

    return ship.cached("steady", compute, uses=USES, params=error is not None, stored=len(record_periods(ship)) == 1)


def speed_log_error(ship: VesselSnapshot, *, progress: Progress = silent) -> LogError | None:
    """The speed log against GPS, or None if the two cannot be compared."""
    if not {"stw_kn", "sog_kn"} <= ship.fields:
        return None
    return ship.cached("log error", lambda: sampled_log_error(reduced_records(ship, progress=progress)), uses=USES)


def reduced_records(ship: VesselSnapshot, *, progress: Progress = silent) -> ReducedRecords:
    """The one pass over the ship's records, from which both the steady blocks and the sensor checks are made."""

    def by_period(span: RecordPeriod, periods: list[RecordPeriod]) -> Iterator[ReducedRecords]:
        progress(0.0, "Reading records")
        records, settings, fuels = span.records(ship), ship.settings.steady, ship.settings.fuels.table()
        hindcast = hindcast_of(span.of(ship), records)
        for done, period in enumerate(periods):
            progress(0.3 + 0.7 * done / len(periods), "Finding steady records")
            # Nothing of another period may show, not even an empty column.
            own = records.iloc[rows := period.rows(records)]
            own = own[["time", *(name for name in FIELDS if known(own, name))]]
            joined = None
            if hindcast and period.of(ship).joins:
                joined = replace(hindcast, values=hindcast.values.iloc[rows])
            particulars = particulars_for(ship.vessel, own)
            yield reduce_records(screen(own, particulars, settings, ship.adjustments, hindcast=joined, fuels=fuels))

    def compute() -> ReducedRecords:
        return concatenate(cached_by_period(ship, "reduced records", by_period, USES))

    ship.require_records()
    return ship.cached("reduced records", compute, uses=USES, stored=False)


def model_context(ship: VesselSnapshot, steady: SteadyState, seed: int = 0) -> ModelContext:
    """All that a model may know of the ship beside its blocks."""
    return ModelContext(steady.particulars, ship.settings.methods, ship.events, ship.trial_curves, seed)


def record_overview(
    ship: VesselSnapshot, start: date | None = None, end: date | None = None, *, progress: Progress = silent
) -> Overview:
    """What the filter did to the records from `start` to `end`, small enough to draw."""

    def compute() -> Overview:
        codes = reduced_records(ship, progress=part(progress, 0.0, 0.6)).codes
        progress(0.6, "Reading records")
        records, settings = ship.records(), ship.settings
        particulars, hindcast = particulars_for(ship.vessel, records), hindcast_of(ship, records)
        prepared = prepare(records, particulars, settings.steady, ship.adjustments, hindcast, settings.fuels.table())
        return overview(replace(prepared, codes=codes), start, end)

    return ship.cached("overview", compute, uses=USES, params=(start, end))


def records_with_reasons(ship: VesselSnapshot) -> pd.DataFrame:
    """The stored records as they came, with any hindcast laid over them and its source, and `steady` and `reason`."""
    records = ship.records()
    codes = reduced_records(ship).codes if ship.imports else np.empty(0, dtype=np.int8)
    if hindcast := hindcast_of(ship, records):
        overlaid = hindcast.overlay(records)
        records = overlaid.records.assign(**overlaid.sources())
    return records.assign(steady=codes == reasons.STEADY, reason=reasons.names(codes))
