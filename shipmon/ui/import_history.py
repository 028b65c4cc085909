"""A vessel's imports, each with its report and its undo."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from shipmon.fields import FIELDS
from shipmon.services import import_history, importing
from shipmon.services.import_preview import problem_table
from shipmon.services.import_ships import some_of
from shipmon.services.reconcile import Reconciliation
from shipmon.ui import components, figures
from shipmon.views.reconcile import reconciliation_table, reconciliation_warnings
from shipmon.workspace.imports import Import
from shipmon.workspace.snapshot import VesselSnapshot

_TITLES = {
    "id": "Number",
    "file_name": "File",
    "rows": "Records",
    "first_time": "First record",
    "last_time": "Last record",
    "imported_at": "Imported (UTC)",
    "imported_by": "By",
}


def history(ship: VesselSnapshot | None) -> None:
    if ship is None or not ship.imports:
        st.info("Nothing has been imported yet." if ship is None else "This vessel has no imports yet.")
    else:
        st.markdown(
            f"**{components.plain(ship.vessel.title)}**. Where two imports cover the same hours, the later one counts."
        )
        formats = {
            _TITLES[key]: st.column_config.DatetimeColumn(format="YYYY-MM-DD HH:mm") for key in list(_TITLES)[3:6]
        }
        components.table(import_history.list_imports(ship).rename(columns=_TITLES), "imports", column_config=formats)
        entries = {f"{entry.id}: {entry.file_name}": entry for entry in reversed(ship.joins + ship.imports)}
        with components.messages():
            _entry(ship, entries[st.selectbox("Import", entries)])
    if ship is not None and import_history.remembers(ship):
        st.divider()
        st.caption("How this vessel's files were read is remembered for its next ones.")
        if ship.aliases:
            st.caption(components.plain(f"Files may also call it {some_of(ship.aliases)}."))
        if st.button("Forget the remembered mappings", disabled=not components.can_edit()):
            components.workspace().forget_mappings(ship)
            components.done("The mappings are forgotten.")


def _undo(ship: VesselSnapshot, entry: Import) -> None:
    locked = not components.can_edit()
    with st.popover("Undo this import", icon=":material/undo:", disabled=locked, key=f"undo {entry.id}"):
        st.write(
            f"This removes its {entry.rows:,} records, and forgets the corrections that were made for it. "
            "Whatever it had overridden shows again."
        )
        others = [other.vessel.name for other, _ in import_history.same_file_elsewhere(ship, entry)]
        label = components.plain(f"Also remove this file's records of {some_of(others)}")
        whole_fleet = bool(others) and st.checkbox(label, key=f"undo all {entry.id}")
        # The key holds the id: if a colleague undoes this import first, the click must not reach another.
        if st.button("Remove the records", type="primary", disabled=locked, key=f"remove {entry.id}"):
            import_history.undo_import(components.workspace(), ship, entry.id, whole_fleet=whole_fleet)
            components.done(f"Undid the import of {entry.file_name}.")


def _entry(ship: VesselSnapshot, entry: Import) -> None:
    report = entry.report
    with st.container(horizontal=True):
        _undo(ship, entry)
        later = [] if entry.is_join else importing.overriders(ship, entry)
        hint = "Later imports overlap this one. It becomes the latest, so that its values count."
        if later and st.button(
            "Restore its values", help=hint, key=f"restore values {entry.id}", disabled=not components.can_edit()
        ):
            components.workspace().restore_import(ship, entry.id)
            components.done(f"The values of {entry.file_name} count again.")
    if not entry.was_read_from_a_file:
        return
    st.markdown(f"{report['rows_read']:,} rows read, {entry.rows:,} stored, {report['rows_set_aside']:,} set aside.")
    warnings = report["warnings"]
    if "reconciliation" in report:
        found = Reconciliation.from_json(report["reconciliation"])
        figures.table(replace(reconciliation_table(found), title="Distance and fuel, when it was imported"))
        warnings = warnings + reconciliation_warnings(found)
    with st.expander("Columns"):
        rows = [
            (column, FIELDS[field].label if field in FIELDS else "Time", report["units"].get(column, ""))
            for column, field in report["columns"].items()
        ]
        components.table(pd.DataFrame(rows, columns=["In the file", "Used for", "Read in"]), "columns")
        if unused := report.get("unused_columns"):
            st.caption(components.plain(f"Not used: {', '.join(unused)}."))
    components.assumptions(report["assumptions"], "What was assumed")
    components.assumptions(warnings, "Warnings")
    if report["set_aside"]:
        with st.expander("The first rows and cells that were set aside"):
            components.table(problem_table(report["set_aside"]), f"set aside in import {entry.id}")
