"""Added resistance in head waves by the two published networks."""

from dataclasses import fields

import pandas as pd
import streamlit as st

from shipmon.charts import estimates as charts
from shipmon.particulars.networks import CONTAINER_KEYS
from shipmon.services import estimates
from shipmon.services.estimates import HeadSea, WaveEstimate
from shipmon.settings.methods import SPECTRA
from shipmon.ui import components, figures
from shipmon.ui.estimates import answer
from shipmon.vessel import Vessel
from shipmon.views import estimates as views

_SPECS = {spec.name: spec.metadata for spec in fields(Vessel)}
_SHORT_LABELS = {
    "lpp_m": "Length, Lpp (m)",
    "lcb_m": "Buoyancy from aft (m)",
    "pitch_gyradius": "Pitch gyradius over Lpp",
}


def container_tab(chosen: Vessel | None) -> None:
    top = st.container()
    vessel, speed_kn, sea = _inputs(chosen, estimates.KCS, "KCS, with its tank test", CONTAINER_KEYS)
    result = estimates.container_in_waves(vessel, speed_kn, sea)
    with top:
        answer(views.waves_sentence(result), result.warnings)
    _curves(result, result.tank_test)
    components.assumptions(views.waves_method(result))


def bulk_tab(chosen: Vessel | None) -> None:
    top, keys = st.container(), ("lpp_m", "beam_m", "waterplane_coefficient", "design_draft_m", "block_coefficient")
    vessel, speed_kn, sea = _inputs(chosen, estimates.PAPER_BULK_CARRIER, "The paper's example", keys)
    result = estimates.bulk_carrier_in_waves(vessel, speed_kn, sea)
    with top:
        answer(views.waves_sentence(result), result.warnings)
    _curves(result)
    answer(views.route_sentence(result), [])
    left, right = st.columns([3, 2])
    with left:
        components.chart(
            charts.waterplane_search(result),
            "The route index is the mean added resistance in 3 m head seas, weighted by how often each period occurs "
            "in the North Atlantic. Hollow points are outside the model's range.",
        )
    with right:
        figures.table(views.route_table(result), titled=False)
    components.assumptions(views.waves_method(result))


def _inputs(chosen: Vessel | None, example: Vessel, label: str, keys: tuple[str, ...]) -> tuple[Vessel, float, HeadSea]:
    """The particulars as edited. One that is left empty is estimated from the others."""
    starts, usual = {label: example}, HeadSea()
    if chosen and chosen.type == example.type and estimates.filled(chosen).lpp_m:
        starts = {f"This vessel: {chosen.title}": chosen, **starts}
    with st.container(border=True):
        slots = [column for _ in range(3) for column in st.columns(4)]
        name = slots.pop(0).selectbox("Start from", starts)
        start, values = starts[name], {}
        for key in keys:
            spec = _SPECS[key]
            value = getattr(estimates.filled(start) if key == "lpp_m" else start, key)
            values[key] = slots.pop(0).number_input(
                _SHORT_LABELS.get(key, spec["label"]),
                float(spec["low"]),
                float(spec["high"]),
                None if value is None else float(value),
                *((0.5, "%.1f") if key.endswith("_m") else (0.005, "%.3f")),
                key=f"{example.type} {name} {key}",
                placeholder="Estimated",
            )
        speed, height, period, spectrum = slots[-4:]
        key, usual_kn = f"{example.type} {name}", float(start.design_speed_kn or example.design_speed_kn or 0)
        speed_kn = speed.number_input("Speed (kn)", 0.0, 50.0, usual_kn, 0.5, "%.1f", key=f"{key} speed")
        sea = HeadSea(
            height.number_input("Wave height (m)", 0.0, 25.0, usual.height_m, 0.5, "%.1f", key=f"{key} height"),
            period.number_input("Peak period (s)", 1.0, 35.0, usual.peak_period_s, 0.5, "%.2f", key=f"{key} period"),
            spectrum.selectbox("Spectrum", SPECTRA, format_func=SPECTRA.__getitem__, key=f"{key} spectrum"),
        )
    # The rest of the hull's form still holds only while the length does.
    same_hull = values["lpp_m"] == estimates.filled(start).lpp_m
    rest = start.to_dict() if same_hull else {"name": start.name, "type": start.type}
    return Vessel(**rest | values), speed_kn, sea


def _curves(result: WaveEstimate, tank_test: pd.DataFrame | None = None) -> None:
    means = views.waves_figures(result)
    for column, figure in zip(st.columns(len(means)), means.items(), strict=True):
        column.metric(*figure)
    components.chart(
        charts.transfer_functions(result, tank_test),
        f"Added resistance in regular head waves, by the network and by three formulas. {result.error}",
    )
    components.download_table(views.curves_frame(result), f"{result.model} coefficients")
