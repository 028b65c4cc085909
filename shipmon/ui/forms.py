"""Input widgets made from the labels and limits that particulars and settings declare."""

from collections.abc import Mapping, Sequence
from dataclasses import Field
from typing import Any

import streamlit as st


def inputs(
    specs: Sequence[Field[Any]],
    values: object | None,
    key: str,
    *,
    choices: Mapping[str, Mapping[str, str]] | None = None,
    estimates: Mapping[str, Any] | None = None,
) -> dict[str, Any]:
    """Rows of widgets, filled from `values`, and what is now in them. An empty widget shows its estimate, if any."""
    entered = {}
    for index, spec in enumerate(specs):
        if index % 3 == 0:
            columns = st.columns(3, vertical_alignment="bottom")
        options = (choices or {}).get(spec.name) or spec.metadata.get("choices")
        with columns[index % 3]:
            entered[spec.name] = _input(
                spec, getattr(values, spec.name, None), options, (estimates or {}).get(spec.name), f"{key} {spec.name}"
            )
    return entered


def _input(spec: Field[Any], value: Any, options: Mapping[str, str] | None, estimate: Any, key: str) -> Any:
    label = spec.metadata["label"]
    shared: dict[str, Any] = {"key": key, "help": spec.metadata.get("help") or None}
    if isinstance(value, bool):
        return st.toggle(label, value, **shared)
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
