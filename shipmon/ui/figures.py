"""Show the figures, tables and charts that reports also print, and choose their period."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any, Literal

import streamlit as st
from pandas.api.types import is_numeric_dtype

from shipmon.charts.interactive import interactive
from shipmon.charts.spec import Chart
from shipmon.charts.style import MUTED, RATING_COLOURS
from shipmon.emissions.cii import POOR_RATINGS
from shipmon.periods import YEARS, Period
from shipmon.services import fleet as service
from shipmon.ui import components
from shipmon.views.conclusions import MAY_BE_WORSE
from shipmon.views.tables import KeyFigure, Table
from shipmon.workspace.snapshot import VesselSnapshot

_ROLLING_MONTHS = {"Latest 12 months": 12, "Latest 3 months": 3, "Latest month": 1}
_ALL, _OTHER = "All records", "Other dates"
_MOST_ROWS_UNSCROLLED, _MOST_ROWS_WRAPPED = 22, 200
_SHORTEST_LABEL, _LONGEST_LABEL = 8, 60
_LETTER_PX, _PADDING_PX = 6, 20


def period_choice(ships: Sequence[VesselSnapshot], key: str = "page", *, all_at_first: bool = False) -> Period:
    """A box of the years that have records, of the latest months, and of any other dates."""
    usual = service.period_for(ships)
    recorded = service.recorded(ships) or usual
    years = {usual.end.year}.union(
        *(range(entry.first_time.year, entry.last_time.year + 1) for ship in ships for entry in ship.imports)
    )
    periods = {
        **{str(year): service.period_for(ships, year) for year in sorted(years, reverse=True) if year in YEARS},
        **{label: Period.months_to(recorded.end, months) for label, months in _ROLLING_MONTHS.items()},
        _ALL: recorded,
    }
    labels = [*periods, _OTHER]
    first = labels.index(_ALL if all_at_first else str(usual.end.year))
    chosen = st.selectbox("Period", labels, first, key=f"{key} period {usual}", width=190)
    if chosen != _OTHER:
        return periods[chosen]
    limits = date(YEARS[0], 1, 1), date(YEARS[-1], 12, 31)
    start = st.date_input("First day", usual.start, *limits, key=f"{key} start", format="YYYY-MM-DD", width=130)
    end = st.date_input("Last day", usual.end, *limits, key=f"{key} end", format="YYYY-MM-DD", width=130)
    return Period(start, end)


def key_figures(figures: list[KeyFigure], note: str) -> None:
    with st.container(horizontal=True):
        for figure in figures:
            st.metric(
                components.plain(f"{figure.name} ({figure.unit})"),
                figure.text,
                figure.change or None,
                delta_color="off" if figure.is_neutral else "inverse",
                border=True,
                height="stretch",
            )
    st.caption(components.plain(note))


def table(content: Table | None, *, titled: bool = True) -> None:
    if content is None or not content.rows:
        return
    if titled:
        st.subheader(components.plain(content.title), anchor=False)
    frame = content.frame()
    shown, formats = frame.copy(), {}
    for column in content.columns:
        if column.is_rating:
            shown[column.title] = [[cell] if isinstance(cell, str) and cell else [] for cell in frame[column.title]]
            formats[column.title] = rating_column(shown[column.title], column.title)
        elif column.digits is not None and not is_numeric_dtype(frame[column.title]):
            formats[column.title] = st.column_config.TextColumn(alignment="right")
        elif column.digits is not None:
            formats[column.title] = st.column_config.NumberColumn(format=f"%,.{column.digits}f")
        elif width := text_width(frame[column.title]):
            formats[column.title] = st.column_config.Column(width=width)
    height: Literal["content", "auto"] = "content" if len(frame) <= _MOST_ROWS_UNSCROLLED else "auto"
    if len(frame) <= _MOST_ROWS_WRAPPED and _is_prose(content):
        st.table(frame.map(components.plain), border="horizontal", hide_index=True)  # A grid would cut them off.
    else:
        st.dataframe(shown, column_config=formats, hide_index=True, placeholder="", height=height)
    with st.container(horizontal=True, horizontal_alignment="right", vertical_alignment="center"):
        if content.note:
            st.caption(components.plain(content.note))
        components.download_table(frame, content.title)


def _is_prose(content: Table) -> bool:
    cells = [cell for row in content.rows for cell in row]
    return all(isinstance(cell, str) for cell in cells) and max(len(str(cell)) for cell in cells) > _LONGEST_LABEL


def text_width(cells: Iterable[object]) -> int | None:
    """Pixels for a column with one name much longer than the rest, which the grid would cut off; else None."""
    lengths = [len(cell) for cell in cells if isinstance(cell, str)]
    if not lengths or max(lengths) < 2 * sum(lengths) / len(lengths):
        return None
    return _PADDING_PX + _LETTER_PX * min(max(*lengths, _SHORTEST_LABEL), _LONGEST_LABEL)


def rating_column(cells: Iterable[list[str]], title: str, explanation: str | None = None) -> Any:
    """The look of a column whose cells each hold at most one text that starts with a CII rating."""
    colours = {text: _rating_colour(text) for cell in cells for text in cell}
    return st.column_config.MultiselectColumn(title, help=explanation, options=colours, color=colours.values() or None)


def _rating_colour(text: str) -> str:
    """A rating that may be any worse one is no reassurance, so it is grey unless it is already poor."""
    return MUTED if MAY_BE_WORSE in text and text[0] not in POOR_RATINGS else RATING_COLOURS[text[0]]


def chart(content: Chart | None) -> None:
    if content:
        st.subheader(components.plain(content.title), anchor=False)
        components.chart(interactive(content), content.sentence)
