"""The tabs of the Design estimates page, and what they share."""

from collections.abc import Iterable

import streamlit as st

from shipmon.ui import components


def answer(sentence: str, warnings: Iterable[str]) -> None:
    st.markdown(f"#### {components.plain(sentence)}", anchors=False)
    if lines := [components.plain(warning) for warning in warnings]:
        st.warning("  \n".join(lines), icon=":material/warning:")
