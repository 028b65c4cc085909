"""What the Fleet page shows as it opens. It is stored whole, so that a large fleet is drawn from one file."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np
import pandas as pd

from shipmon.emissions.cii import POOR_RATINGS
from shipmon.fleet.alerts import KINDS, Alert
from shipmon.fleet.changes import CHANGE_KINDS
from shipmon.fleet.comparison import Fleet
from shipmon.fleet.performance import VesselPerformance
from shipmon.formatting import rounded, span_text
from shipmon.periods import Period
from shipmon.services import fleet as service
from shipmon.views import carbon, conclusions, fleet_tables
from shipmon.views.tables import KeyFigure, Table
from shipmon.workspace.store import WorkspaceStore

MOST_LISTED = 4
_TREND_POINTS = 36


@dataclass(frozen=True)
class Notice:
    """Something about one ship, in two or three words and in full."""

    vessel_id: int
    title: str
    brief: str
    message: str


@dataclass(frozen=True)
class NoticeGroup:
    """The first few notices of a kind, and how many there are."""

    kind: str
    label: str
    count: int
    first: list[Notice]


@dataclass(frozen=True)
class FleetOverview:
    """`ranking` has a row for each ship, with its `id` and the advice's `action` beside the columns that are shown."""

    period: Period
    currency: str
    is_simulated: bool
    headline: str
    figures: list[KeyFigure]
    figures_note: str
    attention: list[NoticeGroup]
    last_week: list[NoticeGroup]
    ranking: pd.DataFrame
    bills: Table
    carbon: list[str]


def overview_of(fleet: Fleet) -> FleetOverview:
    return FleetOverview(
        fleet.period,
        fleet.prices.currency,
        any(ship.vessel.simulated for ship in fleet.ships),
        conclusions.fleet_headline(fleet),
        fleet_tables.figures(fleet),
        conclusions.figures_note(fleet),
        _grouped(fleet, fleet.attention, KINDS),
        _grouped(fleet, fleet.last_week, CHANGE_KINDS),
        pd.DataFrame([_row(ship) for ship in fleet.ships]).astype({"Hull cost": float} if fleet.ships else {}),
        carbon.bills(fleet),
        list(filter(None, [carbon.allowances_sentence(fleet), carbon.fueleu_sentence(fleet)])),
    )


def keep_ready(workspace: WorkspaceStore) -> None:
    """Store the overview that the Fleet page opens with, so that its next visitor does not wait."""
    revision = workspace.revision()
    if ships := workspace.ships():
        asked_for = workspace, revision, ships, service.period_for(ships)
        if not ((found := service.find_view(*asked_for)) and found.is_current):
            service.store_view(*asked_for, overview_of)


def _grouped(fleet: Fleet, alerts: list[Alert], labels: dict[str, str]) -> list[NoticeGroup]:
    ids = {ship.vessel.name: ship.vessel_id for ship in fleet.ships}
    groups = []
    for kind, group in groupby(alerts, lambda each: each.kind):
        notices = [Notice(ids[each.vessel.name], each.vessel.title, each.brief, each.message) for each in group]
        groups.append(NoticeGroup(kind, labels[kind], len(notices), notices[:MOST_LISTED]))
    return groups


def _row(ship: VesselPerformance) -> dict[str, object]:
    daily = ship.verdict.summary.daily
    trend = daily.column("trend_pct") if daily else np.empty(0)
    ahead = ship.projected_next if ship.projected is None or _turns_poor(ship) else ship.projected
    return {
        "id": ship.vessel_id,
        "action": ship.advice.action,
        "Ship": ship.vessel.title,
        "Hull cost": rounded(ship.hull_cost_per_day).value if ship.hull_cost_per_day else None,
        "Added power": span_text(ship.hull.added) if ship.hull else "",
        "Trend": trend[:: -(len(trend) // _TREND_POINTS + 1)][::-1].clip(min=0).round(1).tolist(),
        "Advice": ship.advice.label,
        "CII": fleet_tables.rating_text(ship.year),
        "Heading for": f"{conclusions.rating_range(ahead, ship.year)} in {ahead.year}"
        if ahead and ahead.rating
        else "",
        "Last record": ship.last_day,
        "Note": ship.problem or _note(ship),
    }


def _note(ship: VesselPerformance) -> str:
    if ship.out_of_date:
        return "Out of date"
    if ship.hull and not ship.hull.clean_known:
        return "Clean not known"
    return "Uncertain" if ship.hull and ship.hull.uncertain else ""


def _turns_poor(ship: VesselPerformance) -> bool:
    """Whether next year's rating is a poor one and this year's is not, so that next year's is the one to show."""
    this, following = (cii is not None and cii.rating in POOR_RATINGS for cii in (ship.projected, ship.projected_next))
    return following and not this
