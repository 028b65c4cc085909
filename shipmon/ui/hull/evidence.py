"""The tabs of the hull page that hold its evidence."""

import pandas as pd
import streamlit as st

from shipmon.charts import hull as charts
from shipmon.hull.results import HullCondition
from shipmon.hull.verdict import DetailedVerdict
from shipmon.ui import components, figures
from shipmon.views import hull_tables as tables
from shipmon.views.tables import Table


def events(condition: HullCondition) -> None:
    wrapped_table(tables.events(condition))
    wrapped_table(tables.witnesses(condition))
    figures.table(tables.fouling_rates(condition))
    figures.table(tables.idle_spells(condition))


def costs(verdict: DetailedVerdict) -> None:
    for column, chart in zip(st.columns(2, gap="medium"), (charts.cost_so_far, charts.payback), strict=True):
        with column:
            figures.chart(chart(verdict))
    figures.table(tables.costs(verdict))
    components.link("settings", "Change the saved prices")
    with st.expander("Day by day"):
        figures.table(tables.added_power_by_day(verdict.condition), titled=False)


def months(condition: HullCondition) -> None:
    components.chart(
        charts.power_by_month(condition.months, over_calm=_over_calm()),
        "Each month's mean power in steady sailing. Calm water is the baseline hull at the speeds, drafts and depths "
        "sailed; unexplained is what the ship used beyond all the other parts.",
    )
    figures.table(tables.months(condition), titled=False)
    components.link("voyages", "See the same for each voyage")


def iso_19030(condition: HullCondition) -> None:
    wrapped_table(tables.indicators(condition))
    figures.table(tables.reference_conditions(condition))
    if len(condition.speed_loss.daily):
        with st.expander("Day by day"):
            figures.table(tables.speed_loss_by_day(condition), titled=False)


def wrapped_table(table: Table) -> None:
    """A short table that holds sentences, which a scrolling grid would cut off."""
    if not table.rows:
        return
    st.subheader(table.title, anchor=False)
    shown = pd.DataFrame(
        [[components.plain(c.text(cell)) for c, cell in zip(table.columns, row, strict=True)] for row in table.rows],
        columns=[column.title for column in table.columns],
    )
    st.table(shown, hide_index=True, border="horizontal")
    st.caption(components.plain(table.note))
    components.download_table(table.frame(), table.title)


def _over_calm() -> bool:
    views = ["On top of calm water", "All the power"]
    view = st.segmented_control("Show", views, default=views[0], key="view months", label_visibility="collapsed")
    return view != views[1]
