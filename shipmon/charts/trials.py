"""A vessel's sea-trial curves as they were given."""

from collections.abc import Sequence

import plotly.graph_objects as go

from shipmon.charts.style import figure
from shipmon.fields import FIELDS
from shipmon.history import TrialCurve


def trial_chart(curves: Sequence[TrialCurve]) -> go.Figure:
    chart = figure(FIELDS["stw_kn"].title, FIELDS["power_kw"].title).update_layout(showlegend=True)
    for curve in curves:
        chart.add_scatter(x=curve.speed_kn, y=curve.power_kw, name=f"Draft {curve.draft_m:g} m", mode="lines+markers")
    return chart
