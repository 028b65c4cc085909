"""Opening a file and whatever is packed inside it. The kind of a file is told by its content, never by its name."""

import bz2
import gzip
import io
import lzma
import stat
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, Any

from shipmon.errors import ShipmonError
from shipmon.ingest import limits

_MAX_DEPTH = 3
_STREAMS: dict[bytes, Callable[..., Any]] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}
_KINDS = {b"PAR1": "parquet", b"\xd0\xcf\x11\xe0": "workbook", b"PK\x03\x04": "zip", b"PK\x05\x06": "zip"}
DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, NotImplementedError, ValueError)


@dataclass(frozen=True)
class Source:
    """A file, or a member of an archive. `open` returns a context manager that gives its bytes from the start."""

    name: str
    size: int
    open: Callable[[], Any]
    kind: str = "text"


def source_of(content: Path | bytes) -> Source:
    if isinstance(content, bytes):
        source = Source("", len(content), partial(io.BytesIO, content))
    else:
        try:
            status = content.stat()
        except OSError as error:
            raise ShipmonError(f"It cannot be opened: {error.strerror}.") from None
        if not stat.S_ISREG(status.st_mode):
            raise ShipmonError("It is a folder or a device, not a file. Name the files themselves.")
        source = Source("", status.st_size, partial(content.open, "rb"))
    limits.require_size(source.size, limits.FILE_BYTES, "is")
    return source


def unpack(source: Source, archives: ExitStack) -> list[Source]:
    """The files in it, each measured and checked against the limits before anything is parsed.

    They can be opened until `archives` is closed.
    """
    members, total = [], 0
    try:
        for member in _members(source, source.size, 0, archives):
            members.append(member)
            total += member.size
            limits.require(len(members), limits.ARCHIVE_MEMBERS, "files in it")
            limits.require_unpacked(total, source.size, limits.UNPACKED_BYTES)
    except PermissionError as error:
        raise ShipmonError(f"It cannot be opened: {error.strerror}.") from None
    except DAMAGE as error:
        raise ShipmonError(f"It is damaged or cut short ({error}). Get a fresh copy.") from None
    return members


def _members(source: Source, packed_size: int, depth: int, archives: ExitStack) -> Iterator[Source]:
    if depth > _MAX_DEPTH:
        raise ShipmonError("It holds archives inside archives. Unpack it first.")
    with source.open() as stream:
        start = stream.read(512)
    if opener := next((opener for magic, opener in _STREAMS.items() if start.startswith(magic)), None):
        inner = partial(_inside, source, opener)
        yield from _members(Source(source.name, _measure(inner, packed_size), inner), packed_size, depth + 1, archives)
        return
    if start[257:262] == b"ustar":
        raise ShipmonError("It is a tar archive. Unpack it, or pack it as a zip file.")
    kind = _KINDS.get(start[:4], "text")
    reopen = source.open if kind == "text" or depth == 0 else _held(source)
    source = Source(source.name, source.size, reopen, kind)
    if kind == "zip":
        yield from _zip_members(source, packed_size, depth, archives)
    else:
        yield source


def _zip_members(source: Source, packed_size: int, depth: int, archives: ExitStack) -> Iterator[Source]:
    archive = archives.enter_context(zipfile.ZipFile(archives.enter_context(source.open())))
    entries = archive.infolist()
    limits.require(len(entries), limits.ARCHIVE_MEMBERS, "files in it")
    names, total = {entry.filename for entry in entries}, sum(entry.file_size for entry in entries)
    is_workbook = "xl/workbook.xml" in names
    # A member never gives more than its stated size: zipfile stops there.
    limits.require_unpacked(total, packed_size, limits.HELD_BYTES if is_workbook else limits.UNPACKED_BYTES)
    if any(entry.flag_bits & 1 for entry in entries):
        raise ShipmonError("It is locked with a password. Unpack it first.")
    if is_workbook:
        yield Source(source.name, total, source.open, "workbook")
        return
    if names & {"content.xml", "[Content_Types].xml"}:
        raise ShipmonError("It is an office document, but not an xlsx workbook. Save it as xlsx or CSV.")
    for entry in sorted(entries, key=lambda entry: entry.filename):
        if not entry.is_dir() and not PurePosixPath(entry.filename).name.startswith("."):
            reopen = partial(archive.open, entry)
            member = Source(f"{source.name}/{entry.filename}".lstrip("/"), _measure(reopen, packed_size), reopen)
            yield from _members(member, packed_size, depth + 1, archives)


@contextmanager
def _inside(outer: Source, opener: Callable[..., Any]) -> Iterator[IO[bytes]]:
    with outer.open() as packed, opener(packed) as stream:
        yield stream


def _measure(reopen: Callable[[], Any], packed_size: int) -> int:
    """The unpacked size. Reading to the end also proves the checksum."""
    size = 0
    with reopen() as stream:
        while chunk := stream.read(4 * limits.MB):
            size += len(chunk)
            limits.require_unpacked(size, packed_size, limits.UNPACKED_BYTES)
    return size


def _held(source: Source) -> Callable[[], IO[bytes]]:
    """Binary formats are read by seeking, which is slow in a packed stream."""
    limits.require_size(source.size, limits.HELD_BYTES, "holds a packed binary file of")

    def reopen() -> IO[bytes]:
        with source.open() as stream:
            return io.BytesIO(stream.read())

    return reopen
