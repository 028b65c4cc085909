"""A ship's records as the models see them."""

from dataclasses import replace
from datetime import date

import pandas as pd

from shipmon.errors import NotEnoughData
from shipmon.models.base import ModelContext
from shipmon.progress import Progress, part, silent
from shipmon.quality import reasons
from shipmon.quality.adjust import adjust, possible
from shipmon.quality.align import align
from shipmon.quality.drift import LogError, sampled_log_error
from shipmon.quality.overview import Overview, overview
from shipmon.quality.reduction import ReducedRecords, reduce_records
from shipmon.quality.sampling import sampling, spread_reported_fuel
from shipmon.quality.screen import ScreenedRecords, screen
from shipmon.quality.steady import SteadyState, particulars_for, steady_blocks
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

    return ship.cached("steady", compute, uses=USES, params=error is not None)


def speed_log_error(ship: VesselSnapshot, *, progress: Progress = silent) -> LogError | None:
    """The speed log against GPS, or None if the two cannot be compared."""
    if not {"stw_kn", "sog_kn"} <= ship.fields:
        return None
    return ship.cached("log error", lambda: sampled_log_error(reduced_records(ship, progress=progress)), uses=USES)


def reduced_records(ship: VesselSnapshot, *, progress: Progress = silent) -> ReducedRecords:
    """The one pass over the ship's records, from which both the steady blocks and the sensor checks are made."""

    def compute() -> ReducedRecords:
        progress(0.0, "Reading records")
        records = _stored(ship)
        progress(0.3, "Finding steady records")
        return reduce_records(_screened(ship, records))

    return ship.cached("reduced records", compute, uses=USES)


def model_context(ship: VesselSnapshot, steady: SteadyState, seed: int = 0) -> ModelContext:
    """All that a model may know of the ship beside its blocks."""
    return ModelContext(steady.particulars, ship.settings.methods, ship.events, ship.trial_curves, seed)


def adjusted_records(ship: VesselSnapshot, columns: list[str] | None = None) -> pd.DataFrame:
    """All records, in port too, with adjustments applied, impossible values as NaN and the `hours` each stands for."""
    records = possible(
        adjust(ship.records(columns and list(dict.fromkeys([*columns, "duration_h"]))), ship.adjustments)
    )
    records, _ = align(records)
    rates = sampling(records)
    return spread_reported_fuel(records, rates).assign(hours=rates.hours)


def _screened(ship: VesselSnapshot, records: pd.DataFrame) -> ScreenedRecords:
    particulars, settings = particulars_for(ship.vessel, records), ship.settings
    return screen(
        records,
        particulars,
        settings.steady,
        ship.adjustments,
        hindcast=hindcast_of(ship, records),
        fuels=settings.fuels.table(),
    )


def record_overview(
    ship: VesselSnapshot, start: date | None = None, end: date | None = None, *, progress: Progress = silent
) -> Overview:
    """What the filter did to the records from `start` to `end`, small enough to draw."""

    def compute() -> Overview:
        progress(0.0, "Reading records")
        records = _stored(ship)
        progress(0.4, "Finding steady records")
        return overview(_screened(ship, records), start, end)

    return ship.cached("overview", compute, uses=USES, params=(start, end))


def records_with_reasons(ship: VesselSnapshot) -> pd.DataFrame:
    """The stored records as they came, with any hindcast laid over them and its source, and `steady` and `reason`."""
    records = ship.records()
    codes = _screened(ship, records).codes
    if hindcast := hindcast_of(ship, records):
        overlaid = hindcast.overlay(records)
        records = overlaid.records.assign(**overlaid.sources())
    return records.assign(steady=codes == reasons.STEADY, reason=reasons.names(codes))


def _stored(ship: VesselSnapshot) -> pd.DataFrame:
    if not ship.imports:
        raise NotEnoughData(f"{ship.vessel.title} has no records yet. Import a log or noon reports first.")
    return ship.records()
