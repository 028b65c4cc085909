"""How an upload was understood: its figures, plots and columns, and what its records allow."""

import streamlit as st

from shipmon.charts.import_preview import fields_over_time
from shipmon.services.import_preview import Capability, Preview, field_series, notices, problem_table
from shipmon.services.import_reading import FileRead
from shipmon.services.importing import ImportOutcome
from shipmon.ui import components, figures, import_choices
from shipmon.views.imports import file_warnings, ships_table, title
from shipmon.views.reconcile import reconciliation_table
from shipmon.workspace.snapshot import VesselSnapshot

_WARNINGS_SHOWN = 30


def review(found: Preview, *, fleet: bool) -> None:
    for warning in found.warnings:
        st.warning(components.plain(warning))
    if fleet:
        figures.table(ships_table(found.outcomes), titled=False)
    names = [title(outcome, with_vessel=fleet) for outcome in found.outcomes]
    at = 0
    if len(names) > 1:
        at = st.selectbox("Ship to look at" if fleet else "File", range(len(names)), format_func=names.__getitem__)
    _file(found.reads[at], found.outcomes[at], fleet)
    if found.analyses:
        st.subheader("What these records allow")
        if isinstance(target := found.reads[0].target, VesselSnapshot) and target.imports:
            st.caption("On their own. With the vessel's earlier imports, more may be possible.")
        _analyses(found.analyses)


def _file(read: FileRead, outcome: ImportOutcome, fleet: bool) -> None:
    log = read.log
    metrics = {
        "Rows read": f"{log.rows_read:,}",
        "Rows set aside": f"{log.rows_set_aside:,}",
        "First record (UTC)": f"{outcome.first_time:%Y-%m-%d %H:%M}",
        "Last record (UTC)": f"{outcome.last_time:%Y-%m-%d %H:%M}",
    }
    for place, (label, value) in zip(st.columns([2, 2, 3.5, 3.5]), metrics.items(), strict=True):
        place.metric(label, value, border=True)
    for notice in notices(read):
        st.info(components.plain(notice))
    if warnings := file_warnings(outcome):
        st.warning("\n".join(f"- {components.plain(text)}" for text in warnings[:_WARNINGS_SHOWN]))
    import_choices.fuel_types(log.untyped_fuels)
    figures.table(reconciliation_table(outcome.reconciliation))
    if log.problems:
        with st.expander("The rows and cells that were set aside, by line"):
            components.table(problem_table(log.problems), "set aside")
    assumed = {column.field for column in log.columns if column.assumed}
    sentence = "Each field as it would be stored." + " Amber ones rest on an assumed unit or meaning." * bool(assumed)
    components.chart(fields_over_time(field_series(log.records), assumed), sentence)
    if log.assumptions:
        st.subheader("What was assumed")
        components.bullets(log.assumptions)
    st.subheader("Columns")
    if any(mapping["options"] for mapping in log.recipe.get("habits", [])):
        st.caption("Your corrections to earlier files have been applied.")
    import_choices.columns_editor(log.columns)
    import_choices.file_options(log.sheets, one_ship=not fleet)


def _analyses(analyses: list[Capability]) -> None:
    marks = {True: ":green[:material/check_circle:]", False: ":gray[:material/cancel:]"}
    lines = [
        f"{marks[each.possible]} **{each.name}**{'' if each.possible else ' not yet'}"
        + (f" &nbsp; :gray[{components.plain(each.remark)}]" if each.remark else "")
        for each in analyses
    ]
    st.markdown("  \n".join(lines))
