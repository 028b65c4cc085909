"""What the tabs share."""

from collections.abc import Iterable

import pandas as pd
import streamlit as st

from shipmon.ui import kit


def answer(sentence: str, warnings: Iterable[str]) -> None:
    st.markdown(f"#### {kit.plain(sentence)}", anchors=False)
    if lines := [kit.plain(warning) for warning in warnings]:
        st.warning("  \n".join(lines), icon=":material/warning:")


def titled_table(frame: pd.DataFrame, name: str, columns: dict[str, tuple[str, int]]) -> None:
    """Show these columns, each under its title and rounded to its decimals."""
    shown = frame[list(columns)].round({key: decimals for key, (_, decimals) in columns.items()})
    kit.table(shown.rename(columns={key: title for key, (title, _) in columns.items()}), name)
