"""The fleet over a period, from the ships' stored summaries."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from shipmon.emissions.costs import tonne_cost
from shipmon.errors import NotEnoughData
from shipmon.fleet.changes import AdviceSeen
from shipmon.fleet.comparison import Fleet, choose_period
from shipmon.fleet.performance import VesselPerformance
from shipmon.fleet.summary import ShipSummary
from shipmon.hull.results import HullCondition
from shipmon.periods import Period, today
from shipmon.progress import Progress, part, silent
from shipmon.services.checks import sensor_findings
from shipmon.services.hull import fleet_verdicts, hull_condition, work_out_sisters
from shipmon.services.refresh import refresh
from shipmon.services.summary import stored_summary, summarise
from shipmon.settings import Settings
from shipmon.workspace.cache import Slot, code_version, key_of, pack, unpack
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import WorkspaceStore

if TYPE_CHECKING:
    from shipmon.services.analysis import Analysis

T = TypeVar("T")
_ADVICE_SLOT, _ADVICE_STATE = ("advice", ""), key_of("advice")  # This history outlasts changes of data and code.


@dataclass(frozen=True)
class VesselReportData:
    """What a vessel report is made from: a fleet of one, with the hull and the sensor findings in full."""

    fleet: Fleet
    hull: HullCondition
    findings: list[str]
    analysis: "Analysis | None"


def recorded(ships: Sequence[VesselSnapshot]) -> Period | None:
    """From the first record of any of the ships to the last."""
    entries = [entry for ship in ships for entry in ship.imports]
    if not entries:
        return None
    return Period(min(entry.first_time for entry in entries).date(), max(entry.last_time for entry in entries).date())


def period_for(
    ships: Sequence[VesselSnapshot], year: int | None = None, start: date | None = None, end: date | None = None
) -> Period:
    return choose_period(recorded(ships), today(), year, start, end)


def out_of_date(ships: Sequence[VesselSnapshot]) -> list[VesselSnapshot]:
    return [ship for ship in ships if not stored_summary(ship)[1]]


def bring_up_to_date(
    ships: Sequence[VesselSnapshot], *, scheduler: str | None = None, progress: Progress = silent
) -> dict[str, str]:
    """Work out the ships that are out of date, on every core or on a cluster. Returns why any failed, by name."""
    stale = out_of_date(ships)
    failures = refresh(stale, summarise, scheduler=scheduler, progress=progress)
    for ship in out_of_date([ship for ship in stale if ship.vessel.name not in failures]):
        summarise(ship)  # a worker's result could not be stored, so this snapshot keeps its own
    return failures


def fleet(ships: Sequence[VesselSnapshot], period: Period, *, progress: Progress = silent) -> Fleet:
    """From stored results only. A ship that is out of date shows its last figures, and says so."""
    summaries, stale = [], []
    for done, ship in enumerate(ships):
        progress(done / len(ships), f"{done:,} of {len(ships):,} ships read")
        summary, is_fresh = stored_summary(ship)
        summaries.append(summary or ShipSummary.empty("The ship has not been worked out yet."))
        stale.append(not is_fresh)
    costs_per_t = [
        tonne_cost(summary.exposure, ship.vessel, ship.settings.prices, summary.ledger.fuels).total
        for ship, summary in zip(ships, summaries, strict=True)
    ]
    verdicts = fleet_verdicts(ships, [summary.hull for summary in summaries], costs_per_t)
    performances = [
        VesselPerformance(ship.id, ship.vessel, summary, verdict, ship.settings, period, ship.events, is_stale)
        for ship, summary, verdict, is_stale in zip(ships, summaries, verdicts, stale, strict=True)
    ]
    return Fleet.ranking(performances, period, ships[0].settings if ships else Settings(), today())


def with_advice_history(workspace: WorkspaceStore, fleet: Fleet) -> Fleet:
    """Note each ship's advice, and add since when it has stood. Clearing the cache forgets this history."""
    stored = unpack(workspace.fleet_cache.read(_ADVICE_SLOT), _ADVICE_STATE)
    before: dict[int, AdviceSeen] = stored[0] if stored else {}
    seen = dict(before)
    for ship in fleet.ships:
        if ship.hull and not ship.out_of_date:
            first = AdviceSeen(ship.advice.action, ship.advice.label, fleet.today)
            seen[ship.vessel_id] = before.get(ship.vessel_id, first).followed_by(ship.advice, fleet.today)
    if seen != before:
        workspace.fleet_cache.write(_ADVICE_SLOT, pack(_ADVICE_STATE, seen))
    return replace(fleet, advice_seen=seen)


@dataclass(frozen=True)
class StoredView(Generic[T]):
    """A view of the fleet, and the ids of the ships that were out of date in it, or had no results at all."""

    view: T
    stale: list[int]
    blank: list[int]
    is_current: bool = True


def find_view(
    workspace: WorkspaceStore, revision: str, ships: Sequence[VesselSnapshot], period: Period
) -> StoredView[Any] | None:
    """What `store_view` kept. It is not current if the workspace has changed or a ship has been worked out since.

    `revision` is the workspace's, read before the `ships` were.
    """
    slot, state = _view_key(revision, ships, period)
    if (found := unpack(entry := workspace.fleet_cache.read(slot), state)) is None:
        return replace(old[0], is_current=False) if (old := unpack(entry, None)) else None
    stale = set(found[0].stale)
    return replace(found[0], is_current=not any(stored_summary(ship)[1] for ship in ships if ship.id in stale))


def store_view(
    workspace: WorkspaceStore,
    revision: str,
    ships: Sequence[VesselSnapshot],
    period: Period,
    make: Callable[[Fleet], T],
    *,
    progress: Progress = silent,
) -> StoredView[T]:
    """`make(fleet)`, which is then kept in one file."""
    whole = with_advice_history(workspace, fleet(ships, period, progress=progress))
    return keep_view(workspace, revision, ships, whole, make)


def keep_view(
    workspace: WorkspaceStore, revision: str, ships: Sequence[VesselSnapshot], whole: Fleet, make: Callable[[Fleet], T]
) -> StoredView[T]:
    """As `store_view`, for a fleet that is already summed."""
    slot, state = _view_key(revision, ships, whole.period)
    behind = [ship for ship in whole.ships if ship.out_of_date]
    blank = [ship.vessel_id for ship in behind if ship.last_day is None]
    made = StoredView(make(whole), [ship.vessel_id for ship in behind], blank)
    workspace.fleet_cache.write(slot, pack(state, made))
    return made


def _view_key(revision: str, ships: Sequence[VesselSnapshot], period: Period) -> tuple[Slot, str]:
    return ("view", key_of(code_version(), period, [ship.id for ship in ships])), key_of(revision, today())


def fleet_of_one(ship: VesselSnapshot, period: Period, *, progress: Progress = silent) -> Fleet:
    """One ship, worked out first if need be."""
    work_out_sisters(ship, summarise(ship, progress=progress).hull.current)
    return fleet([ship], period)


def vessel_report_data(ship: VesselSnapshot, period: Period, *, progress: Progress = silent) -> VesselReportData:
    from shipmon.services.analysis import analyze  # loads the models, which drawing the fleet does not need

    ship.require_records()
    alone = fleet_of_one(ship, period, progress=part(progress, 0.0, 0.4))
    summary = alone.ships[0].summary
    hull = hull_condition(ship) if summary.hull.current else HullCondition(None, summary.hull.reason)
    findings = [] if summary.faults is None else [finding.message for finding in sensor_findings(ship)]
    try:
        analysis = analyze(ship, progress=part(progress, 0.4, 1.0))
    except NotEnoughData:  # the hull's section already says why nothing can be fitted
        analysis = None
    return VesselReportData(alone, hull, findings, analysis)
