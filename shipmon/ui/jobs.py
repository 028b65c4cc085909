"""Long work runs in a thread of its own, so leaving the page does not throw it away."""

import threading
import uuid
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass, field
from typing import Any, TypeVar

import streamlit as st

from shipmon.ui.text import plain
from shipmon.workspace.cache import key_of
from shipmon.workspace.snapshot import VesselSnapshot
from shipmon.workspace.store import WorkspaceStore

T = TypeVar("T")

_POLL_S = 0.25


@dataclass
class Job:
    result: Future[Any] = field(default_factory=Future)
    share: float = 0.0
    doing: str = ""

    def report(self, share: float, doing: str) -> None:
        self.share, self.doing = min(max(float(share), 0.0), 1.0), doing


_jobs: dict[str, Job] = {}
_guard = threading.Lock()


def run(label: str, service: Callable[..., T], *args: Any, **kwargs: Any) -> T:
    """Call a service, which must take `progress`, and show a bar if it takes more than a moment.

    Coming back to the page, or asking from another tab, joins the call that is already running.
    """
    job = start(service, *args, **kwargs)
    bar = st.empty()
    while not wait([job.result], _POLL_S).done:
        bar.progress(job.share, plain(f"{label}: {job.doing}" if job.doing else label))
    bar.empty()
    return job.result.result()


def start(service: Callable[..., Any], *args: Any, **kwargs: Any) -> Job:
    try:
        key = key_of(id(service), _identity([args, kwargs]))
    except TypeError:  # An argument that cannot be compared: the call is not shared.
        key = uuid.uuid4().hex

    def work() -> None:
        try:
            try:
                value = service(*args, progress=job.report, **kwargs)
            finally:  # Before anyone hears of the end, so that their next call starts anew.
                with _guard:
                    del _jobs[key]
            job.result.set_result(value)
        except BaseException as error:
            job.result.set_exception(error)

    with _guard:
        if key not in _jobs:
            job = _jobs[key] = Job()
            threading.Thread(target=work, daemon=True).start()
        return _jobs[key]


def _identity(value: Any) -> Any:
    match value:
        case VesselSnapshot():
            return value.id, value.fingerprint
        case WorkspaceStore():
            return repr(value)
        case list() | tuple():
            return [_identity(item) for item in value]
        case dict():
            return {key: _identity(item) for key, item in value.items()}
    return value
