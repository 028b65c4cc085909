"""The tables in a file of any kind."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from shipmon.errors import ShipmonError
from shipmon.ingest.readers.delimited import read_delimited
from shipmon.ingest.readers.layout import LayoutFinder, find_layout
from shipmon.ingest.readers.table import SourceTable
from shipmon.ingest.readers.unpack import source_of, unpack


def find_tables(
    content: Path | bytes, archives: ExitStack, encoding: str | None = None, find: LayoutFinder = find_layout
) -> dict[str, Callable[[], SourceTable]]:
    """How to read each table, by the name of its sheet or its file in an archive. A plain file's one name is empty."""
    found: dict[str, Callable[[], SourceTable]] = {}
    for source in unpack(source_of(content), archives):
        if source.kind == "workbook":
            from shipmon.ingest.readers.workbook import sheets  # Each format's library loads only when needed.

            found |= sheets(source, find)
        elif source.kind == "parquet":
            from shipmon.ingest.readers.parquet import read_parquet

            found[source.name] = partial(read_parquet, source)
        else:
            found[source.name] = partial(read_delimited, source, encoding, find)
    if not found:
        raise ShipmonError("It is an empty archive.")
    return found


def readable_tables(content: bytes, find: LayoutFinder = find_layout) -> Iterator[SourceTable]:
    """The sheets or members that hold a table, in order. If none does, the first one's error is raised."""
    errors = []
    readers = find_tables(content, ExitStack(), find=find)  # Bytes in memory need no closing.
    for read in readers.values():
        try:
            table = read()
        except ShipmonError as error:
            errors.append(error)
        else:
            yield table
    if len(errors) == len(readers):
        raise errors[0]
