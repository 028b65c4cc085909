"""What the tabs share."""

from collections.abc import Iterable

import pandas as pd
import streamlit as st

from shipmon.ui import components


def answer(sentence: str, warnings: Iterable[str]) -> None:
    st.markdown(f"#### {components.plain(sentence)}", anchors=False)
    if lines := [components.plain(warning) for warning in warnings]:
        st.warning("  \n".join(lines), icon=":material/warning:")


def titled_table(frame: pd.DataFrame, name: str, columns: dict[str, tuple[str, int]]) -> None:
    """Show these columns, each under its title and rounded to its decimals."""
    shown = frame[list(columns)].round({key: decimals for key, (_, decimals) in columns.items()})
    formats = {
        title: st.column_config.NumberColumn(format=f"%,.{decimals}f")
        for key, (title, decimals) in columns.items()
        if pd.api.types.is_numeric_dtype(frame[key])
    }
    components.table(shown.set_axis([title for title, _ in columns.values()], axis=1), name, column_config=formats)
