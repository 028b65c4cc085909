"""Input widgets made from the labels and limits that particulars and settings declare."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import Field, fields
from typing import Any

import pandas as pd
import streamlit as st

from shipmon.errors import ShipmonError
from shipmon.workspace.edits import EditConflict


class SharedForm:
    """A form for stored values that a colleague may change while it is open.

    The browser sends the whole form, so the user's edits are whatever differs from the values that it was drawn with.
    `shown` keeps those values through the run in which the form is sent.
    """

    def __init__(self, key: str, stored: Any) -> None:
        self.key = key
        state = st.session_state.get(f"{key} state")
        if state is None or not state.pop("sent", False):
            state = st.session_state[f"{key} state"] = {"shown": stored, "overruled": {}}
        self._state, self.shown = state, state["shown"]

    def button(self, label: str, **options: Any) -> bool:
        return st.form_submit_button(label, on_click=self._state.update, kwargs={"sent": True}, **options)

    @contextmanager
    def saving(self) -> Iterator[dict[str, Any]]:
        """Yield the values to merge from. After a conflict has been shown, saving again overrules the colleague."""
        try:
            yield vars(self.shown) | self._state["overruled"]
        except EditConflict as conflict:
            self._state["overruled"] |= conflict.theirs
            raise ShipmonError(f"{conflict} Save again to use yours, or reload the page to keep theirs.") from None


def inputs(
    specs: Sequence[Field[Any]],
    values: object | None,
    key: str,
    *,
    choices: Mapping[str, Mapping[str, str]] | None = None,
    row_starts: Mapping[str, int] | None = None,
    estimates: Mapping[str, Any] | None = None,
) -> dict[str, Any]:
    """Rows of widgets, filled from `values`, and what is now in them. An empty widget shows its estimate, if any.

    A row holds three. `row_starts` names fields that begin a new one, each with the number that it holds.
    """
    entered = {}
    # A key holds the stored value, so that a widget follows when that value changes and keeps its edit otherwise.
    keys = {spec.name: f"{key} {spec.name} {getattr(values, spec.name, None)}" for spec in specs}
    tables = [spec for spec in specs if "row_type" in spec.metadata]
    free: list[Any] = []
    for spec in (spec for spec in specs if spec not in tables):
        if not free or spec.name in (row_starts or ()):
            free = list(st.columns((row_starts or {}).get(spec.name, 3), vertical_alignment="bottom"))
        options = (choices or {}).get(spec.name) or spec.metadata.get("choices")
        with free.pop(0):
            entered[spec.name] = _input(
                spec, getattr(values, spec.name, None), options, (estimates or {}).get(spec.name), keys[spec.name]
            )
    return entered | {spec.name: _table(spec, getattr(values, spec.name), keys[spec.name]) for spec in tables}


def _table(spec: Field[Any], rows: Sequence[Any], key: str) -> list[dict[str, Any]]:
    """An editor for a setting that holds rows. Rows left empty are dropped."""
    columns = fields(spec.metadata["row_type"])
    st.markdown(spec.metadata["label"], help=spec.metadata["help"] or None)
    frame = pd.DataFrame([vars(row) for row in rows], columns=[column.name for column in columns])
    types = {each.name: "datetime64[s]" if "day" in each.metadata else type(each.default) for each in columns}
    config = {column.name: _table_column(column) for column in columns}
    edited = st.data_editor(
        frame.astype(types), column_config=config, num_rows="dynamic", hide_index=True, placeholder="", key=key
    )
    records = edited.dropna(how="all").to_dict("records")
    return [{str(name): None if pd.isna(value) else value for name, value in row.items()} for row in records]


def _table_column(spec: Field[Any]) -> Any:
    shared = {"label": spec.metadata["label"], "help": spec.metadata["help"] or None}
    if choices := spec.metadata.get("choices"):
        return st.column_config.SelectboxColumn(options=list(choices), format_func=choices.get, **shared)
    if "day" in spec.metadata:
        return st.column_config.DateColumn(format="YYYY-MM-DD", **shared)
    return st.column_config.Column(**shared)


def _input(spec: Field[Any], value: Any, options: Mapping[str, str] | None, estimate: Any, key: str) -> Any:
    label = spec.metadata["label"]
    shared: dict[str, Any] = {"key": key, "help": spec.metadata.get("help") or None}
    if isinstance(value, bool):
        return st.toggle(label, value, **shared)
    if "day" in spec.metadata:
        return st.date_input(label, value, format="YYYY-MM-DD", **shared)
    shown = options.get(estimate) if options else f"{estimate:,.5g}" if isinstance(estimate, int | float) else None
    shared["placeholder"] = f"Estimated: {shown}" if shown else "Not stated"
    if options:
        # A first choice of nothing lets an optional particular be unset again.
        labels: dict[str, str] = {"": shared["placeholder"], **options} if spec.default is None else dict(options)
        index = list(labels).index(value) if value in labels else 0
        return st.selectbox(label, labels, index, labels.__getitem__, **shared) or None
    if "low" not in spec.metadata:
        return st.text_input(label, value or "", **shared)
    # No limits on the widget: it would quietly keep the old number, where saving names the cause.
    if isinstance(spec.default, int):
        return st.number_input(label, value=value, step=1, **shared)
    start = None if value is None else float(value)
    if spec.default is None:  # Only a widget that starts from None can be emptied.
        st.session_state.setdefault(key, start)
        start = None
    return st.number_input(label, value=start, format="%g", step=0.01 if spec.metadata["high"] <= 1 else 1.0, **shared)
