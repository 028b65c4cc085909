"""The Corrections page's inputs and downloads."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from shipmon.services.corrections import CorrectionCase
from shipmon.settings.methods import SPECTRA, MethodSettings
from shipmon.ui import components
from shipmon.views.corrections import by_angle_table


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


def download_by_angle(forces_kn: pd.DataFrame, title: str) -> None:
    components.download_table(by_angle_table(title, forces_kn).frame(), title)
