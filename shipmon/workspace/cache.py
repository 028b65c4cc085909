"""Stored results. Each is one checked file, so any of them can be deleted or damaged without harm.

An entry's slot says what was asked (a kind and its parameters), and its state says from what it was worked out.
A newer state overwrites an older one in the same slot.
"""

import functools
import hashlib
import logging
import zlib
from dataclasses import dataclass, field
from importlib import metadata
from pathlib import Path
from typing import Any, Protocol

from shipmon.paths import PACKAGE
from shipmon.workspace import codec
from shipmon.workspace.files import replacing

MAX_SLOTS_PER_KIND = 32
_KEY_LENGTH, _CRC_BYTES = 32, 4
_PRESENTATION = {"_app", "charts", "cli", "reports", "ui"}
_NUMERICAL_LIBRARIES = ("numpy", "pandas", "pyarrow", "scipy", "scikit-learn", "ruptures")

log = logging.getLogger(__name__)

Slot = tuple[str, str]


def key_of(*parts: Any) -> str:
    return hashlib.sha256(codec.dumps(parts)).hexdigest()[:_KEY_LENGTH]


@functools.cache
def code_version() -> str:
    """A digest of all the code that can change a result: shipmon's, and the versions of its numerical libraries.

    Line ends do not count, since Git may convert them on Windows.
    """
    digest = hashlib.sha256(" ".join(map(metadata.version, _NUMERICAL_LIBRARIES)).encode())
    for path in sorted(PACKAGE.rglob("*"), key=Path.as_posix):
        if path.suffix in (".py", ".csv", ".toml") and path.relative_to(PACKAGE).parts[0] not in _PRESENTATION:
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def pack(state: str, value: Any) -> bytes:
    body, crc = [state.encode(), *codec.pieces(value)], 0
    for piece in body:
        crc = zlib.crc32(piece, crc)
    return b"".join([crc.to_bytes(_CRC_BYTES), *body])


def unpack(entry: bytes | None, state: str | None) -> tuple[Any] | None:
    """The entry's value in a tuple; None if it is absent, damaged, or not of `state` (None accepts any)."""
    if entry is None:
        return None
    body = memoryview(entry)[_CRC_BYTES:]
    if state is not None and body[:_KEY_LENGTH] != state.encode():
        return None
    if zlib.crc32(body).to_bytes(_CRC_BYTES) != entry[:_CRC_BYTES]:
        return None
    try:
        return (codec.loads(body[_KEY_LENGTH:]),)
    except Exception:  # Another version's classes can fail in any way, and the answer is always to recompute.
        log.debug("A stored result could not be read.", exc_info=True)
        return None


class Cache(Protocol):
    def read(self, slot: Slot) -> bytes | None: ...

    def write(self, slot: Slot, entry: bytes) -> None: ...


@dataclass
class MemoryCache:
    """Collects a worker's results, for the caller to store. With `stored` to read, it works out only what is new."""

    entries: dict[Slot, bytes] = field(default_factory=dict)
    stored: Cache | None = None

    def read(self, slot: Slot) -> bytes | None:
        return self.entries.get(slot) or (self.stored.read(slot) if self.stored else None)

    def write(self, slot: Slot, entry: bytes) -> None:
        self.entries[slot] = entry


@dataclass(frozen=True)
class DiskCache:
    """The results of one ship, or of the fleet as a whole."""

    folder: Path

    def _path(self, slot: Slot) -> Path:
        # Slots may come from a worker on another machine, so they are digested and never used as names.
        kind, params = (hashlib.sha256(part.encode()).hexdigest()[:16] for part in slot)
        return self.folder / kind / params

    def read(self, slot: Slot) -> bytes | None:
        try:
            return self._path(slot).read_bytes()
        except OSError:
            return None

    def write(self, slot: Slot, entry: bytes) -> None:
        path = self._path(slot)
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            with replacing(path, durable=False) as partial:
                partial.write_bytes(entry)
            for old in sorted(path.parent.iterdir(), key=lambda each: each.stat().st_mtime)[:-MAX_SLOTS_PER_KIND]:
                old.unlink(missing_ok=True)
        except OSError as error:
            log.warning("A result could not be stored (%s), so it will be worked out again next time.", error.strerror)
