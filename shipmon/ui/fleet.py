"""The parts of the fleet page."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import pandas as pd
import streamlit as st

from shipmon.charts import fleet as charts
from shipmon.charts import style
from shipmon.monitoring.emissions.period import Period
from shipmon.monitoring.fleet.attention import KINDS, Attention
from shipmon.monitoring.fleet.coverage import rating_text
from shipmon.monitoring.fleet.standing import Standing
from shipmon.monitoring.fleet.view import Fleet
from shipmon.monitoring.hull.wording import count_text, span_text
from shipmon.reports import fleet_tables
from shipmon.services import fleet as service
from shipmon.services.summary import stored_summary
from shipmon.ui import figures, kit
from shipmon.vessel import SHIP_TYPES
from shipmon.workspace.ship import Ship

MOST_UNASKED = 12
"""Up to this many ships that have no results yet are worked out without being asked."""
MOST_LISTED = 6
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


def selection(ships: list[Ship]) -> tuple[list[Ship], str]:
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


def current(ships: list[Ship], period: Period) -> Fleet:
    """The fleet from stored results, under a notice of the ships that are out of date and a button to refresh them."""
    failures = st.session_state.setdefault(_FAILURES, {})  # by fingerprint, so that a changed ship is tried again
    stale = service.out_of_date(ships)
    new = [ship for ship in stale if stored_summary(ship)[0] is None and ship.fingerprint not in failures]
    notice = st.empty()
    if 0 < len(new) <= MOST_UNASKED:
        _refresh(new, failures)
        stale = service.out_of_date(stale)
    if stale:
        names = ", ".join(ship.vessel.title for ship in stale[:3]) + (" and others" if len(stale) > 3 else "")
        with notice.container(horizontal=True, vertical_alignment="center"):
            st.warning(kit.plain(f"Out of date, so the figures below are old or missing for: {names}."))
            asked = st.button(f"Refresh {count_text(len(stale), 'ship')}", type="primary", icon=":material/refresh:")
        if asked:
            _refresh(stale, failures)
            st.rerun()
    return service.fleet(ships, period, {ship.vessel.name: failures.get(ship.fingerprint, "") for ship in stale})


def _refresh(ships: list[Ship], failures: dict[str, str]) -> None:
    failed = kit.run("Working out the fleet", service.bring_up_to_date, kit.workspace(), ships)
    failures.update({ship.fingerprint: failed[ship.vessel.name] for ship in ships if ship.vessel.name in failed})


def attention_list(fleet: Fleet) -> None:
    st.subheader("Needs attention", anchor=False)
    if not fleet.attention:
        st.markdown("Nothing: no cleaning is due, no CII is heading for D or E, and no sensor or data is at fault.")
        return
    listed = _most_urgent(fleet.attention)
    with st.container(gap=None):
        for place, item in enumerate(listed):
            colour, page = _LOOKS[item.kind]
            with st.container(horizontal=True, vertical_alignment="center"):
                st.badge(KINDS[item.kind], color=colour, width=110)  # type: ignore[arg-type]
                if st.button(f"**{kit.plain(item.vessel.title)}**", key=f"attention {place}", type="tertiary"):
                    kit.open_vessel(item.vessel.name, page)
                st.text(item.message, width="stretch")
    if len(listed) < len(fleet.attention):
        counts = Counter(KINDS[item.kind] for item in fleet.attention)
        with st.expander(f"All {len(fleet.attention)}: " + " · ".join(f"{kind} {n}" for kind, n in counts.items())):
            figures.table(fleet_tables.attention(fleet), titled=False)


def _most_urgent(items: list[Attention]) -> list[Attention]:
    """The first of every kind, so that many of one kind cannot hide another, and then the next most urgent."""
    firsts = list({item.kind: item for item in reversed(items)}.values())
    others = [item for item in items if item not in firsts][: MOST_LISTED - len(firsts)]
    return [item for item in items if item in firsts or item in others]


def ranking(fleet: Fleet) -> None:
    st.subheader("Ships, by what the hull costs per day", anchor=False)
    frame = pd.DataFrame([_row(ship) for ship in fleet.ships]).astype({"Hull cost": float})
    frame = frame.drop(columns=[name for name in ("Heading for", "Note") if not frame[name].any()])
    columns = st.column_config
    dearest = max(frame["Hull cost"].fillna(0).max(), 1)
    formats = {
        "Hull cost": columns.ProgressColumn(
            f"Hull cost ({fleet.prices.currency}/day)", format="%,.0f", max_value=dearest, color=style.AMBER, width=150
        ),
        "Added power": columns.TextColumn(help="Against the ship's baseline, with the 95 % interval"),
        "Trend": columns.AreaChartColumn(help="Added power over the ship's whole record", width=80, color=style.BLUE),
        "CII": columns.TextColumn(f"CII {fleet.period.end.year}", help=fleet_tables.INDICATIVE),
        "Last record": columns.DateColumn(format="D MMM YYYY"),
        "Covered": columns.NumberColumn(format="%.0f %%", help="The share of the period with fuel and distance"),
    }
    height = _ROW_PX * (min(len(frame), _TALLEST_ROWS) + 1) + 3
    event = st.dataframe(
        frame,
        column_config=formats,
        hide_index=True,
        placeholder="",
        height=height,
        on_select="rerun",
        selection_mode="single-cell",
        key="fleet_ranking",
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(
            "Click a ship to open it. Hulls are as of the latest records. Ratings are indicative and uncorrected."
        )
        kit.download_table(fleet_tables.hulls(fleet).frame(), "hulls")
    for row, _ in event.selection.cells:
        kit.open_vessel(fleet.ships[row].vessel.name)


def _row(ship: Standing) -> dict[str, object]:
    daily = ship.summary.hull.daily
    trend = daily.column("trend_pct") if daily else np.empty(0)
    return {
        "Ship": ship.vessel.title,
        "Hull cost": round(ship.hull_cost_per_day.value) if ship.hull_cost_per_day else None,
        "Added power": span_text(ship.hull.added) if ship.hull else "",
        "Trend": trend[:: -(len(trend) // _TREND_POINTS + 1)][::-1].round(1).tolist(),
        "Advice": ship.advice.label,
        "CII": rating_text(ship.year),
        "Heading for": ship.projected.rating or "" if ship.projected else "",
        "Last record": ship.last_day,
        "Covered": ship.covered_pct,
        "Note": ship.problem or ("Out of date" if ship.out_of_date else ""),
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


def _largest_class(ships: Sequence[Standing]) -> list[str]:
    """The names in the largest group, else of the commonest type, else of the costliest ships."""
    for key in ("group", "type"):
        counts = Counter(filter(None, (getattr(ship.vessel, key) for ship in ships))).most_common(1)
        if counts and counts[0][1] > 1:
            ships = [ship for ship in ships if getattr(ship.vessel, key) == counts[0][0]]
            break
    return [ship.vessel.name for ship in ships[: charts.MOST_LINES // 2]]
