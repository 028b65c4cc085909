"""What each filter removed, and what each sensor logged."""

from datetime import date

import pandas as pd
import streamlit as st

from shipmon.charts.quality import hours_by_month, timeline
from shipmon.fields import FIELDS
from shipmon.history import Adjustment
from shipmon.quality.overview import Overview
from shipmon.quality.reasons import REASONS, label
from shipmon.services.checks import add_adjustment
from shipmon.services.steady import record_overview
from shipmon.ui import components
from shipmon.workspace.snapshot import VesselSnapshot

_STEADY = "What the models use."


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
    totals = shown.months.groupby("reason", sort=False, as_index=False)[["records", "hours"]].sum()
    table = pd.DataFrame(
        {
            "Outcome": totals["reason"].map(label),
            "Records": totals["records"],
            "Share (%)": (100 * totals["records"] / shown.records).round(1),
            "Hours": totals["hours"].round(1),
            "Meaning": [REASONS[name].meaning if name in REASONS else _STEADY for name in totals["reason"]],
        }
    )
    components.table(table, f"{ship.vessel.name} filters", column_config=_grouped("Records", "Hours"))
    components.chart(hours_by_month(shown), "The hours of each month by outcome. A short bar is a month with gaps.")


def _period(ship: VesselSnapshot) -> tuple[date | None, date | None]:
    first = min(entry.first_time for entry in ship.imports).date()
    last = max(entry.last_time for entry in ship.imports).date()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        start, end = (
            st.date_input(title, None, first, last, format="YYYY-MM-DD", key=f"{title} {ship.vessel.name}", width=180)
            for title in ("From", "To")
        )
        wanted = st.button(
            "Exclude this period",
            disabled=not ((start or end) and components.can_edit()),
            help="Keeps the period out of the models. Its fuel and distance still count.",
        )
    if wanted:
        add_adjustment(components.workspace(), ship.vessel.name, Adjustment("exclude", start=start, end=end))
        components.done("The period is excluded. You can undo it under Adjustments.")
    return start, end


def logged_fields(ship: VesselSnapshot, whole: Overview) -> None:
    st.write("What each sensor gave while the ship was at sea, with adjustments applied.")
    fields = whole.fields
    table = pd.DataFrame(
        {
            "Field": [FIELDS[name].title for name in fields["field"]],
            "Logged (% of records)": fields["logged_pct"].round(1),
            "Lowest": fields["low"].round(2),
            "Median": fields["median"].round(2),
            "Highest": fields["high"].round(2),
        }
    )
    share = st.column_config.ProgressColumn(format="%.0f %%", min_value=0, max_value=100)
    config = {"Logged (% of records)": share, **_grouped("Lowest", "Median", "Highest")}
    components.table(table, f"{ship.vessel.name} fields", column_config=config, height="content")


def _grouped(*columns: str) -> dict[str, object]:
    return {name: st.column_config.NumberColumn(format="localized") for name in columns}
