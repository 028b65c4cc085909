"""The parts of the fleet page."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from shipmon.charts import fleet as charts
from shipmon.charts import style
from shipmon.emissions.cii import POOR_RATINGS
from shipmon.fleet.alerts import KINDS
from shipmon.fleet.comparison import Fleet
from shipmon.fleet.coverage import rating_text
from shipmon.fleet.performance import VesselPerformance
from shipmon.formatting import count_text, span_text
from shipmon.periods import Period
from shipmon.services import fleet as service
from shipmon.ui import components, figures
from shipmon.vessel import SHIP_TYPES
from shipmon.views import fleet_tables
from shipmon.workspace.snapshot import VesselSnapshot

MOST_UNASKED = 12
"""Up to this many ships that have no results yet are worked out without being asked."""
MOST_LISTED = 4
_FAILURES = "fleet_failures"
_TREND_POINTS = 36
_TALLEST_ROWS, _ROW_PX = 15, 35
_LOOKS = {
    "clean_now": ("red", "vessel"),
    "cii": ("orange", "emissions"),
    "sensor": ("violet", "data_quality"),
    "failed": ("gray", "vessel"),
    "stale": ("gray", "import_logs"),
}
"""For each kind of attention, its colour and the page where it is dealt with."""


def selection(ships: list[VesselSnapshot]) -> tuple[list[VesselSnapshot], str]:
    """The ships of the chosen type and group, and that choice in words. A box appears only where there is a choice."""
    words = []
    for label, describe in (
        ("Type", lambda ship: SHIP_TYPES.get(ship.vessel.type)),
        ("Group", lambda ship: ship.vessel.group),
    ):
        found = {describe(ship) for ship in ships}
        options = sorted(filter(None, found))
        if len(found) > 1 and (chosen := st.selectbox(label, options, None, placeholder="All", width=190)):
            ships = [ship for ship in ships if describe(ship) == chosen]
            words.append(chosen)
    return ships, ", ".join(words)


def current(ships: list[VesselSnapshot], period: Period) -> Fleet:
    """The fleet from stored results, under a notice of the ships that are out of date and a button to refresh them."""
    failures = st.session_state.setdefault(_FAILURES, {})  # by fingerprint, so that a changed ship is tried again
    fleet, notice = service.fleet(ships, period), st.empty()
    by_name = {ship.vessel.name: ship for ship in ships}
    blank = [by_name[row.vessel.name] for row in fleet.ships if row.out_of_date and row.last_day is None]
    new = [ship for ship in blank if ship.fingerprint not in failures]
    if 0 < len(new) <= MOST_UNASKED:
        _refresh(new, failures)
        fleet = service.fleet(ships, period)
    stale = [by_name[row.vessel.name] for row in fleet.ships if row.out_of_date]
    if not stale:
        return fleet
    names = ", ".join(ship.vessel.title for ship in stale[:3]) + (" and others" if len(stale) > 3 else "")
    with notice.container(horizontal=True, vertical_alignment="center"):
        st.warning(components.plain(f"Out of date, so the figures below are old or missing for: {names}."))
        asked = st.button(f"Refresh {count_text(len(stale), 'ship')}", type="primary", icon=":material/refresh:")
    if asked:
        _refresh(stale, failures)
        st.rerun()
    return fleet.with_failures({ship.vessel.name: failures.get(ship.fingerprint, "") for ship in stale})


def _refresh(ships: list[VesselSnapshot], failures: dict[str, str]) -> None:
    failed = components.run("Working out the fleet", service.bring_up_to_date, ships)
    failures.update({ship.fingerprint: failed[ship.vessel.name] for ship in ships if ship.vessel.name in failed})


def attention_list(fleet: Fleet) -> None:
    st.subheader("Needs attention", anchor=False)
    if not fleet.attention:
        st.markdown("Nothing: no cleaning is due, no CII is heading for D or E, and no sensor or data is at fault.")
        return
    for kind, group in groupby(fleet.attention, lambda item: item.kind):
        items, (colour, page) = list(group), _LOOKS[kind]
        label, names = st.columns([1, 8], gap="xsmall")
        label.markdown(f":{colour}-badge[**{KINDS[kind]}**]")
        with names.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            for place, item in enumerate(items[:MOST_LISTED]):
                text = f"**{components.plain(item.vessel.title)}** · {components.plain(item.brief)}"
                if st.button(text, key=f"attention {kind} {place}", help=components.plain(item.message)):
                    components.open_vessel(item.vessel.name, page)
            if len(items) > MOST_LISTED:
                st.caption(f"and {len(items) - MOST_LISTED} more", width="content")


def ranking(fleet: Fleet) -> None:
    st.subheader("Ships, by what the hull costs per day", anchor=False)
    frame = pd.DataFrame([_row(ship) for ship in fleet.ships]).astype({"Hull cost": float})
    frame = frame.drop(columns=[name for name in ("Heading for", "Note") if not frame[name].map(len).any()])
    event = st.dataframe(
        frame,
        column_config=_formats(fleet, frame),
        hide_index=True,
        placeholder="",
        height=_ROW_PX * (min(len(frame), _TALLEST_ROWS) + 1) + 3,
        on_select="rerun",
        selection_mode="single-cell",
        key="fleet_ranking",
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("Click a ship to open it. Hulls are as of the latest records; CII is indicative and uncorrected.")
        components.download_table(fleet_tables.hulls(fleet).frame(), "hulls")
    for row, _ in event.selection.cells:
        components.open_vessel(fleet.ships[row].vessel.name)


def _formats(fleet: Fleet, frame: pd.DataFrame) -> dict[str, Any]:
    columns = st.column_config
    dearest = max(frame["Hull cost"].fillna(0).max(), 1)
    highest = max((max(trend) for trend in frame["Trend"] if trend), default=0)
    advice = {ship.advice_label: charts.ADVICE_COLOURS.get(ship.advice.action, style.MUTED) for ship in fleet.ships}
    return {
        "Hull cost": columns.ProgressColumn(
            f"Hull cost ({fleet.prices.currency}/day)", format="%,.0f", max_value=dearest, color=style.AMBER, width=140
        ),
        "Added power": columns.TextColumn(help="Against the ship's baseline, with the 95 % interval"),
        "Trend": columns.AreaChartColumn(
            help="Added power over the ship's whole record", y_min=0, y_max=max(highest, 1), width=75, color=style.BLUE
        ),
        "Advice": columns.MultiselectColumn(options=advice, color=advice.values()),
        "CII": figures.rating_column(frame["CII"], f"CII {fleet.period.end.year}", fleet_tables.INDICATIVE),
        "Heading for": figures.rating_column(frame.get("Heading for", []), "Heading for", "If the ship sails as now"),
        "Last record": columns.DateColumn(format="D MMM YYYY"),
        "Covered": columns.NumberColumn(format="%.0f %%", help="The share of the period with fuel and distance"),
    }


def _row(ship: VesselPerformance) -> dict[str, object]:
    daily = ship.summary.hull.daily
    trend = daily.column("trend_pct") if daily else np.empty(0)
    ahead = ship.projected_next if ship.projected is None or _turns_poor(ship) else ship.projected
    return {
        "Ship": ship.vessel.title,
        "Hull cost": round(ship.hull_cost_per_day.value) if ship.hull_cost_per_day else None,
        "Added power": span_text(ship.hull.added) if ship.hull else "",
        "Trend": trend[:: -(len(trend) // _TREND_POINTS + 1)][::-1].clip(min=0).round(1).tolist(),
        "Advice": [ship.advice_label],
        "CII": [rating_text(ship.year)] if ship.year.cii.rating else [],
        "Heading for": [f"{ahead.rating} in {ahead.year}"] if ahead and ahead.rating else [],
        "Last record": ship.last_day,
        "Covered": ship.covered_pct,
        "Note": ship.problem or ("Out of date" if ship.out_of_date else ""),
    }


def _turns_poor(ship: VesselPerformance) -> bool:
    """Whether next year's rating is a poor one and this year's is not, so that next year's is the one to show."""
    this, following = (cii is not None and cii.rating in POOR_RATINGS for cii in (ship.projected, ship.projected_next))
    return following and not this


def sisters(fleet: Fleet) -> None:
    ships = {ship.vessel.name: ship for ship in fleet.ships if ship.summary.curve or ship.hull}
    if not ships:
        st.info("No ship has enough steady records for a curve yet.")
        return
    names = st.multiselect(
        "Ships to compare",
        ships,
        _largest_class(list(ships.values())),
        format_func=lambda name: ships[name].vessel.title,
        max_selections=charts.MOST_LINES,
    )
    chosen = [ships[name] for name in names]
    for column, draw in zip(st.columns(2), (charts.sister_curves, charts.sister_trends), strict=True):
        with column:
            figures.chart(draw(chosen))


def _largest_class(ships: Sequence[VesselPerformance]) -> list[str]:
    """The names in the largest group, else of the commonest type, else of the costliest ships."""
    for key in ("group", "type"):
        counts = Counter(filter(None, (getattr(ship.vessel, key) for ship in ships))).most_common(1)
        if counts and counts[0][1] > 1:
            ships = [ship for ship in ships if getattr(ship.vessel, key) == counts[0][0]]
            break
    return [ship.vessel.name for ship in ships[: charts.MOST_LINES // 2]]
