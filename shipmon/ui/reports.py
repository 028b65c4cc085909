"""Buttons that download a report. Nothing is rendered until one is pressed."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from shipmon.export import file_name
from shipmon.periods import Period
from shipmon.reports import contents
from shipmon.reports.document import Document
from shipmon.reports.formats import FORMATS, render
from shipmon.services import fleet as service
from shipmon.ui import signin
from shipmon.workspace.snapshot import VesselSnapshot


def report_downloads(ship: VesselSnapshot, period: Period | None = None) -> None:
    """The ship's report, by default for the year of its latest records."""
    if ship.imports:
        days = period or service.period_for([ship])
        _buttons(
            "Vessel report",
            ship.vessel.name,
            days,
            lambda: contents.vessel_report(service.vessel_report_data(ship, days)),
        )


def fleet_report_downloads(ships: list[VesselSnapshot], period: Period, selection: str = "") -> None:
    _buttons("Fleet report", selection, period, lambda: contents.fleet_report(service.fleet(ships, period), selection))


def _buttons(kind: str, subject: str, period: Period, make: Callable[[], Document]) -> None:
    def content(ending: str) -> bytes:
        return render(make(), ending)

    with st.container(horizontal=True):
        for ending, form in FORMATS.items():
            st.download_button(
                f"{kind} ({form.label})" if ending == "pdf" else form.label,
                signin.guarded(partial(content, ending)),
                file_name(subject, kind, period.label, ending=ending),
                form.media_type,
                key=f"{kind} {ending}",
                help=f"{kind} for {period.label}. {form.purpose}.",
                on_click="ignore",
                icon=":material/download:",
            )
