"""The kinds of file that a report can be."""

from dataclasses import dataclass
from importlib import import_module

from shipmon.errors import ShipmonError
from shipmon.reports.document import Document


@dataclass(frozen=True)
class Format:
    label: str
    media_type: str
    purpose: str


FORMATS = {
    "pdf": Format("PDF", "application/pdf", "To print or to send on"),
    "html": Format("HTML", "text/html", "One file that opens in any browser, offline"),
    "xlsx": Format("Excel", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", "To calculate with"),
}
"""By file ending, which is also the name of the module that writes it."""


def ending_of(file_name: str) -> str:
    _, dot, ending = file_name.lower().rpartition(".")
    ending = "html" if ending == "htm" else ending
    if not dot or ending not in FORMATS:
        raise ShipmonError(
            f"The report's format goes by its ending, so '{file_name}' must end in .pdf, .html or .xlsx."
        )
    return ending


def render(document: Document, ending: str) -> bytes:
    """Writers are loaded on demand, as their libraries are slow to import."""
    return import_module(f"shipmon.reports.{ending}").write(document)
