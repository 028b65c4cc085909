"""Cells as numbers, whatever the decimal mark. Plain cells are converted in bulk; only odd ones go through Python."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from shipmon.ingest.options import DECIMAL_MARKS, Question

NOTHING = {"", "-", "--", "---", "–", "—", "na", "n/a", "n.a.", "nan", "null", "none", "nat", "\\n", "<na>", "missing"}
"""Ways to write that there is no value."""

_MARKS = {"point": ".", "comma": ","}
_EITHER = r"^[-+]?[1-9]\d{0,2}[.,]\d{3}$"  # 5.120 and 5,120: three decimals, or thousands
_PLAIN = r"^-?\d+(\.\d+)?$"
_GROUPED = {
    ".": re.compile(r"[-+]?(\d{1,3}([, '’]\d{3})+|\d{1,2}(,\d\d)+,\d{3}|\d*)(\.\d*)?(e[-+]?\d+)?"),
    ",": re.compile(r"[-+]?(\d{1,3}([. '’]\d{3})+|\d*)(,\d*)?(e[-+]?\d+)?"),
}


def tidy(text: str) -> str:
    return unicodedata.normalize("NFKC", text.replace("º", "°")).replace("−", "-").strip().strip('="').strip().lower()


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark of most of the unambiguous cells."""
    votes = {".": 0, ",": 0}
    for cell in cells:
        if "." in cell or "," in cell:
            marks = [mark for mark, pattern in _GROUPED.items() if pattern.fullmatch(cell)]
            if len(marks) == 1 and not re.match(r"[-+]?0[.,]\d{3}$", cell):
                votes[marks[0]] += 1
            elif marks and cell.lstrip("+-").startswith("0"):
                votes["." if "." in cell else ","] += 1
    return max(votes, key=votes.__getitem__) if any(votes.values()) else None


def parse_number(text: str, mark: str = ".") -> float:
    """A tidy cell's number, or NaN. `mark` settles only a cell that can be read both ways."""
    if negative := re.fullmatch(r"\(([\d.,' ]+)\)|([\d.,' ]+)-", text):  # As accountants write them.
        text = f"-{negative[1] or negative[2]}"
    if re.match(r"[-+]?0[.,]", text):
        text, mark = text.replace(",", "."), "."
    for decimal in (mark, "," if mark == "." else "."):
        if _GROUPED[decimal].fullmatch(text):
            try:
                return float(re.sub(rf"[^\de+\-{decimal}]", "", text).replace(",", "."))
            except ValueError:
                break
    return math.nan


@dataclass(frozen=True)
class NumberStyle:
    """`mark` is the file's decimal mark, if its sample shows one. A column's own cells override it, unless `fixed`."""

    mark: str | None
    fixed: bool = False

    @classmethod
    def of(
        cls, sample: list[list[str]], separator: str, stated: str | None, speeds: Iterable[str] = ()
    ) -> "NumberStyle":
        """`speeds` are cells that cannot be in the thousands, so that any mark in them is the decimal one."""
        if stated:
            return cls(_MARKS[stated], fixed=True)
        mark = decimal_mark(cell for cells in sample for cell in cells[:20] + cells[20::10])
        mark = mark or next((each for cell in speeds for each in ".," if each in cell), None)
        return cls(mark or ("." if separator == "," else None))

    def read(
        self, cells: pa.Array, column: str, read_text: Callable[[str, str], float]
    ) -> tuple[np.ndarray, np.ndarray]:
        """The values, and the positions of the cells that hold something unreadable."""
        values = _floats(cells) if pa.types.is_floating(cells.type) else self._in_bulk(cells)
        if values is None:
            return self._cell_by_cell(pc.utf8_trim_whitespace(cells.cast(pa.string())), column, read_text)
        endless = np.flatnonzero(np.isinf(values))
        values[endless] = np.nan
        return values, endless

    def _in_bulk(self, cells: pa.Array) -> np.ndarray | None:
        if self.mark != ".":
            if not pa.types.is_string(cells.type) or _any(cells, ".") or (self.mark is None and _any(cells, ",")):
                return None
            cells = pc.replace_substring(cells, ",", ".")
        try:
            if pa.types.is_string(cells.type) and _any(cells[:20], " "):
                cells = pc.ascii_trim_whitespace(cells)
            cells[:20].cast(pa.float64())  # Failing on every cell of a long column is slow.
            return _floats(cells.cast(pa.float64()))
        except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
            return None

    def _cell_by_cell(
        self, cells: pa.Array, column: str, read_text: Callable[[str, str], float]
    ) -> tuple[np.ndarray, np.ndarray]:
        mark = self._mark_for(cells, column)
        if mark == ",":
            is_plain = pc.match_substring_regex(cells, r"^-?(\d+|[1-9]\d{0,2}(\.\d{3})+)(,\d+)?$")
            plain = pc.replace_substring(pc.replace_substring(cells.filter(is_plain), ".", ""), ",", ".")
        else:
            is_plain = pc.match_substring_regex(cells, _PLAIN)
            plain = cells.filter(is_plain)
        values = np.full(len(cells), np.nan)
        values[np.flatnonzero(is_plain.fill_null(False))] = _floats(plain.cast(pa.float64()))
        odd = np.flatnonzero(pc.invert(is_plain).fill_null(False))
        coded = cells.take(odd).dictionary_encode()
        texts, codes = [tidy(text[:100]) for text in coded.dictionary.to_pylist()], coded.indices.to_numpy()
        numbers = np.array([math.nan if text in NOTHING else read_text(text, mark) for text in texts], dtype=float)
        values[odd] = np.where(np.isinf(numbers), np.nan, numbers)[codes]
        unreadable = ~np.isfinite(numbers) & np.array([text not in NOTHING for text in texts], dtype=bool)
        return values, odd[unreadable[codes]]

    def _mark_for(self, cells: pa.Array, column: str) -> str:
        if self.fixed and self.mark:
            return self.mark
        some = cells[:200].drop_null().to_pylist() + cells.drop_null()[200::50].to_pylist()
        if mark := decimal_mark(some) or self.mark:
            return mark
        if ambiguous := cells.filter(pc.match_substring_regex(cells, _EITHER))[:1].to_pylist():
            raise Question(
                f"In '{column}', {ambiguous[0]} can have three decimals or be thousands, and no other cell says which.",
                "decimal",
                DECIMAL_MARKS,
            )
        return "."


def _floats(cells: pa.Array) -> np.ndarray:
    return cells.to_numpy(zero_copy_only=False, writable=True)


def _any(cells: pa.Array, text: str) -> bool:
    return bool(pc.any(pc.match_substring(cells, text)).as_py())
