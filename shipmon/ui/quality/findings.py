"""The page's answer, and each finding with its plot and its remedy."""

import pandas as pd
import streamlit as st

from shipmon.charts.quality import evidence_chart
from shipmon.quality.checks.finding import Finding
from shipmon.quality.reasons import REASONS
from shipmon.quality.steady import SteadyState
from shipmon.services.checks import apply_fix
from shipmon.ui import components
from shipmon.workspace.snapshot import VesselSnapshot

_FEW_STEADY = 0.3  # of the records at sea


def answer(steady: SteadyState, findings: list[Finding]) -> None:
    warnings = sum(finding.severity == "warning" for finding in findings)
    sensors = {0: "No sensor finding needs attention.", 1: "One sensor finding needs attention."}.get(
        warnings, f"{warnings} sensor findings need attention."
    )
    at_sea = steady.total - steady.removed.get("port", 0)
    share = f", which is {100 * steady.steady / at_sea:.0f} % of those at sea" if at_sea else ""
    st.subheader(f"{steady.steady:,} of {steady.total:,} records are steady{share}. {sensors}", anchor=False)
    if steady.steady <= _FEW_STEADY * at_sea:
        reason = max(steady.removed, key=lambda name: (name != "port", steady.removed[name]))
        st.warning(
            f"Few records reach the models. The largest loss is “{REASONS[reason].label}”: "
            f"{REASONS[reason].meaning} The filter's limits are on the Settings page."
        )


def findings_list(ship: VesselSnapshot, findings: list[Finding], unchecked: list[str]) -> None:
    if not findings:
        st.success("The sensor checks found nothing wrong.")
    for index, finding in enumerate(findings):
        serious = finding.severity == "warning"
        badge = ":orange-badge[Needs attention]" if serious else ":gray-badge[Note]"
        when = finding.start if finding.start == finding.end else f"{finding.start} to {finding.end}"
        with st.expander(f"{badge} **{finding.title}**, {when}", expanded=index == 0 and serious):
            _finding(ship, finding, f"finding {index}")
    if findings:
        rows = [(each.title, each.severity, each.start, each.end, each.message, each.advice) for each in findings]
        table = pd.DataFrame(rows, columns=["Finding", "Severity", "From", "To", "What was found", "What to do"])
        components.download_table(table, f"{ship.vessel.name} sensor findings")
    if unchecked:
        st.caption("Not checked: " + " ".join(unchecked))


def _finding(ship: VesselSnapshot, finding: Finding, key: str) -> None:
    words, plot = st.columns([2, 3], gap="medium")
    with plot:
        if len(finding.evidence.points):
            components.chart(evidence_chart(finding.evidence), finding.evidence.sentence, key=key)
    with words, components.messages():
        st.markdown(f"{components.plain(finding.message)}\n\n**What to do.** {components.plain(finding.advice)}")
        for index, fix in enumerate(finding.fixes):
            # The key holds the fix itself, so that a late second click cannot land on the next finding in the list.
            name = f"fix {finding.kind} {finding.field} {finding.start} {finding.end} {index}"
            if st.button(
                fix.label, key=name, type="secondary" if index else "primary", disabled=not components.can_edit()
            ):
                apply_fix(components.workspace(), ship.vessel.name, fix)
                components.done("Applied. You can undo it under Adjustments.")
