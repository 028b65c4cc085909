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
from shipmon.quality.overview import Overview, overview
from shipmon.quality.sampling import sampling, spread_reported_fuel
from shipmon.quality.screen import ScreenedRecords, screen
from shipmon.quality.steady import SteadyState, find_steady, particulars_for
from shipmon.workspace.snapshot import VesselSnapshot


def steady_state(ship: VesselSnapshot, *, correct_drift: bool = False, progress: Progress = silent) -> SteadyState:
    """The steady blocks, with what was removed and assumed. `correct_drift` takes out clear drift of the speed log."""

    def compute() -> SteadyState:
        progress(0.0, "Reading records")
        steady = find_steady(
            _stored(ship),
            ship.vessel,
            ship.settings.steady,
            ship.adjustments,
            correct_drift=correct_drift,
            progress=part(progress, 0.2, 1.0),
        )
        on_import = [text for entry in ship.imports for text in entry.report.get("assumptions", ())]
        return replace(steady, assumptions=list(dict.fromkeys(on_import + steady.assumptions)))

    correct_drift = correct_drift and {"stw_kn", "sog_kn"} <= ship.fields
    return ship.cached("steady", compute, uses=("steady",), params=correct_drift)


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


def screened(ship: VesselSnapshot, records: pd.DataFrame | None = None) -> ScreenedRecords:
    """Every record with its reason, given the stored `records` if they are at hand."""
    records = _stored(ship) if records is None else records
    return screen(records, particulars_for(ship.vessel, records), ship.settings.steady, ship.adjustments)


def record_overview(
    ship: VesselSnapshot, start: date | None = None, end: date | None = None, *, progress: Progress = silent
) -> Overview:
    """What the filter did to the records from `start` to `end`, small enough to draw."""

    def compute() -> Overview:
        progress(0.0, "Reading records")
        records = _stored(ship)
        progress(0.4, "Finding steady records")
        return overview(screened(ship, records), start, end)

    return ship.cached("overview", compute, uses=("steady",), params=(start, end))


def records_with_reasons(ship: VesselSnapshot) -> pd.DataFrame:
    """The stored records as they came, with `steady` and `reason`."""
    records = ship.records()
    codes = screened(ship, records).codes
    return records.assign(steady=codes == reasons.STEADY, reason=reasons.names(codes))


def _stored(ship: VesselSnapshot) -> pd.DataFrame:
    if not ship.imports:
        raise NotEnoughData(f"{ship.vessel.title} has no records yet. Import a log or noon reports first.")
    return ship.records()
