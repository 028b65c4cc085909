"""Bytes as text: the encoding, and blocks of whole lines."""

import codecs
import io
import re
from collections.abc import Iterator
from typing import IO

from shipmon.errors import ShipmonError
from shipmon.ingest import limits
from shipmon.ingest.headers.words import OTHER_SCRIPTS
from shipmon.ingest.readers.table import NoTable
from shipmon.ingest.readers.unpack import Source

BLOCK_CHARS = 4 * limits.MB
MAX_LINES_IN_CELL = 60

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ["cp1252", "cp1251", "cp1253", "gb18030", "cp932", "cp949", "big5"]
_NOT_TABLES = {
    "%PDF": "a PDF",
    "<?xml": "XML",
    "<!doctype": "a web page",
    "<html": "a web page",
    "<table": "a web page",
}
_JSON = re.compile(r'(\[\s*)?\{\s*"')
_CONFLICT = re.compile(r"^(<{7}|>{7}) \S", re.MULTILINE)


def detect_encoding(source: Source, stated: str | None) -> str:
    if stated:
        try:
            io.TextIOWrapper(io.BytesIO(), stated)
        except LookupError:
            raise ShipmonError(f"'{stated}' is not an encoding. Try utf-8, cp1252 or gb18030.") from None
        return stated
    with source.open() as stream:
        start = stream.read(65_536)
    if marked := next((name for mark, name in _MARKS.items() if start.startswith(mark)), None):
        return marked
    for name, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > 0.6 * len(high_bytes) and start.count(0) < 0.55 * len(start):
            return name
    decoded = codecs.getincrementaldecoder("utf-8")("replace").decode(start)
    if 2 * decoded.count("\ufffd") <= len(decoded) - len(decoded.encode("ascii", "ignore")):
        return "utf-8"
    for name in _CODE_PAGES[1:]:
        if sum(term in start[:8192].decode(name, "ignore").lower() for term in OTHER_SCRIPTS) >= 2:
            return name
    if not re.search(rb"[\x80-\xff]{3}", start):  # Western languages have no long runs of accented letters.
        return "cp1252"
    from charset_normalizer import from_bytes  # Slow to load, and seldom needed.

    words = b" ".join(re.findall(rb"[\x80-\xff][\x40-\xff]*", start)[:500])
    best = from_bytes(words, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def blocks(source: Source, encoding: str) -> Iterator[tuple[int, str]]:
    """Each block of text with the number of its first line. Every kind of line end becomes a newline."""
    line = 1
    with source.open() as stream:
        text = io.TextIOWrapper(stream, encoding, errors="replace")
        while block := _next_block(text):
            if line == 1:
                block = block.lstrip("\ufeff")
                _require_text(block[:4096])
            if "<" in block and (marker := _CONFLICT.search(block)):
                at = line + block.count("\n", 0, marker.start())
                raise ShipmonError(
                    f"It holds two versions of a file in one: line {at} has the marker of a merge conflict. "
                    "Keep one version and delete the markers."
                )
            yield line, block.replace("\0", "")
            line += block.count("\n")
            limits.require(line, limits.ROWS, "lines")


def _next_block(text: IO[str]) -> str:
    try:
        block = text.read(BLOCK_CHARS)
    except UnicodeError as error:
        raise ShipmonError(f"It is not in the encoding given ({error}).") from None
    block += _line(text)
    quotes = block.count('"') if '"' in block else 0
    for _ in range(MAX_LINES_IN_CELL):  # A quoted cell may run over several lines.
        if quotes % 2 == 0:
            break
        more = _line(text)
        block, quotes = block + more, quotes + more.count('"')
    return block


def _line(text: IO[str]) -> str:
    line = text.readline(limits.LINE_CHARS + 1)
    limits.require(len(line), limits.LINE_CHARS, "characters in one line")
    return line


def _require_text(start: str) -> None:
    opening = start.lstrip().lower()
    kind = next((kind for mark, kind in _NOT_TABLES.items() if opening.startswith(mark.lower())), None)
    if _JSON.match(opening):
        kind = "JSON"
    elif not kind and len(re.findall(r"[\x01-\x08\x0e-\x19]", start)) > 0.02 * len(start) + 2:
        kind = "binary data"
    if kind:
        raise NoTable(f"It is {kind}, not a table. Export it as CSV, xlsx or Parquet.")
