"""A vessel's imports, each with its report and its undo."""

import pandas as pd
import streamlit as st

from shipmon.fields import FIELDS
from shipmon.services import importing
from shipmon.services.import_preview import problem_table
from shipmon.ui import components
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
            f"**{components.plain(ship.vessel.title)}**. Where two imports have the same time, the later one counts."
        )
        formats = {
            _TITLES[key]: st.column_config.DatetimeColumn(format="YYYY-MM-DD HH:mm") for key in list(_TITLES)[3:6]
        }
        components.table(importing.list_imports(ship).rename(columns=_TITLES), "imports", column_config=formats)
        entries = {f"{entry.id}: {entry.file_name}": entry for entry in reversed(ship.joins + ship.imports)}
        _entry(ship, entries[st.selectbox("Import", entries)])
    if ship is not None and importing.remembers(ship):
        st.divider()
        st.caption("How this vessel's files were read is remembered for its next ones.")
        if st.button("Forget the remembered mappings", disabled=not components.can_edit()):
            importing.forget_mappings(components.workspace(), ship.vessel.name)
            components.done("The mappings are forgotten.")


def _entry(ship: VesselSnapshot, entry: Import) -> None:
    report = entry.report
    with st.popover(
        "Undo this import", icon=":material/undo:", disabled=not components.can_edit(), key=f"undo {entry.id}"
    ):
        st.write(f"This removes its {entry.rows:,} records. Whatever it had overridden shows again.")
        if st.button("Remove the records", type="primary", disabled=not components.can_edit()):
            importing.undo_import(components.workspace(), ship.vessel.name, entry.id)
            components.done(f"Undid the import of {entry.file_name}.")
    if "columns" not in report:  # The demo fleet's records were never read from a file.
        return
    st.markdown(f"{report['rows_read']:,} rows read, {entry.rows:,} stored, {report['rows_set_aside']:,} set aside.")
    with st.expander("Columns"):
        rows = [
            (column, FIELDS[field].label if field in FIELDS else "Time", report["units"].get(column, ""))
            for column, field in report["columns"].items()
        ]
        components.table(pd.DataFrame(rows, columns=["In the file", "Used for", "Read in"]), "columns")
    components.assumptions(report["assumptions"], "What was assumed")
    components.assumptions(report["warnings"], "Warnings")
    if report["set_aside"]:
        with st.expander("The first rows and cells that were set aside"):
            components.table(problem_table(report["set_aside"]), f"set aside in import {entry.id}")
