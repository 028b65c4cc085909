"""The tabs of the Design estimates page, and what they share."""

from collections.abc import Iterable

import streamlit as st

from shipmon.ui import components
from shipmon.views.tables import Table


def answer(sentence: str, warnings: Iterable[str]) -> None:
    st.markdown(f"#### {components.plain(sentence)}", anchors=False)
    if lines := [components.plain(warning) for warning in warnings]:
        st.warning("  \n".join(lines), icon=":material/warning:")


def titled_table(table: Table) -> None:
    numeric = (column for column in table.columns if column.digits is not None)
    formats = {column.title: st.column_config.NumberColumn(format=f"%,.{column.digits}f") for column in numeric}
    components.table(table.frame(), table.title, column_config=formats)
