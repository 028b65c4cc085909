"""The Corrections page's inputs, answer and tables."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from shipmon.charts.corrections import ANGLE_TITLE
from shipmon.services.corrections import METHOD_LABELS, Comparison, CorrectionCase
from shipmon.settings.methods import SPECTRA, MethodSettings
from shipmon.ui import components

_COLUMNS = METHOD_LABELS | {
    "low": "Mittendorf, low",
    "high": "Mittendorf, high",
    "laden": "Laden",
    "ballast": "Ballast",
}


def choose_case(usual: CorrectionCase, methods: MethodSettings) -> tuple[CorrectionCase, MethodSettings]:
    with st.container(border=True):
        speed, height, period, angle, loading = st.columns(5)
        case = replace(
            usual,
            speed_kn=speed.number_input("Speed (kn)", 0.0, 50.0, usual.speed_kn, 0.5, "%.1f"),
            wave_height_m=height.number_input("Wave height (m)", 0.1, 20.0, usual.wave_height_m, 0.5, "%.1f"),
            peak_period_s=period.number_input("Peak period (s)", 2.0, 30.0, usual.peak_period_s, 0.5, "%.1f"),
            wave_angle_deg=angle.number_input("Waves off the bow (°)", 0, 180, int(usual.wave_angle_deg), 15),
            in_ballast=loading.selectbox("Loading", ["Laden", "Ballast"]) == "Ballast",
        )
        wind, laden, ballast, spectrum, switches = st.columns(5, vertical_alignment="bottom")
        case = replace(
            case,
            relative_wind_ms=wind.number_input("Relative wind (m/s)", 0.0, 75.0, usual.relative_wind_ms, 1.0, "%.1f"),
            laden_draft_m=laden.number_input("Laden draft (m)", 0.2, 30.0, usual.laden_draft_m, 0.5, "%.1f"),
            ballast_draft_m=ballast.number_input("Ballast draft (m)", 0.2, 30.0, usual.ballast_draft_m, 0.5, "%.1f"),
        )
        return case, MethodSettings(
            spectrum=spectrum.selectbox(
                "Spectrum", SPECTRA, list(SPECTRA).index(methods.spectrum), SPECTRA.__getitem__
            ),
            short_crested=switches.checkbox("Short-crested", methods.short_crested),
            smooth_bow=switches.checkbox("Smooth at the bow", methods.smooth_bow),
        )


def headline(result: Comparison) -> str:
    case, best = result.case, result.summary.loc["mittendorf"]
    low, high = result.waves.loc[case.wave_angle_deg, ["low", "high"]]
    source = {0: "ahead", 180: "astern"}.get(int(case.wave_angle_deg), f"{case.wave_angle_deg:g}° off the bow")
    return (
        f"At {case.speed_kn:g} kn, waves of {case.wave_height_m:g} m from {source} add about {best.kilonewton:,.0f} kN "
        f"({low:,.0f} to {high:,.0f}): {best.power_kw:,.0f} kW, or {best.fuel_t_per_day:.1f} t of fuel a day."
    )


def summary_table(result: Comparison) -> None:
    summary = result.summary
    shown = {
        "Method": summary.index.map(METHOD_LABELS),
        "Added resistance (kN)": summary.kilonewton.round(),
        "Added power (kW)": summary.power_kw.round(),
        "Added fuel (t/day)": summary.fuel_t_per_day.round(1),
        "Within the method's range": summary.in_range.map({True: "Yes", False: "No"}),
    }
    formats = {title: st.column_config.NumberColumn(format="%,.0f") for title in shown if "(k" in title}
    formats["Added fuel (t/day)"] = st.column_config.NumberColumn(format="%.1f")
    components.table(pd.DataFrame(shown), "wave methods", column_config=formats)


def download_by_angle(forces: pd.DataFrame, name: str) -> None:
    titled = forces.rename(columns=lambda key: f"{_COLUMNS[key]} (kN)" if key in _COLUMNS else f"At {key:g} s (kN)")
    components.download_table(titled.round(2).rename_axis(ANGLE_TITLE).reset_index(), name)
