"""The fleet over a period, from the ships' stored summaries."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from shipmon.errors import NotEnoughData
from shipmon.fleet.comparison import Fleet, choose_period
from shipmon.fleet.performance import VesselPerformance
from shipmon.fleet.summary import ShipSummary
from shipmon.hull.results import HullCondition
from shipmon.hull.verdict import judge
from shipmon.periods import Period, today
from shipmon.progress import Progress, silent
from shipmon.services.checks import sensor_findings
from shipmon.services.hull import hull_condition
from shipmon.services.refresh import refresh
from shipmon.services.summary import stored_summary, summarise
from shipmon.settings import Prices
from shipmon.workspace.snapshot import VesselSnapshot


@dataclass(frozen=True)
class VesselReportData:
    """What a vessel report is made from: a fleet of one, with the hull and the sensor findings in full."""

    fleet: Fleet
    hull: HullCondition
    findings: list[str]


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


def fleet(ships: Sequence[VesselSnapshot], period: Period) -> Fleet:
    """From stored results only. A ship that is out of date shows its last figures, and says so."""
    performances = []
    for ship in ships:
        summary, is_fresh = stored_summary(ship)
        summary = summary or ShipSummary.empty("The ship has not been worked out yet.")
        prices = ship.settings.prices
        verdict = judge(summary.hull, ship.vessel, prices, prices.fuel_per_t)
        performances.append(VesselPerformance(ship.vessel, summary, verdict, prices, period, out_of_date=not is_fresh))
    return Fleet.ranking(performances, period, ships[0].settings.prices if ships else Prices(), today())


def fleet_of_one(ship: VesselSnapshot, period: Period, *, progress: Progress = silent) -> Fleet:
    """One ship, worked out first if need be."""
    summarise(ship, progress=progress)
    return fleet([ship], period)


def dossier(ship: VesselSnapshot, period: Period, *, progress: Progress = silent) -> VesselReportData:
    if not ship.imports:
        raise NotEnoughData(f"{ship.vessel.title} has no records to report on. Import a log or noon reports first.")
    alone = fleet_of_one(ship, period, progress=progress)
    summary = alone.ships[0].summary
    hull = hull_condition(ship) if summary.hull.current else HullCondition(None, summary.hull.reason)
    findings = [] if summary.faults is None else [finding.message for finding in sensor_findings(ship)]
    return VesselReportData(alone, hull, findings)
