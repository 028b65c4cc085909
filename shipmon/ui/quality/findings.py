"""The page's answer, and each finding with its plot and its remedy."""

import streamlit as st

from shipmon.charts.quality import evidence_chart
from shipmon.quality.checks.finding import Finding
from shipmon.services.checks import DataQuality, apply_fix
from shipmon.ui import components
from shipmon.views import checks
from shipmon.workspace.snapshot import VesselSnapshot


def answer(quality: DataQuality) -> None:
    st.subheader(checks.headline(quality), anchor=False)
    if warning := checks.few_steady_warning(quality):
        st.warning(warning)


def findings_list(ship: VesselSnapshot, quality: DataQuality) -> None:
    findings = quality.findings
    if not findings:
        st.success(checks.NOTHING_FOUND)
    for index, finding in enumerate(findings):
        serious = finding.severity == "warning"
        badge = ":orange-badge[Needs attention]" if serious else ":gray-badge[Note]"
        when = finding.start if finding.start == finding.end else f"{finding.start} to {finding.end}"
        with st.expander(f"{badge} **{finding.title}**, {when}", expanded=index == 0 and serious):
            _finding(ship, finding, f"finding {index}")
    if findings:
        components.download_table(checks.findings_table(findings).frame(), f"{ship.vessel.name} sensor findings")
    if quality.not_checked:
        st.caption("Not checked: " + " ".join(quality.not_checked))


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
                apply_fix(components.workspace(), ship, fix)
                components.done("Applied. You can undo it under Adjustments.")
