"""A small plot of each field of an upload."""

from collections.abc import Mapping

import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from shipmon.charts import style
from shipmon.fields import FIELDS

_ACROSS = 4
_ROW_HEIGHT = 155
_FEW_POINTS = 60


def fields_over_time(series: Mapping[str, pd.Series], assumed: set[str]) -> go.Figure:
    """The fields in `assumed` are drawn in amber."""
    rows = -(-len(series) // _ACROSS)
    titles = [FIELDS[name].title for name in series]
    chart = make_subplots(rows, _ACROSS, subplot_titles=titles, horizontal_spacing=0.055, vertical_spacing=0.5 / rows)
    for at, (name, values) in enumerate(series.items()):
        points = go.Scatter(
            x=values.index,
            y=values.to_numpy(),
            mode="markers",
            marker={
                "size": 6 if len(values) < _FEW_POINTS else 3,
                "color": style.AMBER if name in assumed else style.BLUE,
            },
            hovertemplate=f"%{{x|%Y-%m-%d %H:%M}}<br>%{{y:,.2f}} {FIELDS[name].unit}<extra></extra>",
        )
        chart.add_trace(points, at // _ACROSS + 1, at % _ACROSS + 1)
    style.styled(chart, height=_ROW_HEIGHT * rows + 40).update_layout(showlegend=False)
    ticks = {"nticks": 4, "tickfont": {"size": 11, "color": style.MUTED}}
    return chart.update_annotations(font_size=13).update_xaxes(**ticks).update_yaxes(**ticks)
