"""How long work reports where it is."""

from collections.abc import Callable

Progress = Callable[[float, str], None]
"""Called with the share done, 0 to 1, and what is being done now."""


def silent(share: float, doing: str) -> None:
    """Report nothing."""


def part(progress: Progress, start: float, end: float) -> Progress:
    """The reporter for a step that takes the work from `start` to `end`."""
    return lambda share, doing: progress(start + share * (end - start), doing)
