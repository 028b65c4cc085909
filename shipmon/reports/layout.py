"""A document as plain values with every number written out, for the PDF and HTML templates to lay out."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

from shipmon.charts.spec import Chart
from shipmon.charts.style import RATING_COLOURS
from shipmon.formatting import MISSING
from shipmon.reports.document import Block, Document, Figures, Points, Text
from shipmon.reports.drawing import svg
from shipmon.views.tables import Cell, Table

TEMPLATES = Path(__file__).parent / "templates"
_WIDEST_COLUMN = 34


def laid_out(document: Document) -> dict[str, Any]:
    return {
        **{key: getattr(document, key) for key in ("kind", "title", "subtitle", "footer", "warning")},
        "rating_colours": RATING_COLOURS,
        "sections": [
            {"title": section.title, "blocks": [_block(block) for block in section.blocks]}
            for section in document.sections
        ],
    }


def _block(block: Block) -> dict[str, Any]:
    match block:
        case Text():
            return {"kind": "text", **asdict(block)}
        case Points():
            return {"kind": "points", "points": block.items}
        case Figures():
            return {"kind": "figures", "figures": [{**asdict(item), "text": item.text} for item in block.items]}
        case Chart():
            return {"kind": "chart", "title": block.title, "sentence": block.sentence, "svg": svg(block).decode()}
        case Table():
            return {
                "kind": "table",
                "title": block.title,
                "note": block.note,
                "columns": [_column(block, place) for place in range(len(block.columns))],
                "rows": [_texts(block, row) for row in block.rows],
                "total": [text.replace(MISSING, "") for text in _texts(block, block.total)] if block.total else [],
            }


def _column(table: Table, place: int) -> dict[str, Any]:
    """`width` is in letters: enough for the longest cell, and for the header's longest word."""
    column = table.columns[place]
    cells = [column.text(row[place]) for row in [*table.rows, *filter(None, [table.total])]]
    longest = max(map(len, [*cells, *column.name.split(), column.unit]))
    return {**asdict(column), "numeric": column.digits is not None, "width": min(longest, _WIDEST_COLUMN) + 3}


def _texts(table: Table, row: list[Cell]) -> list[str]:
    return [column.text(cell) for column, cell in zip(table.columns, row, strict=True)]
