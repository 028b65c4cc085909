"""The widgets that correct how an upload is read. Each one changes the session's `ImportOptions`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from shipmon.services.import_preview import (
    DATE_ORDERS,
    DECIMAL_MARKS,
    IGNORE,
    QUANTITIES,
    ColumnReport,
    ImportOptions,
    Question,
)
from shipmon.ui import components

_OPTIONS = "import_options"
_LABELS = {IGNORE: "Not used"} | {name: quantity.label for name, quantity in QUANTITIES.items()}
_WIDTHS = [4, 4, 2, 1.3]
_UNUSED_SHOWN = 8
_MOST_BUTTONS = 6
_FUELS_SHOWN = 30
_AUTOMATIC = "Work it out"


def options() -> ImportOptions:
    return st.session_state.get(_OPTIONS, ImportOptions())


def reset(start: ImportOptions | None = None) -> None:
    st.session_state[_OPTIONS] = start or ImportOptions()


def _set(option: str, value: Any, column: str = "") -> None:
    if option in ("columns", "fuels"):
        value = getattr(options(), option) | {column: value}
    st.session_state[_OPTIONS] = replace(options(), **{option: value})


def _from_widget(key: str, option: str, column: str = "", prefix: str = "") -> None:
    value = st.session_state[key]
    _set(option, prefix + value if prefix else value or (False if option == "partial" else None), column)


def ask(question: Question) -> None:
    """The importer's question, with a button for each answer."""
    cause = f"{question.file_name}: {question.cause}"
    if not question.choices:
        st.error(components.plain(f"{cause} If a column holds it, say which below."), icon=":material/error:")
        if question.alternative:
            st.button("It only adds to stored records, as weather does", on_click=_set, args=("partial", True))
        return
    st.warning(components.plain(cause), icon=":material/help:")
    if len(question.choices) > _MOST_BUTTONS:
        key = f"answer {question.option}"
        answer = (key, question.option, question.column)
        st.selectbox("Choose one", question.choices, index=None, key=key, on_change=_from_widget, args=answer)
        return
    with st.container(horizontal=True):
        for value, label in question.choices.items():
            title = components.plain(label[0].upper() + label[1:] if label != value else label)
            st.button(title, key=f"answer {value}", on_click=_set, args=(question.option, value, question.column))


def fuel_types(untyped: Sequence[str]) -> None:
    """A choice for each bunker note or fuel name that has no type, or was given one here."""
    names = sorted({*untyped, *options().fuels})[:_FUELS_SHOWN]
    labels = {key: fuel.label for key, fuel in components.workspace().settings().fuels.table().items()} if names else {}
    for at, name in enumerate(names):
        if at % 3 == 0:
            places = st.columns(3)
        chosen, key = options().fuels.get(name), f"fuel {name} {options().fuels.get(name)}"
        index = list(labels).index(chosen) if chosen in labels else None
        shared: dict[str, Any] = {"key": key, "on_change": _choose_fuel, "args": (key, name)}
        places[at % 3].selectbox(
            components.plain(f"Type of the fuel {name}"), labels, index, labels.__getitem__, **shared
        )


def _choose_fuel(key: str, name: str) -> None:
    if st.session_state[key]:
        _set("fuels", st.session_state[key], name)


def columns_editor(columns: Sequence[ColumnReport]) -> None:
    """A row for each column that is used. Of many unused ones only the likely are shown, and the rest on request."""
    unused = [column for column in columns if not column.quantity and column.name not in options().columns]
    folded = [column for column in unused if not column.likely] if len(unused) > _UNUSED_SHOWN else []
    for cell, title in zip(st.columns(_WIDTHS), ("In the file", "Holds", "In the unit"), strict=False):
        cell.caption(title)
    with st.container(gap="xsmall"):
        for column in sorted(
            (column for column in columns if column not in folded), key=lambda c: (c in unused, not c.likely)
        ):
            _column_row(column)
    if folded:
        with st.expander(f"{len(folded):,} columns are not used"):
            by_name = {column.name: column for column in folded}
            if name := st.selectbox("Use one of them", by_name, index=None, placeholder="Choose a column"):
                _column_row(by_name[name])
            examples = [" · ".join(column.examples) for column in folded]
            components.table(pd.DataFrame({"Column": list(by_name), "First values": examples}), "unused columns")


def _column_row(column: ColumnReport) -> None:
    name, holds, unit, mark = st.columns(_WIDTHS, vertical_alignment="center")
    examples = components.plain(" · ".join(column.examples) or "empty")
    name.markdown(f"**{components.plain(column.name)}** &nbsp; :gray[:small[{examples}]]")
    chosen = options().columns.get(column.name, "").partition(":")[0]
    quantity = column.quantity or chosen or IGNORE
    # The key holds what is shown, so that a widget follows when another choice changes the reading.
    key = f"column {column.name} {quantity} {column.unit}"
    holds.selectbox(
        components.plain(f"What {column.name} holds"),
        _LABELS,
        list(_LABELS).index(quantity),
        _LABELS.__getitem__,
        key=key,
        on_change=_from_widget,
        args=(key, "columns", column.name),
        label_visibility="collapsed",
    )
    if column.quantity and (units := QUANTITIES[quantity].unit_names):
        units = list(dict.fromkeys([*units, column.unit or units[0]]))
        unit.selectbox(
            components.plain(f"Unit of {column.name}"),
            units,
            units.index(column.unit) if column.unit else None,
            key=f"unit of {key}",
            on_change=_from_widget,
            args=(f"unit of {key}", "columns", column.name, f"{quantity}:"),
            placeholder=_AUTOMATIC,
            accept_new_options=True,
            label_visibility="collapsed",
        )
    if column.assumed:
        mark.badge("Assumed", color="orange", help="The header does not say. Change it if it is wrong.")
    elif chosen and chosen != IGNORE and not column.quantity:
        mark.badge("No values", color="red")
    elif chosen:
        mark.badge("Your choice", color="blue")
    elif column.likely:
        mark.badge("Useful?", color="orange", help="It may hold something that the records lack.")


def file_options(sheets: Sequence[str], *, one_ship: bool) -> None:
    """What applies to the whole file."""

    def bound(option: str) -> dict[str, Any]:
        key = f"import {option} {getattr(options(), option)}"
        return {"key": key, "on_change": _from_widget, "args": (key, option)}

    def choice(place: Any, label: str, option: str, choices: dict[str, str]) -> None:
        labels = {"": _AUTOMATIC} | choices
        current = getattr(options(), option) or ""
        labels.setdefault(current, current)
        place.selectbox(label, labels, list(labels).index(current), labels.__getitem__, **bound(option))

    with st.expander("Dates, time zone, numbers and sheets"):
        left, middle, right = st.columns(3)
        choice(left, "Order of dates", "date_order", {key: text.capitalize() for key, text in DATE_ORDERS.items()})
        choice(middle, "Numbers are written as", "decimal", DECIMAL_MARKS)
        choice(right, "Sheet or file", "sheet", {name: name for name in sheets} | {"all": "All of them"})
        for place, label, option, example in (
            (left, "Time zone, where the times state none", "timezone", "UTC+8 or Europe/Oslo"),
            (middle, "Text encoding", "encoding", "cp1251"),
            (right, "Ship, in a file with several", "ship", "As the file names it"),
        )[: 3 if one_ship else 2]:
            place.text_input(label, getattr(options(), option) or "", placeholder=example, **bound(option))
        label = "Take a file without speed or power, such as weather for records that are already stored"
        st.checkbox(label, options().partial, **bound("partial"))
    if options() != ImportOptions():
        st.button("Discard my changes", on_click=reset, type="tertiary", icon=":material/undo:")
