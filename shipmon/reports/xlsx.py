"""A report as a workbook: the conclusions, then a sheet for each table, then the notes.

Numbers are stored unrounded with their unit in the header. Text is always written as text, never as a formula.
"""

import io
import re
from datetime import date
from math import ceil

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from shipmon.reports.document import Document, Figures, Points, Section, Text
from shipmon.views.tables import Cell, Column, Table

_NAVY = "#12395b"
_PROSE_COLUMNS, _PROSE_WIDTH = 5, 26
_LINE_POINTS = 15
_LONGEST_SHEET_NAME = 31


def write(document: Document) -> bytes:
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}) as book:
        book.set_properties({"title": f"{document.kind}: {document.title}"})
        summary = _Prose(book, "Summary")
        summary.line(document.title, bold=True, font_size=16, font_color=_NAVY)
        summary.line(f"{document.kind} · {document.subtitle}")
        if document.warning:
            summary.line(document.warning, bg_color="#fff4d6")
        summary.section(document.sections[0])
        printed = [block for section in document.sections for block in section.blocks if isinstance(block, Table)]
        # A sheet of the same title as a printed table is that table in full.
        for table in {table.title: table for table in [*printed, *document.sheets]}.values():
            sheet = book.add_worksheet(re.sub(r"[\[\]:*?/\\]", " ", table.title)[:_LONGEST_SHEET_NAME])
            _table_sheet(book, sheet, table)
        notes = _Prose(book, "Notes")
        for section in document.sections[1:]:
            notes.section(section)
    return content.getvalue()


class _Prose:
    """A sheet that is filled with statements from the top down."""

    def __init__(self, book: Workbook, name: str) -> None:
        self.book, self.sheet, self.row = book, book.add_worksheet(name), 0
        self.sheet.hide_gridlines(2)
        self.sheet.set_column(0, _PROSE_COLUMNS - 1, _PROSE_WIDTH)
        self.sheet.fit_to_pages(1, 0)

    def line(self, text: str, **style: str | float) -> None:
        look = self.book.add_format({"text_wrap": True, "valign": "top", **style})
        self.sheet.merge_range(self.row, 0, self.row, _PROSE_COLUMNS - 1, "", look)
        self.sheet.write_string(self.row, 0, text, look)
        lines = ceil(len(text) / (_PROSE_COLUMNS * _PROSE_WIDTH))  # merged cells do not grow by themselves
        self.sheet.set_row(self.row, _LINE_POINTS * (lines + 0.2) * float(style.get("font_size", 11)) / 11)
        self.row += 1

    def section(self, section: Section) -> None:
        if blocks := [block for block in section.blocks if isinstance(block, Text | Points | Figures)]:
            self.row += self.row > 0
            self.line(section.title, bold=True, font_size=13, font_color=_NAVY)
        for block in blocks:
            if isinstance(block, Text):
                self.line(block.text, bold=block.lead)
            elif isinstance(block, Points):
                for name, says in block.items:
                    self.line(f"{name}: {says}" if name else says)
            else:
                self.row = _rows(self.book, self.sheet, _figures_table(block), self.row + 1) + 1


def _figures_table(figures: Figures) -> Table:
    numbers = [Column("This period", digits=0), Column("Period before", digits=0)]
    rows: list[list[Cell]] = [[item.name, item.value, item.before, item.unit, item.change] for item in figures.items]
    return Table("", [Column("Figure"), *numbers, Column("Unit"), Column("Change")], rows)


def _table_sheet(book: Workbook, sheet: Worksheet, table: Table) -> None:
    end = _rows(book, sheet, table, 0)
    sheet.set_row(0, 3 * _LINE_POINTS)
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, len(table.rows), len(table.columns) - 1)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    for place, column in enumerate(table.columns):
        longest = max((len(column.text(row[place])) for row in table.rows), default=0)
        sheet.set_column(place, place, min(max(longest + 3, 15), 90))
    if table.note:
        sheet.write_string(end + 1, 0, table.note, book.add_format({"italic": True}))


def _rows(book: Workbook, sheet: Worksheet, table: Table, top: int) -> int:
    """Write the header, rows and total from the row `top`, and return the first free row."""
    header = {"bold": True, "font_color": "white", "bg_color": _NAVY, "text_wrap": True, "valign": "top", "indent": 1}
    rows = [*table.rows, *filter(None, [table.total])]
    for place, column in enumerate(table.columns):
        look = {"align": "left" if column.digits is None else "right", "indent": 1, "num_format": _pattern(column)}
        usual, total = book.add_format(look), book.add_format({**look, "bold": True, "top": 1})
        sheet.write_string(top, place, column.title, book.add_format({**header, "align": look["align"]}))
        for number, row in enumerate(rows, top + 1):
            cell, style = row[place], total if row is table.total else usual
            if cell is None or cell == "":
                sheet.write_blank(number, place, None, style)
            elif isinstance(cell, str):
                sheet.write_string(number, place, cell, style)
            elif isinstance(cell, date):
                sheet.write_datetime(number, place, cell, book.add_format({**look, "num_format": "yyyy-mm-dd"}))
            else:
                sheet.write_number(number, place, cell, style)
    return top + 1 + len(rows)


def _pattern(column: Column) -> str:
    return "@" if column.digits is None else f"#,##0.{'0' * column.digits}".rstrip(".")
