"""What each filter removed, and what each sensor logged."""

from datetime import date

import streamlit as st

from shipmon.charts.quality import hours_by_month, timeline
from shipmon.history import Adjustment
from shipmon.quality.overview import Overview
from shipmon.services.checks import add_adjustment
from shipmon.services.steady import record_overview
from shipmon.ui import components
from shipmon.views import checks
from shipmon.workspace.snapshot import VesselSnapshot


def filtered_records(ship: VesselSnapshot, whole: Overview) -> None:
    start, end = _period(ship)
    shown = components.run("Reading the period", record_overview, ship, start, end) if start or end else whole
    if not shown.records:
        st.info("There are no records in this period.")
        return
    thinned = (
        f" It shows {len(shown.points):,} of {shown.records:,} records, extremes included; choose a period for more."
    )
    components.chart(
        timeline(shown),
        "Each record is coloured by the first filter that removed it. Click the legend to hide a colour."
        + (thinned if len(shown.points) < shown.records else ""),
    )
    table = checks.outcomes_table(shown).frame()
    components.table(table, f"{ship.vessel.name} filters", column_config=_grouped("Records", "Hours"))
    components.chart(hours_by_month(shown), "The hours of each month by outcome. A short bar is a month with gaps.")


def _period(ship: VesselSnapshot) -> tuple[date | None, date | None]:
    first = min(entry.first_time for entry in ship.imports).date()
    last = max(entry.last_time for entry in ship.imports).date()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        start, end = (
            st.date_input(title, None, first, last, format="YYYY-MM-DD", key=f"{title} {ship.id}", width=180)
            for title in ("From", "To")
        )
        wanted = st.button(
            "Exclude this period",
            disabled=not ((start or end) and components.can_edit()),
            help="Keeps the period out of the models. Its fuel and distance still count.",
        )
    if wanted:
        add_adjustment(components.workspace(), ship, Adjustment("exclude", start=start, end=end))
        components.done("The period is excluded. You can undo it under Adjustments.")
    return start, end


def logged_fields(ship: VesselSnapshot, whole: Overview) -> None:
    table = checks.fields_table(whole)
    st.write(table.note)
    share = st.column_config.ProgressColumn(format="%.0f %%", min_value=0, max_value=100)
    config = {checks.LOGGED_SHARE.title: share, **_grouped("Lowest", "Median", "Highest")}
    components.table(table.frame(), f"{ship.vessel.name} fields", column_config=config, height="content")


def _grouped(*columns: str) -> dict[str, object]:
    return {name: st.column_config.NumberColumn(format="localized") for name in columns}
