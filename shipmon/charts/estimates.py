"""Charts of the published design-stage estimators."""

import pandas as pd
import plotly.graph_objects as go

from shipmon.charts import style
from shipmon.estimators.submarine import EQUATIONS
from shipmon.models.wave_methods import WAVE_METHODS
from shipmon.services.estimates import FORMULAS, BulkEstimate, WaveEstimate

_LONGEST_WAVE_OVER_LPP = 3
_MARK = {"mode": "markers", "marker": {"symbol": "diamond", "size": 13, "color": style.RED}}


def by_capacity(
    line: pd.DataFrame, column: str, error: float, design: tuple[float, float], titles: tuple[str, str]
) -> go.Figure:
    """One of the engine model's outputs against capacity, with its published error and the design marked."""
    chart = style.figure(*titles).update_xaxes(tickformat=",").update_yaxes(tickformat=",", rangemode="tozero")
    low, high = (line[column] - error).clip(lower=0), line[column] + error
    chart.add_trace(style.band(line["capacity"], low, high, style.BLUE, "Published RMS error"))
    chart.add_scatter(x=line["capacity"], y=line[column], name="Estimate", line_color=style.BLUE, yhoverformat=",.0f")
    return chart.add_scatter(x=[design[0]], y=[design[1]], name="This design", yhoverformat=",.0f", **_MARK)


def with_fleet(chart: go.Figure, fleet: pd.DataFrame) -> go.Figure:
    """Add the fleet's ships to the engine-power chart: solid at a stated MCR, hollow at an estimated one."""
    stated = fleet["stated_mcr_kw"].notna()
    for ships, column, name, symbol in (
        (fleet[stated], "stated_mcr_kw", "Fleet", "circle"),
        (fleet[~stated], "estimated_mcr_kw", "Fleet, estimated", "circle-open"),
    ):
        if len(ships):
            chart.add_scatter(
                x=ships["capacity"],
                y=ships[column],
                text=ships["name"].map(style.safe),
                name=name,
                mode="markers",
                marker={"symbol": symbol, "size": 9, "color": style.INK},
                hovertemplate="%{text}: %{y:,.0f} kW<extra></extra>",
            )
    return chart


def transfer_functions(result: WaveEstimate, tank_test: pd.DataFrame | None = None) -> go.Figure:
    curves = result.curves[result.curves["wavelength_over_lpp"] <= _LONGEST_WAVE_OVER_LPP]
    chart = style.figure("Wavelength over ship length", "Coefficient, R / (ρ g ζ² B²/L)", height=420)
    for method in (result.model, *FORMULAS):
        line = {"color": style.model_colour(method), "width": 4 if method == result.model else 1.5}
        chart.add_scatter(x=curves["wavelength_over_lpp"], y=curves[method], name=WAVE_METHODS[method].label, line=line)
    if tank_test is not None:
        marker = {"color": style.INK, "size": 10}
        chart.add_scatter(
            x=tank_test["wavelength_over_lpp"], y=tank_test["measured"], name="Tank test", mode="markers", marker=marker
        )
    return chart.update_traces(xhoverformat=".2f", yhoverformat=".2f")


def waterplane_search(result: BulkEstimate) -> go.Figure:
    search = result.search
    index_kn = search["route_index_newton"] / 1000
    best = search["waterplane_coefficient"] == result.best_waterplane_coefficient
    marker = {"symbol": search["in_range"].map({True: "circle", False: "circle-open"}), "size": 9}
    chart = style.figure("Waterplane coefficient", "Route index (kN)", height=350)
    chart.add_scatter(
        x=search["waterplane_coefficient"],
        y=index_kn,
        name="Route index",
        line_color=style.model_colour("cepowski"),
        marker=marker,
    )
    chart.add_scatter(x=search["waterplane_coefficient"][best], y=index_kn[best], name="Least", **_MARK)
    return chart.update_traces(yhoverformat=".1f")


def submarine_coefficients(curves: pd.DataFrame, speed_ms: float, coefficient: float) -> go.Figure:
    chart = style.figure("Speed (m/s)", "Resistance coefficient", height=320)
    for number, rows in curves.groupby("equation"):
        chart.add_scatter(x=rows["speed_ms"], y=rows["coefficient"], name=f"Eq. {number}, {EQUATIONS[number].form}")
    chart.add_scatter(x=[speed_ms], y=[coefficient], name="This design", **_MARK)
    return chart.update_traces(xhoverformat=".2f", yhoverformat=".4f").update_yaxes(rangemode="tozero")
