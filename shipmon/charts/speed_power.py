"""The calm-water curve among the records (the paper's Figs. 4 and 5)."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from shipmon.charts.style import AMBER, BLUE, GREY, INK, MUTED, band, figure, translucent
from shipmon.fields import FIELDS
from shipmon.history import TrialCurve
from shipmon.models.formula import CALM_SEA_M
from shipmon.models.metrics import percentage_error
from shipmon.services.speed_power import SpeedPower

_ERROR_TICKS_PCT = (1, 3, 10, 30, 100)
_HOVER = "%{x:.1f} kn, %{y:,.0f} kW<br>%{customdata}<extra></extra>"


def curve_chart(result: SpeedPower, *, logarithmic: bool = False) -> go.Figure:
    """The curves through the weather-corrected records. On logarithmic axes the exponent is the slope."""
    chart = _empty("Power in calm water (kW)")
    points = result.points[result.points["corrected_kw"] > 0]
    rough = points["wave_height_m"] > CALM_SEA_M
    _add_points(chart, points[rough], "corrected_kw", f"Seas over {CALM_SEA_M:g} m", translucent(GREY, 0.35))
    for loading, rows in points[~rough].groupby("loading"):
        _add_points(chart, rows, "corrected_kw", f"{loading}, records", translucent(_colour(str(loading)), 0.35))
    for loading, line in result.summary.lines.dropna(subset="low").groupby("loading"):
        shade = band(line["stw_kn"], line["low"], line["high"], _colour(str(loading)), "90 % interval")
        chart.add_trace(shade.update(showlegend=False))
    _add_curves(chart, result, "power_kw")
    if result.trial_scores:
        _add_curves(chart, result, "trial_kw")
    if logarithmic:
        # An overcorrected gale leaves next to no power, which would take up most of a logarithmic axis.
        line_kw = result.summary.lines["power_kw"]
        span = np.log10([0.7 * line_kw.min(), 1.3 * line_kw.max()])
        return chart.update_xaxes(type="log", dtick="L1").update_yaxes(type="log", dtick="D1", range=span)
    return chart.update_yaxes(rangemode="tozero")


def prediction_chart(result: SpeedPower, *, on_trial_curves: bool = False) -> go.Figure:
    """Measured power, and the prediction with weather coloured by its error."""
    points, predicted = result.points, "trial_kw" if on_trial_curves else "fitted_kw"
    errors_pct = percentage_error(points["power_kw"].to_numpy(), points[predicted].to_numpy())
    scale = np.log10(_ERROR_TICKS_PCT)
    chart = _empty(FIELDS["power_kw"].title)
    _add_points(chart, points, "power_kw", "Measured", translucent(GREY, 0.45))
    _add_points(chart, points, predicted, "Predicted", INK)
    chart.data[-1].update(
        customdata=[f"{when}, error {error:.1f} %" for when, error in zip(_when(points), errors_pct, strict=True)],
        marker={
            "color": np.log10(np.clip(errors_pct, _ERROR_TICKS_PCT[0], _ERROR_TICKS_PCT[-1])),
            "cmin": scale[0],
            "cmax": scale[-1],
            "colorscale": "Viridis",
            "opacity": 0.7,
            "colorbar": {"title": "Error (%)", "tickvals": scale, "ticktext": _ERROR_TICKS_PCT, "thickness": 12},
        },
    )
    _add_curves(chart, result, "trial_kw" if on_trial_curves else "power_kw")
    return chart.update_yaxes(rangemode="tozero")


def trial_chart(curves: Sequence[TrialCurve]) -> go.Figure:
    """The sea-trial curves as they were given."""
    chart = figure(FIELDS["stw_kn"].title, FIELDS["power_kw"].title).update_layout(showlegend=True)
    for curve in curves:
        chart.add_scatter(x=curve.speed_kn, y=curve.power_kw, name=f"Draft {curve.draft_m:g} m", mode="lines+markers")
    return chart


def _empty(y_title: str) -> go.Figure:
    return figure(FIELDS["stw_kn"].title, y_title, height=500).update_yaxes(tickformat=",", ticklabelstandoff=6)


def _colour(loading: str) -> str:
    return AMBER if loading == "Ballast" else BLUE


def _when(points: pd.DataFrame) -> pd.Series:
    return points["time"].dt.strftime("%Y-%m-%d %H:%M")


def _add_points(chart: go.Figure, points: pd.DataFrame, power: str, name: str, colour: str) -> None:
    if len(points):
        chart.add_scatter(
            x=points["stw_kn"],
            y=points[power],
            customdata=_when(points),
            name=name,
            mode="markers",
            marker={"color": colour, "size": 5},
            hovertemplate=_HOVER,
        )


def _add_curves(chart: go.Figure, result: SpeedPower, power: str) -> None:
    from_trials = power == "trial_kw"
    for loading, line in result.summary.lines.groupby("loading", sort=False):
        name = f"{loading}, {'sea trial' if from_trials else 'fitted'}"
        chart.add_scatter(
            x=line["stw_kn"],
            y=line[power],
            name=name,
            mode="lines",
            line={"color": _colour(str(loading)), "width": 2.5, "dash": "dot" if from_trials else "solid"},
            hovertemplate=f"%{{x:.1f}} kn, %{{y:,.0f}} kW<extra>{name}</extra>",
        )
    for speed_kn in () if from_trials else result.curve.breakpoints_kn:
        label = {"text": f" Breakpoint {speed_kn:.1f} kn", "textposition": "end", "textangle": 0}
        label |= {"xanchor": "left", "yanchor": "top"}
        chart.add_vline(speed_kn, line={"color": MUTED, "dash": "dash", "width": 1}, label=label)
