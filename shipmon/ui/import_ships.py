"""The question of which vessel each unknown ship of a fleet file is."""

from dataclasses import replace

import streamlit as st

from shipmon.services.import_ships import ShipChoices, Unknown, UnknownShips
from shipmon.ui import components

_ASKED_AT_ONCE = 20
_OTHER_ANSWERS = {Unknown.ADD: "Add it as a new vessel", Unknown.SKIP: "Leave its rows out"}


def choices(key: str) -> ShipChoices:
    """The answers so far. `key` tells one upload from another."""
    return st.session_state.get(f"ships {key}", ShipChoices())


def ask(question: UnknownShips, key: str) -> None:
    def answer_all(unknown: Unknown) -> None:
        st.session_state[f"ships {key}"] = replace(choices(key), unknown=unknown)

    def answer(label: str) -> None:
        if (chosen := st.session_state[f"ship {key} {label}"]) is not None:
            st.session_state[f"ships {key}"] = replace(choices(key), answers={**choices(key).answers, label: chosen})

    st.warning(components.plain(question.cause), icon=":material/help:")
    with st.container(horizontal=True):
        if not all(question.remarks.values()):
            st.button("Add them as new vessels", type="primary", on_click=answer_all, args=(Unknown.ADD,))
        st.button("Leave them out", on_click=answer_all, args=(Unknown.SKIP,))
    st.caption("Or say which vessel each one is. The answer is remembered.")
    vessels = {vessel_id: vessel.title for vessel_id, vessel in components.workspace().vessels_by_id().items()}
    places = st.columns(3)
    for at, (label, remark) in enumerate(list(question.remarks.items())[:_ASKED_AT_ONCE]):
        labels = {
            other: text for other, text in _OTHER_ANSWERS.items() if other is Unknown.SKIP or not remark
        } | vessels
        places[at % 3].selectbox(
            components.plain(label),
            labels,
            None,
            labels.__getitem__,
            key=f"ship {key} {label}",
            on_change=answer,
            args=(label,),
        )


def offer_to_answer_again(key: str) -> None:
    if choices(key) != ShipChoices():
        st.button("Match the ships again", on_click=st.session_state.pop, args=(f"ships {key}",), type="tertiary")
