"""The calm-water curve among the records (the paper's Figs. 4 and 5)."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from shipmon.charts.interactive import interactive
from shipmon.charts.spec import Chart, Series
from shipmon.charts.style import AMBER, BLUE, figure
from shipmon.fields import FIELDS
from shipmon.history import TrialCurve
from shipmon.models.formula import CALM, CALM_SEA_M
from shipmon.models.metrics import percentage_error
from shipmon.services.speed_power import SpeedPower

_ERROR_TICKS_PCT = (1, 3, 10, 30, 100)
_PALE = {BLUE: "#a3c5e0", AMBER: "#f2d6a2"}
_PALE_GREY = "#d5dbe2"
_HEIGHT = 500


def curve_chart(result: SpeedPower) -> Chart:
    """The curves through the weather-corrected records, with the sea trials if there are any."""
    points = result.points[result.points["corrected_kw"] > 0]
    rough = points["wave_height_m"] > CALM_SEA_M
    clouds = [(f"Seas over {CALM_SEA_M:g} m", points[rough], _PALE_GREY)]
    clouds += [(f"{name}, records", rows, _PALE[_colour(name)]) for name, rows in points[~rough].groupby("loading")]
    series = [_dots(name, rows, "corrected_kw", colour) for name, rows, colour in clouds if len(rows)]
    series += _curves(result) + (_trial_curves(result) if result.trial_scores else [])
    what = "Measured power" if result.model.id == CALM else "Measured power less what wind and waves added"
    sentence = f"{what}, and the curve fitted to it in calm seas. Shading is the curve's 90 % interval."
    sentence += _share_drawn(result)
    title, axis = "Calm-water curve", "Power in calm water (kW)"
    return Chart("lines", title, sentence, axis, series, FIELDS["stw_kn"].title, marks=_breakpoints(result))


def curve_figure(chart: Chart, *, logarithmic: bool = False) -> go.Figure:
    """On logarithmic axes the exponent is the slope."""
    if not logarithmic:
        return _large_figure(chart)
    # An overcorrected gale leaves next to no power, which would take up most of a logarithmic axis.
    line_kw = np.concatenate([series.y for series in chart.series if series.line == "solid"])
    span = np.log10([0.7 * line_kw.min(), 1.3 * line_kw.max()])
    drawn = _large_figure(chart).for_each_annotation(lambda label: label.update(x=np.log10(float(label.x))))
    return drawn.update_xaxes(type="log", dtick="L1").update_yaxes(type="log", dtick="D1", range=span)


def prediction_figure(result: SpeedPower, *, on_trial_curves: bool = False) -> tuple[go.Figure, str]:
    """Measured power, and the prediction with weather coloured by its error; and the sentence that says so."""
    points, fitted_pct = result.points, f"{result.scores.mape_pct:.1f} %"
    if on_trial_curves and (trials := result.trial_scores):
        predicted, curves, marks = "trial_kw", _trial_curves(result), []
        sentence = (
            "The same with the sea-trial curves, extrapolated and interpolated by draft. Their error is "
            f"{trials.mape_pct:.1f} % against the fitted curve's {fitted_pct}, and their bias {trials.mbe_kw:+,.0f} kW."
        )
    else:
        predicted, curves, marks = "fitted_kw", _curves(result), _breakpoints(result)
        sentence = (
            f"Measured power, and the fitted curve's prediction ({result.model.label}) coloured by its error, which "
            f"is {fitted_pct} on average. The Benchmark page gives the error on unseen records."
        )
    series = [_dots("Measured", points, "power_kw", _PALE_GREY), _dots("Predicted", points, predicted, BLUE), *curves]
    drawn = _large_figure(Chart("lines", "", "", FIELDS["power_kw"].title, series, FIELDS["stw_kn"].title, marks=marks))
    errors_pct = percentage_error(points["power_kw"].to_numpy(), points[predicted].to_numpy())
    scale = np.log10(_ERROR_TICKS_PCT)
    labels = [
        f"{time:%Y-%m-%d %H:%M}, error {error:.1f} %" for time, error in zip(points["time"], errors_pct, strict=True)
    ]
    drawn.update_traces(text=labels, selector={"mode": "markers"}).update_traces(
        marker={
            "color": np.log10(np.clip(errors_pct, _ERROR_TICKS_PCT[0], _ERROR_TICKS_PCT[-1])),
            "cmin": scale[0],
            "cmax": scale[-1],
            "colorscale": "Viridis",
            "opacity": 0.7,
            "colorbar": {"title": "Error (%)", "tickvals": scale, "ticktext": _ERROR_TICKS_PCT, "thickness": 12},
        },
        selector={"name": "Predicted"},
    )
    return drawn, sentence + _share_drawn(result)


def trial_figure(curves: Sequence[TrialCurve]) -> go.Figure:
    """The sea-trial curves as they were given."""
    chart = figure(FIELDS["stw_kn"].title, FIELDS["power_kw"].title).update_layout(showlegend=True)
    for curve in curves:
        chart.add_scatter(x=curve.speed_kn, y=curve.power_kw, name=f"Draft {curve.draft_m:g} m", mode="lines+markers")
    return chart


def _large_figure(chart: Chart) -> go.Figure:
    drawn = interactive(chart).update_layout(height=_HEIGHT).update_traces(xhoverformat=".1f", yhoverformat=",.0f")
    return drawn.update_yaxes(tickformat=",", ticklabelstandoff=6, rangemode="tozero")


def _share_drawn(result: SpeedPower) -> str:
    return (
        f" {len(result.points):,} of {result.blocks:,} points are drawn." if len(result.points) < result.blocks else ""
    )


def _colour(loading: str) -> str:
    return AMBER if loading == "Ballast" else BLUE


def _dots(name: str, points: pd.DataFrame, power: str, colour: str) -> Series:
    return Series(name, points["stw_kn"].tolist(), points[power].tolist(), colour, "dots")


def _curves(result: SpeedPower) -> list[Series]:
    series = []
    for loading, line in result.summary.lines.groupby("loading", sort=False):
        speed_kn, power_kw, low, high = (line[name].tolist() for name in ("stw_kn", "power_kw", "low", "high"))
        interval = (None, None) if np.isnan(low).any() else (low, high)
        series.append(Series(f"{loading}, fitted", speed_kn, power_kw, _colour(loading), "solid", *interval))
    return series


def _trial_curves(result: SpeedPower) -> list[Series]:
    return [
        Series(f"{loading}, sea trial", line["stw_kn"].tolist(), line["trial_kw"].tolist(), _colour(loading), "dash")
        for loading, line in result.summary.lines.groupby("loading", sort=False)
    ]


def _breakpoints(result: SpeedPower) -> list[tuple[float, str]]:
    return [(speed_kn, f"Breakpoint {speed_kn:.1f} kn") for speed_kn in result.curve.breakpoints_kn]
