"""The parts of the fleet page."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
import streamlit as st

from shipmon.charts import fleet as charts
from shipmon.charts import style
from shipmon.fleet.comparison import Fleet
from shipmon.fleet.performance import VesselPerformance
from shipmon.formatting import count_text
from shipmon.periods import Period
from shipmon.services import fleet as service
from shipmon.services import sync
from shipmon.ui import components, figures
from shipmon.vessel import SHIP_TYPES
from shipmon.views import fleet_tables
from shipmon.views.conclusions import MAY_BE_WORSE
from shipmon.views.fleet_overview import FleetOverview, NoticeGroup, overview_of
from shipmon.views.imports import outdated_sentence
from shipmon.workspace.snapshot import VesselSnapshot

MOST_UNASKED = 12
"""Up to this many ships that have no results yet are worked out without being asked."""
MOST_SUMMED_UNASKED = 200
"""A larger fleet takes over two seconds to sum, so after a change it is first shown as it was."""
_FAILURES = "fleet_failures"
_BADGES = ("Advice", "CII", "Heading for")
_TALLEST_ROWS, _ROW_PX = 15, 35
_LOOKS = {
    "clean_now": ("red", "vessel"),
    "inspect": ("violet", "vessel"),
    "cii": ("orange", "emissions"),
    "totals": ("orange", "emissions"),
    "sensor": ("yellow", "data_quality"),
    "failed": ("gray", "vessel"),
    "stale": ("gray", "import_logs"),
    "advice": ("blue", "vessel"),
    "silent": ("gray", "import_logs"),
    "event": ("blue", "vessel"),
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


def overview(revision: str, ships: list[VesselSnapshot], period: Period) -> FleetOverview:
    """From stored results, under a notice of the ships that are out of date and a button to refresh them."""
    failures = st.session_state.setdefault(_FAILURES, {})  # by fingerprint, so that a changed ship is tried again
    by_id, notice = {ship.id: ship for ship in ships}, st.empty()
    asked_for = components.workspace(), revision, ships, period

    def summed() -> service.StoredView[FleetOverview]:
        return components.run("Summing the fleet", service.store_view, *asked_for, overview_of)

    stored = service.find_view(*asked_for)
    if stored and not stored.is_current and len(ships) > MOST_SUMMED_UNASKED:
        with notice.container(horizontal=True, vertical_alignment="center"):
            st.warning("The workspace has changed since the figures below were summed.")
            asked = st.button("Sum the fleet again", type="primary", icon=":material/refresh:")
        if not asked:
            return stored.view
        notice.empty()
    stored = stored if stored and stored.is_current else summed()
    blank = [by_id[vessel_id] for vessel_id in stored.blank]
    if len(blank) <= MOST_UNASKED and (new := [ship for ship in blank if ship.fingerprint not in failures]):
        _refresh(new, failures)
        stored = summed()
    if stale := [by_id[vessel_id] for vessel_id in stored.stale]:
        names = ", ".join(ship.vessel.title for ship in stale[:3]) + (" and others" if len(stale) > 3 else "")
        with notice.container():
            with st.container(horizontal=True, vertical_alignment="center"):
                st.warning(components.plain(f"Out of date, so the figures below are old or missing for: {names}."))
                asked = st.button(
                    f"Refresh {count_text(len(stale), 'ship')}", type="primary", icon=":material/refresh:"
                )
            if failures:
                failed = [f"{ship.vessel.title}: {why}" for ship in stale if (why := failures.get(ship.fingerprint))]
                components.bullets(failed[:MOST_UNASKED])
        if asked:
            _refresh(stale, failures)
            st.rerun()
    return stored.view


def data_notices(ships: list[VesselSnapshot]) -> None:
    """Reasons why totals may be wrong or incomplete that the Import page can mend."""
    waiting = len(sync.waiting(components.workspace()))
    said = [
        outdated_sentence(ships),
        waiting and f"Waiting for an answer before import: {count_text(waiting, 'file')}.",
    ]
    with st.container():
        if any(said):
            st.warning(components.plain(" ".join(str(each) for each in said if each)))
            components.link("import_logs", "Go to Import")


def in_full(ships: list[VesselSnapshot], period: Period) -> Fleet:
    """Every ship's results, for the tabs that the overview does not hold."""
    return service.with_advice_history(
        components.workspace(), components.run("Reading the ships", service.fleet, ships, period)
    )


def _refresh(ships: list[VesselSnapshot], failures: dict[str, str]) -> None:
    failed = components.run("Working out the fleet", service.bring_up_to_date, ships)
    failures.update({ship.fingerprint: failed[ship.vessel.name] for ship in ships if ship.vessel.name in failed})


def notices(title: str, groups: list[NoticeGroup], if_none: str) -> None:
    st.subheader(title, anchor=False)
    if not groups:
        st.markdown(if_none)
    for group in groups:
        colour, page = _LOOKS[group.kind]
        label, names = st.columns([1, 8], gap="xsmall")
        label.markdown(f":{colour}-badge[**{group.label}**]")
        with names.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            for place, item in enumerate(group.first):
                text = f"**{components.plain(item.title)}** · {components.plain(item.brief)}"
                if st.button(text, key=f"{title} {group.kind} {place}", help=components.plain(item.message)):
                    _open(item.vessel_id, page)
            if group.count > len(group.first):
                st.caption(f"and {group.count - len(group.first):,} more", width="content")


def _open(vessel_id: int, page: str = "vessel") -> None:
    components.open_vessel(components.workspace().ship(vessel_id).vessel.name, page)


def ranking(view: FleetOverview) -> None:
    st.subheader("Ships, by what the hull costs per day", anchor=False)
    unused = [name for name in ("Heading for", "Note") if not view.ranking[name].map(len).any()]
    frame = view.ranking.drop(columns=["id", "action", *unused])
    badges = {name: [[cell] if cell else [] for cell in frame[name]] for name in _BADGES if name in frame}
    event = st.dataframe(
        frame.assign(**badges),
        column_config=_formats(view, badges),
        hide_index=True,
        placeholder="",
        height=_ROW_PX * (min(len(frame), _TALLEST_ROWS) + 1) + 3,
        on_select="rerun",
        selection_mode="single-cell",
        key="fleet_ranking",
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        caption = "Click a ship to open it. Hulls are as of the latest records; CII ratings are indicative."
        st.caption(caption + f" {fleet_tables.OR_WORSE}" * bool(view.ranking["CII"].str.contains(MAY_BE_WORSE).any()))
        components.download_table(frame.drop(columns="Trend").rename(columns={"Hull cost": _cost_title(view)}), "hulls")
    for row, _ in event.selection.cells:
        _open(int(view.ranking["id"].iloc[row]))


def _cost_title(view: FleetOverview) -> str:
    return f"Hull cost ({view.currency}/day)"


def _formats(view: FleetOverview, badges: dict[str, list[list[str]]]) -> dict[str, Any]:
    columns, frame = st.column_config, view.ranking
    dearest = max(frame["Hull cost"].fillna(0).max(), 1)
    highest = float(np.concatenate([[1], *frame["Trend"]]).max())
    actions = dict(zip(frame["Advice"], frame["action"], strict=True))
    advice = {label: charts.ADVICE_COLOURS.get(action, style.MUTED) for label, action in actions.items()}
    heading = "If the ship sails as now; in brackets, the ratings that the 95 % interval reaches"
    return {
        "Ship": columns.TextColumn(width=figures.text_width(frame["Ship"])),
        "Hull cost": columns.ProgressColumn(
            _cost_title(view), format="%,.0f", max_value=dearest, color=style.AMBER, width=130
        ),
        "Added power": columns.TextColumn(help="Against the ship's baseline, with the 95 % interval"),
        "Trend": columns.AreaChartColumn(
            help="Added power over the ship's whole record", y_min=0, y_max=highest, width=52, color=style.BLUE
        ),
        "Advice": columns.MultiselectColumn(options=advice, color=advice.values()),
        "CII": figures.rating_column(badges["CII"], f"CII {view.period.end.year}", fleet_tables.INDICATIVE),
        "Heading for": figures.rating_column(badges.get("Heading for", []), "Heading for", heading),
        "Last record": columns.DateColumn(format="D MMM YYYY"),
    }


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
